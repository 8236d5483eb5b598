package channel

import (
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// spread is the variance that an imperfect estimate leaves in each gain. The errors of the elements
// are independent, so it is the gain of a channel of variances under a codebook of squared magnitudes.
type spread struct {
	estimate *signal.Channel
	book     *signal.Codebook

	variances *signal.Channel
	powers    *signal.Patterns
	weights   vec.Complex
	link      *signal.Link
	gains     *signal.Gains
}

func newSpread(s *graph.Setup, estimate *signal.Channel, book *signal.Codebook, gains *signal.Gains) *spread {
	sp := &spread{
		estimate: estimate, book: book, variances: estimate.Like(s),
		weights: vec.NewComplex(s, book.Weights.Rows()), gains: gains.Like(s),
	}
	sp.variances.Cascade.Fill(complex(estimate.Error.Variance, 0))
	sp.variances.Direct.Fill(complex(estimate.Error.Variance*estimate.DirectPower, 0))
	if book.Patterns != nil {
		powers := *book.Patterns
		powers.Dense, powers.Flat = vec.NewComplex(s, powers.Dense.Rows()), vec.NewComplex(s, powers.Flat.Rows())
		sp.powers = &powers
	}
	sp.link, _ = sp.variances.Through(s, sp.powers) // the same sizes have passed for the estimate
	return sp
}

func (sp *spread) update(f *graph.Frame) {
	c := sp.estimate
	if c.Error.OnReflected {
		for pair := range c.Rx * c.Tx {
			variance := sp.variances.Path(pair/c.Tx, pair%c.Tx).Re()
			vec.Abs2(variance, c.Incident.Slice(pair%c.Tx*c.Elements, c.Elements))
			vec.AffineReal(variance, variance, c.Error.Variance, 0)
		}
	}
	if sp.powers != nil {
		square(sp.powers.Dense, sp.book.Patterns.Dense)
		square(sp.powers.Flat, sp.book.Patterns.Flat)
	}
	square(sp.weights, sp.book.Weights)
	sp.link.Update(f)
	precode(sp.gains, sp.link, sp.weights, 1/float32(c.Tx))
}

func square(dst, a vec.Complex) {
	if !a.Empty() {
		vec.Abs2(dst.Re(), a)
	}
}
