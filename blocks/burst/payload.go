package burst

import (
	"errors"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("burst.payload", "Gives the payload of each recovered burst to a detector.", payload{Modulation: signal.PSK(4)})
}

// payload gives zeros for a burst that was sent in this graph and missed, so that its bits are guessed.
type payload struct {
	Bursts     graph.In[signal.Bursts]
	Gains      graph.In[signal.Gains] `port:"optional" help:"for index modulation: what the receiver expects of each codeword"`
	Out        graph.Out[signal.Samples]
	Modulation signal.Modulation `param:"modulation" help:"that of the mapper"`
}

func (b *payload) Setup(s *graph.Setup) error {
	layout := b.Bursts.Get().Layout
	format := signal.Format{Modulation: b.Modulation, Streams: 1, Indices: 1, Uses: len(layout.Payload)}
	if gains := b.Gains.Get(); gains != nil {
		if gains.Values.Rows() != gains.Candidates {
			return errors.New("a burst has one branch, one stream and one slot a word, but the gains have more")
		}
		format.Indices = gains.Candidates
	}
	b.Out.Set(signal.NewSamples(s, format, 1, 1))
	s.PassDown(signal.OverheadUses, float64(layout.Symbols+layout.Guard-format.Uses))
	return nil
}

func (b *payload) Trial(t *graph.Trial) error {
	bursts, out := b.Bursts.Get(), b.Out.Get().Values
	burst, scale := &bursts.Lanes[t.Lane], complex128(1)
	if gains := b.Gains.Get(); gains != nil {
		// The receiver made the known symbols' gain 1, and they came through the last codeword.
		scale = complex128(gains.Values.At(gains.Candidates-1, t.Lane))
	}
	if !burst.Found {
		scale = 0
	}
	for use, i := range bursts.Layout.Payload {
		out.Set(use, t.Lane, complex64(burst.Symbols[i]*scale))
	}
	return nil
}
