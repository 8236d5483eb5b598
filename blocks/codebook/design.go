package codebook

import (
	"math"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.sum-distance", "Chooses the best of some random subsets by their sum of distances.",
		sumDistance{design: defaultDesign, Subsets: 20})
	graph.Register("codebook.random", "Chooses distinct candidates at random.", randomDesign{design: defaultDesign})
	graph.Register("codebook.greedy", "Keeps adding the candidate with the largest sum of distances to those chosen.",
		greedy{design: defaultDesign})
	graph.Register("codebook.psk", "Turns the strongest candidates to the phases of PSK.", psk{design: defaultDesign})
}

// design is what the blocks that choose a constellation among candidates have in common.
type design struct {
	In     graph.In[signal.Candidates]
	Out    graph.Out[signal.Candidates] `help:"the chosen ones, in the order of choosing"`
	Points int                          `param:"points" min:"2" max:"1024" pow2:"true" help:"size of the constellation"`

	random  vec.Stream
	chosen  vec.Int     // [point] rows of the candidates
	points  vec.Complex // [point]
	numbers vec.Int     // [candidate] its row
	score   vec.Real    // [candidate]
	top     vec.Real
}

var defaultDesign = design{Points: 4}

func (d *design) Setup(s *graph.Setup) error {
	in := d.In.Get()
	if d.Points > in.Count() {
		return graph.BadParam("points", "%d points cannot be chosen from %d candidates", d.Points, in.Count())
	}
	d.Out.Set(in.Subset(s, d.Points))
	d.random, d.chosen, d.points = vec.NewStream(s.Key()), vec.NewInt(s, d.Points), d.Out.Get().Points
	d.numbers, d.score, d.top = rowNumbers(s, in.Count()), vec.NewReal(s, in.Count()), vec.NewReal(s, 1)
	return nil
}

// chooseBest gives a slot the candidate with the highest score.
func (d *design) chooseBest(slot int, score vec.Real) {
	vec.ArgMax(d.chosen.Row(slot), d.top, score)
	vec.Take(d.points.Row(slot), d.In.Get().Points, d.chosen.Row(slot))
}

func (d *design) finish() error {
	d.Out.Get().Choose(d.In.Get(), d.chosen)
	return nil
}

// drawDistinct fills dst with distinct random numbers below n, by decoding a random Lehmer code.
func drawDistinct(dst vec.Int, n int, random vec.Stream, f *graph.Frame, scratch vec.Real) {
	for k := dst.Rows() - 1; k >= 0; k-- {
		random.From(k).Uniform(scratch, f.Base)
		vec.AffineReal(scratch, scratch, float32(n-k), 0)
		vec.Clamp(scratch, scratch, 0, float32(n-k-1))
		vec.Floor(dst.Row(k), scratch)
		if later := dst.Slice(k+1, dst.Rows()-k-1); !later.Empty() {
			vec.StepOver(later, dst.Row(k))
		}
	}
}

// randomDesign is benchmark C of Liu et al.
type randomDesign struct{ design }

func (b *randomDesign) Work(f *graph.Frame) error {
	drawDistinct(b.chosen, b.In.Get().Count(), b.random, f, b.top)
	return b.finish()
}

// sumDistance is benchmark A of Liu et al.
type sumDistance struct {
	design
	Subsets int `param:"subsets" min:"1" max:"10000" help:"random subsets that are tried"`

	subset, better vec.Int
	best           vec.Real
}

func (b *sumDistance) Setup(s *graph.Setup) error {
	b.subset, b.better, b.best = vec.NewInt(s, b.Points), vec.NewInt(s, 1), vec.NewReal(s, 1)
	return b.design.Setup(s)
}

func (b *sumDistance) Work(f *graph.Frame) error {
	in, sums := b.In.Get(), b.score.Slice(0, b.Points)
	b.best.Fill(-1)
	for try := range b.Subsets {
		drawDistinct(b.subset, in.Count(), b.random.From(try*b.Points), f, b.top)
		vec.Take(b.points, in.Points, b.subset)
		vec.SumDistances(sums, b.points, b.points)
		vec.SumReal(b.top, sums)
		vec.Less(b.better, b.best, b.top)
		vec.ChooseReal(b.best, b.better, b.top, b.best)
		vec.ChooseInt(b.chosen, b.better, b.subset, b.chosen)
	}
	return b.finish()
}

type greedy struct {
	design
	distance vec.Real
}

func (b *greedy) Setup(s *graph.Setup) error {
	b.distance = vec.NewReal(s, b.In.Get().Count())
	return b.design.Setup(s)
}

func (b *greedy) Work(*graph.Frame) error {
	b.score.Fill(0) // a tie, which the first candidate wins
	for slot := range b.Points {
		b.chooseBest(slot, b.score)
		vec.SumDistances(b.distance, b.In.Get().Points, b.points.Row(slot))
		vec.AddReal(b.score, b.score, b.distance)
		vec.Exclude(b.score, b.numbers, b.chosen.Row(slot))
	}
	return b.finish()
}

// psk puts the two candidates of each pair opposite one another, and interleaves strong pairs with weak ones.
type psk struct {
	design
	phasors   vec.Complex
	magnitude vec.Real
}

func (b *psk) Setup(s *graph.Setup) error {
	if b.In.Get().Rotations.Empty() {
		return graph.BadParam("design", "psk needs a transmitter that can turn its phase")
	}
	if err := b.design.Setup(s); err != nil {
		return err
	}
	b.phasors, b.magnitude = vec.NewComplex(s, b.Points), b.score.Slice(0, b.Points)
	for k := range b.Points {
		m := k % (b.Points / 2)
		b.chosen.Row(k).Fill(uint32(2*(m/2+m%2*(b.Points/4)) + 2*k/b.Points))
		b.phasors.Row(k).Fill(complex64(cmplx.Rect(1, 2*math.Pi*float64(k)/float64(b.Points))))
	}
	return nil
}

func (b *psk) Work(*graph.Frame) error {
	out := b.Out.Get()
	out.Choose(b.In.Get(), b.chosen)
	out.Rotations.CopyFrom(b.phasors)
	vec.Abs(b.magnitude, out.Points)
	vec.MulReal(out.Points, b.phasors, b.magnitude)
	return nil
}
