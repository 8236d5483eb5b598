// Package channel has the blocks that apply a channel: to the signal, and to the receiver's codebook.
package channel

import (
	"errors"
	"fmt"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("channel.ris", "Carries the signal through the surface and the direct path, at unit transmit power.", ris{})
}

type ris struct {
	Sent    graph.In[signal.Samples] `port:"optional" help:"a plain carrier if open"`
	Surface graph.In[signal.Surface] `port:"optional" help:"open for a channel with no surface"`
	Fading  graph.In[signal.Channel]
	Out     graph.Out[signal.Samples]

	link   *signal.Link
	chosen vec.Complex // [slot][use] one pair's gain under the pattern in force
}

func (b *ris) Setup(s *graph.Setup) (err error) {
	sent, surface, fading := b.Sent.Get(), b.Surface.Get(), b.Fading.Get()
	if sent == nil && surface == nil {
		return errors.New("nothing is sent: connect a mapper, a precoder or a controller")
	}
	if sent == nil {
		sent = &signal.Samples{Format: surface.Format, Branches: 1, Slots: 1}
	}
	if sent.Branches != fading.Tx {
		return graph.BadParam("tx", "the channel has %d transmit antennas, but the signal is on %d", fading.Tx, sent.Branches)
	}
	var patterns *signal.Patterns
	slots := sent.Slots
	if surface != nil {
		patterns, slots = surface.Patterns, max(slots, surface.Slots)
		if sent.Uses != surface.Uses || min(sent.Slots, surface.Slots) > 1 && sent.Slots != surface.Slots {
			return fmt.Errorf("the signal has %d uses of %d slots, but the surface has %d of %d", sent.Uses, sent.Slots, surface.Uses, surface.Slots)
		}
		b.chosen = vec.NewComplex(s, surface.Choice.Rows())
	}
	out := signal.NewSamples(s, sent.Format, fading.Rx, slots)
	out.GainDB = sent.GainDB + fading.GainDB
	b.Out.Set(out)
	b.link, err = fading.Through(s, patterns)
	return err
}

func (b *ris) Work(f *graph.Frame) error {
	sent, out := b.Sent.Get(), b.Out.Get()
	b.link.Update(f)
	for rx := range out.Branches {
		for tx := range b.Fading.Get().Tx {
			gains := b.link.Of(rx, tx)
			if !b.chosen.Empty() {
				vec.Take(b.chosen, gains, b.Surface.Get().Choice)
				gains = b.chosen
			}
			for slot := range out.Slots {
				received, gain := out.Of(rx, slot), gains
				if gains.Rows() > out.Uses {
					gain = gains.Slice(slot*out.Uses, out.Uses)
				}
				switch {
				case sent == nil:
					received.CopyFrom(gain)
				case tx == 0:
					vec.Mul(received, gain, sent.Of(tx, slot%sent.Slots))
				default:
					vec.MulAdd(received, gain, sent.Of(tx, slot%sent.Slots), received)
				}
			}
		}
	}
	return nil
}
