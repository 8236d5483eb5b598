package combiner

import (
	"errors"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("combiner.mrc", "Estimates one symbol by maximal-ratio combining, ready for detector.slicer.", mrc{})
}

type mrc struct {
	Signal graph.In[signal.Samples]
	Gains  graph.In[signal.Gains]
	Out    graph.Out[signal.Samples]

	energy vec.Real
}

func (b *mrc) Setup(s *graph.Setup) error {
	in, gains := b.Signal.Get(), b.Gains.Get()
	if gains.Streams != 1 || gains.Candidates != 1 {
		return errors.New("it takes one stream and no index: use detector.nearest on the signal and its gains")
	}
	b.energy = vec.NewReal(s, 1)
	b.Out.Set(in.Reshaped(s, 1, 1))
	return gains.CheckAgainst(in)
}

func (b *mrc) Work(*graph.Frame) error {
	in, gains, out := b.Signal.Get(), b.Gains.Get().Values, b.Out.Get().Values
	vec.MulConj(out, in.Of(0, 0), gains.Row(0))
	for k := 1; k < gains.Rows(); k++ {
		vec.MulConjAdd(out, in.Values.Slice(k*in.Uses, in.Uses), gains.Row(k), out)
	}
	equalise(out, gains, b.energy)
	return nil
}

// equalise divides matched-filter outputs by the energy of the gains. Gains of zero leave zero.
func equalise(matched, gains vec.Complex, scratch vec.Real) {
	const least, most = 1e-30, 1e38
	vec.Energy(scratch, gains)
	vec.Clamp(scratch, scratch, least, most)
	vec.DivReal(matched, matched, scratch)
}
