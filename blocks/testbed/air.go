package testbed

import (
	"fmt"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("testbed.air", "Switches the board word by word, and gives the meter's readings.", air{})
}

// air stands where channel.ris and noise.awgn do in a simulation.
type air struct {
	Bench   graph.In[bench]
	Surface graph.In[signal.Surface] `help:"a group is flipped where its phase is nearer to 180 degrees than to 0"`
	Out     graph.Out[signal.Samples]
}

func (b *air) Setup(s *graph.Setup) error {
	s.Serial()
	surface, groups := b.Surface.Get(), len(b.Bench.Get().groups)
	if surface.Patterns.Elements != groups {
		return fmt.Errorf("the patterns have %d elements, but the board has %d groups", surface.Patterns.Elements, groups)
	}
	b.Out.Set(signal.NewSamples(s, surface.Format, 1, surface.Slots))
	return nil
}

func (b *air) Trial(t *graph.Trial) error {
	bench, out := b.Bench.Get(), b.Out.Get()
	for use := range out.Uses {
		for slot := range out.Slots {
			field, err := bench.measure(t.Context(), "word", b.flips(slot*out.Uses+use, t.Lane), 1)
			if err != nil {
				return err
			}
			out.Of(0, slot).Set(use, t.Lane, complex64(field/bench.unit))
		}
	}
	return nil
}

// flips has a bit for each group that is to be flipped at one update.
func (b *air) flips(update, lane int) (number int) {
	surface := b.Surface.Get()
	p := surface.Patterns
	pattern := update % p.Count
	if !surface.Choice.Empty() {
		pattern = int(surface.Choice.At(update, lane))
	}
	for i := range p.Elements {
		if layer := p.Layer(p.LayerOf(pattern, i*p.Groups/p.Elements)); !layer.Empty() && real(layer.At(i, lane)) < 0 {
			number |= 1 << i
		}
	}
	return number
}
