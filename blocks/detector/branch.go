package detector

import (
	"github.com/risflow/risflow/blocks/internal/words"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("detector.branch", "Takes the word whose point is nearest on its own codeword's branch, ignoring the other branches.", branch{})
}

// branch minimises |z[c] - A[c,c] s|^2 over codewords c and symbols s (Raeisi et al. 2024, eq. 11).
type branch struct {
	Signal graph.In[signal.Samples] `help:"a branch for each codeword"`
	Gains  graph.In[signal.Gains]
	Out    graph.Out[signal.Bits]

	words    *words.List
	labels   vec.IntList
	points   vec.Complex // [symbol]
	nearest  vec.Int     // [branch][use] as the number of a word
	distance vec.Real    // [branch][use]
	best     vec.Int     // [use]
	least    vec.Real
}

func (b *branch) Setup(s *graph.Setup) (err error) {
	in := b.Signal.Get()
	if b.words, err = words.New(s, in, b.Gains.Get(), maxSearchBits); err != nil {
		return err
	}
	if err := b.words.NeedOwnBranches(); err != nil {
		return err
	}
	b.labels, b.points = topLabels(s, b.words, in.Bits()), vec.NewComplex(s, b.words.Vectors)
	b.nearest, b.distance = vec.NewInt(s, in.Values.Rows()), vec.NewReal(s, in.Values.Rows())
	b.best, b.least = vec.NewInt(s, in.Uses), vec.NewReal(s, 1)
	b.Out.Set(signal.NewBits(s, in))
	return nil
}

func (b *branch) Work(*graph.Frame) error {
	in := b.Signal.Get()
	for c := range in.Branches {
		nearest := b.nearest.Slice(c*in.Uses, in.Uses)
		b.words.Points(b.points, c, 0, c)
		vec.Nearest(nearest, b.distance.Slice(c*in.Uses, in.Uses), in.Of(c, 0), b.points)
		vec.AffineInt(nearest, nearest, 1, uint32(c*b.words.Vectors))
	}
	for use := range in.Uses {
		best := b.best.Row(use)
		vec.ArgMin(best, b.least, b.distance.Every(use, in.Uses, in.Branches))
		vec.TakeInt(best, b.nearest.Every(use, in.Uses, in.Branches), best)
	}
	vec.LookupInt(b.Out.Get().Limbs[0], b.labels, b.best)
	return nil
}
