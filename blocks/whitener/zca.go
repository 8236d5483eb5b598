// Package whitener has the blocks that make the noise of a receiver's branches independent.
package whitener

import (
	"github.com/risflow/risflow/blocks/internal/eigen"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("whitener.zca", "Whitens a combiner's noise, keeping each branch as close as it can to its own beam.",
		zca{Whiten: true, Floor: 1e-6})
}

// zca is the ZCA-cor whitener P^(-1/2) V^(-1/2) of Raeisi et al. (2024, eq. 9), where V holds the variances
// of the branches' noise and P their correlations. Its output is the combiner and the whitener as one filter (eq. 10).
type zca struct {
	In     graph.In[signal.Filter]
	Out    graph.Out[signal.Filter]
	Whiten bool    `param:"whiten" help:"false passes the combiner on as it is"`
	Floor  float32 `param:"floor" min:"1e-7" max:"1" help:"least eigenvalue of the correlation matrix, for beams that nearly coincide"`

	unit    *signal.Filter // every branch at unit noise variance
	gram    *eigen.Gram
	factors vec.Real    // [branch]
	column  vec.Complex // of the eigenvectors, times the factors
	entry   vec.Complex // of the inverse root
}

func (b *zca) Setup(s *graph.Setup) error {
	in := b.In.Get()
	if !b.Whiten {
		b.Out.Set(in)
		return nil
	}
	b.unit, b.gram = in.Like(s), eigen.NewGram(s, in.Branches)
	b.factors, b.column, b.entry = vec.NewReal(s, in.Branches), vec.NewComplex(s, in.Branches), vec.NewComplex(s, 1)
	b.Out.Set(signal.NewFilter(s, in.Branches, in.Antennas))
	return nil
}

func (b *zca) Work(*graph.Frame) error {
	if !b.Whiten {
		return nil
	}
	in, out := b.In.Get(), b.Out.Get()
	vec.Energy(b.factors, in.Weights)
	eigen.InvertRoot(b.factors, b.factors, eigen.Vanishing)
	for branch := range in.Branches {
		vec.MulReal(b.unit.Of(branch), in.Of(branch), b.factors.Row(branch))
	}

	b.gram.Decompose(b.unit.Weights)
	eigen.InvertRoot(b.factors, b.gram.Values(), b.Floor)
	out.Weights.Fill(0)
	for j := range in.Branches {
		vec.MulReal(b.column, b.gram.Column(j), b.factors)
		for i := range in.Branches {
			vec.DotConj(b.entry, b.column, b.gram.Column(i))
			vec.MulAdd(out.Of(i), b.unit.Of(j), b.entry, out.Of(i))
		}
	}
	return nil
}
