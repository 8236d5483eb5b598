package theory

import (
	"math"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("theory.branch", "Averages the union bound on the BER of detector.branch over the trials.", branch{})
}

// branch has the pairwise errors of Raeisi et al. (2024, eqs. 15 and 22). With d the distance between the sent
// point and the rival on the rival's branch, over the noise's deviation, the error is Q(d / sqrt 2) if both
// words have the same codeword, and exp(-d^2 / 2) / 2 if not. It takes the receiver's gains as true.
type branch struct {
	bound

	points vec.Complex // [branch][word]
	chance vec.Real    // [rival]
	within vec.Real    // [symbol]
}

func (b *branch) Setup(s *graph.Setup) error {
	if err := b.setup(s); err != nil {
		return err
	}
	b.points = vec.NewComplex(s, b.Signal.Get().Branches*b.words.Count)
	b.chance, b.within = vec.NewReal(s, b.words.Count), vec.NewReal(s, b.words.Vectors)
	return b.words.NeedOwnBranches()
}

func (b *branch) Work(f *graph.Frame) error {
	for c := range b.Signal.Get().Branches {
		b.words.Points(b.points.Slice(c*b.words.Count, b.words.Count), c, 0, 0)
	}
	b.sum(f, b.pairwise)
	return nil
}

func (b *branch) pairwise(sent int) vec.Real {
	in, n, symbols := b.Signal.Get(), b.words.Count, b.words.Vectors
	for c := range in.Branches {
		vec.Distance2(b.chance.Slice(c*symbols, symbols), b.points.Slice(c*n+c*symbols, symbols), b.points.Row(c*n+sent))
	}
	same := b.chance.Slice(sent-sent%symbols, symbols)
	vec.AffineReal(b.within, same, 0.5/in.Noise, 0)
	vec.Sqrt(b.within, b.within)

	vec.AffineReal(b.chance, b.chance, -0.5/in.Noise, -math.Ln2)
	vec.Exp(b.chance, b.chance)
	vec.Q(same, b.within)
	return b.chance
}
