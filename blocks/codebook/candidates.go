package codebook

import (
	"math"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.candidates", "Lists every pattern of discrete phases with its gain under maximum-ratio transmission.",
		candidates{Levels: 2, rotation: rotation{Rotation: "symmetric"}})
}

// maxCandidates bounds levels^elements, since every design looks at all of them in each trial.
const maxCandidates = 1 << 16

// candidates is the list of Liu et al. (arXiv 2207.09766, eqs. 2 and 3). Patterns that differ by a
// common phase are twins of equal gain, so only those whose first element has phase 0 are worked out.
// They are sorted by falling gain, and each is followed by its twins.
type candidates struct {
	Channel graph.In[signal.Channel] `help:"its first receive antenna counts"`
	Out     graph.Out[signal.Candidates]
	Levels  int `param:"levels" min:"2" max:"256" help:"evenly spaced phases that an element can take"`
	rotation

	phasors []complex64
	sums    vec.Complex // [distinct pattern] from one antenna
	term    vec.Complex
	ranking *ranking
}

func (b *candidates) Setup(s *graph.Setup) error {
	c := b.Channel.Get()
	if err := needElements(s, c); err != nil {
		return err
	}
	if math.Pow(float64(b.Levels), float64(c.Elements)) > maxCandidates {
		culprit := "elements"
		if b.Levels > c.Elements {
			culprit = "levels"
		}
		return graph.BadParam(culprit, "%d elements of %d levels give %[2]d^%[1]d candidates, and the limit is %[3]d",
			c.Elements, b.Levels, maxCandidates)
	}
	if !c.Direct.Empty() {
		s.Note("the constellation is designed without regard to the direct path")
	}
	for level := range b.Levels {
		b.phasors = append(b.phasors, complex64(cmplx.Rect(1, 2*math.Pi*float64(level)/float64(b.Levels))))
	}
	count := power(b.Levels, c.Elements)
	b.sums, b.term = vec.NewComplex(s, count/b.Levels), vec.NewComplex(s, 1)
	b.ranking = newRanking(s, count/b.Levels)
	b.setup(s)
	b.Out.Set(&signal.Candidates{
		Points: vec.NewComplex(s, count), Rotations: vec.NewComplex(s, count), Numbers: vec.NewInt(s, count),
		Patterns: count, Elements: c.Elements, Coefficient: b.coefficient,
	})
	return nil
}

// coefficient reads a pattern's number in base levels: digit 0 is the twin, and digit i the level of element i against element 0.
func (b *candidates) coefficient(number, element int) complex64 {
	level := number
	if element > 0 {
		level += number / power(b.Levels, element)
	}
	return b.phasors[level%b.Levels]
}

func (b *candidates) Work(f *graph.Frame) error {
	c, out, gains := b.Channel.Get(), b.Out.Get(), b.ranking.values
	gains.Fill(0)
	for tx := range c.Tx {
		b.sumAllPatterns(c.Path(0, tx))
		vec.Abs2Add(gains, b.sums, gains)
	}
	vec.Sqrt(gains, gains)
	b.ranking.sort()
	b.rotate(out.Rotations, f, true)
	for twin := range b.Levels {
		n := gains.Rows()
		vec.MulReal(out.Points.Every(twin, b.Levels, n), out.Rotations.Every(twin, b.Levels, n), gains)
		vec.AffineInt(out.Numbers.Every(twin, b.Levels, n), b.ranking.rows, uint32(b.Levels), uint32(twin))
	}
	return nil
}

// sumAllPatterns adds one element at a time to the sums so far, in each of its phases.
func (b *candidates) sumAllPatterns(path vec.Complex) {
	b.sums.Row(0).CopyFrom(path.Row(0))
	for element, known := 1, 1; element < path.Rows(); element, known = element+1, known*b.Levels {
		for level := b.Levels - 1; level >= 0; level-- {
			vec.Scale(b.term, path.Row(element), b.phasors[level])
			vec.Add(b.sums.Slice(level*known, known), b.sums.Slice(0, known), b.term)
		}
	}
}

func power(base, exponent int) int {
	return int(math.Round(math.Pow(float64(base), float64(exponent))))
}

// rotation draws the transmitter's phase for each candidate.
type rotation struct {
	Rotation string `param:"rotation" choices:"symmetric,random,none" help:"symmetric turns neighbours in the list to opposite random phases; random turns each on its own"`

	random vec.Stream
}

func (r *rotation) setup(s *graph.Setup) { r.random = vec.NewStream(s.Key()) }

// rotate fills dst with phasors. Symmetric ones come in opposite pairs if paired is set, and else only from the upper half plane.
func (r *rotation) rotate(dst vec.Complex, f *graph.Frame, paired bool) {
	if r.Rotation == "none" {
		dst.Fill(1)
		return
	}
	drawn, turns := dst, float32(1)
	if r.Rotation == "symmetric" {
		if turns = 0.5; paired {
			drawn = dst.Every(0, 2, (dst.Rows()+1)/2)
		}
	}
	r.random.Uniform(drawn.Re(), f.Base)
	vec.AffineReal(drawn.Re(), drawn.Re(), turns, 0)
	vec.Cis(drawn, drawn.Re())
	if pairs := dst.Rows() - drawn.Rows(); pairs > 0 {
		vec.Scale(dst.Every(1, 2, pairs), drawn.Slice(0, pairs), -1)
	}
}
