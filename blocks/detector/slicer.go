package detector

import (
	"errors"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("detector.slicer", "Decides each equalised symbol for its nearest point.", slicer{})
}

type slicer struct {
	Signal graph.In[signal.Samples] `help:"one branch for each stream, with points of unit mean energy"`
	Out    graph.Out[signal.Bits]

	labels vec.Int
}

func (b *slicer) Setup(s *graph.Setup) error {
	in := b.Signal.Get()
	if in.Indices > 1 || in.Slots > 1 || in.Branches != in.Streams {
		return errors.New("it takes one sample for each symbol and no index: put a combiner before it, or use detector.nearest")
	}
	b.Out.Set(signal.NewBits(s, in))
	// A lone symbol is packed in place, which saves the cheapest graphs a pass through memory.
	if b.labels = b.Out.Get().Limbs[0]; in.Streams > 1 {
		b.labels = vec.NewInt(s, in.Values.Rows())
	}
	return nil
}

func (b *slicer) Work(*graph.Frame) error {
	in := b.Signal.Get()
	slice(b.labels, in.Values, in.Modulation)
	b.Out.Get().Pack(b.labels, vec.Int{})
	return nil
}

// slice gives the label of the point nearest to each sample.
func slice(labels vec.Int, samples vec.Complex, m signal.Modulation) {
	switch {
	case m.Side() > 0:
		vec.SliceQAM(labels, samples, m.Side())
	case m.Order() == 2:
		vec.SliceBPSK(labels, samples)
	case m.Order() > 2:
		vec.SlicePSK(labels, samples, m.Order())
	}
}
