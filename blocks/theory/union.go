package theory

import (
	"math/bits"

	"github.com/risflow/risflow/blocks/internal/words"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("theory.union", "Averages the union bound on the BER of detector.nearest over the trials.", union{Imperfect: true})
}

// maxUnionBits bounds the words, since the bound runs over all pairs of them.
const maxUnionBits = 12

// bound sums pairwise error probabilities, weighted by the bits in which the two words differ.
// It is not clipped, so it exceeds 1 at low SNR.
type bound struct {
	Signal graph.In[signal.Samples]
	Gains  graph.In[signal.Gains]

	words                    *words.List
	all, symbolBits, indices *graph.Tally

	labels, differing vec.Int
	// Complex numbers here are pairs: symbol bits, and index bits.
	wrongBits      vec.List
	weighted       vec.Complex // [rival]
	bySent, errors vec.Complex
}

func (b *bound) setup(s *graph.Setup) (err error) {
	in := b.Signal.Get()
	if in.Noise == 0 {
		return errNoNoise
	}
	if in.Coloured {
		return graph.BadParam("whiten", "the bound holds only where the noise of the branches is independent: whiten it, or leave out the theory")
	}
	if b.words, err = words.New(s, in, b.Gains.Get(), maxUnionBits); err != nil {
		return err
	}
	n := b.words.Count
	b.labels, b.differing = vec.NewInt(s, n), vec.NewInt(s, n)
	b.weighted, b.bySent, b.errors = vec.NewComplex(s, n), vec.NewComplex(s, n), vec.NewComplex(s, 1)
	wrong := make([]complex64, n)
	for word := range n {
		b.labels.Row(word).Fill(b.words.Label(word))
		wrong[word] = complex(float32(bits.OnesCount(uint(word/in.Indices))), float32(bits.OnesCount(uint(word%in.Indices))))
	}
	b.wrongBits = vec.NewList(wrong)

	b.all = s.Mean("theory").Predicts("ber")
	if in.SymbolBits() > 0 {
		b.symbolBits = s.Mean("theory_symbol").Predicts("symbol_ber")
	}
	if in.IndexBits() > 0 {
		b.indices = s.Mean("theory_index").Predicts("index_ber")
	}
	return nil
}

// sum tallies the bound, given the probability that a sent word is taken for each rival.
func (b *bound) sum(f *graph.Frame, pairwise func(sent int) vec.Real) {
	for sent := range b.words.Count {
		vec.Xor(b.differing, b.labels, b.labels.Row(sent))
		vec.Lookup(b.weighted, b.wrongBits, b.differing)
		vec.MulReal(b.weighted, b.weighted, pairwise(sent))
		vec.Sum(b.bySent.Row(sent), b.weighted)
	}
	vec.Sum(b.errors, b.bySent)
	format, n := b.Signal.Get().Format, float64(b.words.Count)
	for lane := f.From; lane < f.To; lane++ {
		wrong := complex128(b.errors.At(0, lane))
		b.all.Add((real(wrong) + imag(wrong)) / n / float64(format.Bits()))
		if b.symbolBits != nil {
			b.symbolBits.Add(real(wrong) / n / float64(format.SymbolBits()))
		}
		if b.indices != nil {
			b.indices.Add(imag(wrong) / n / float64(format.IndexBits()))
		}
	}
}

// union has the pairwise error of Zhao et al. (ICC 2023, eq. 8) for a sent point s, of variance V, and a rival r:
//
//	Q( (|rho s - r|^2 - (1-rho)^2 |s|^2) / (|r - s| sqrt(2 V)) )
//
// With a perfect estimate that is the usual Q(|r - s| / sqrt(2 N0)).
type union struct {
	bound
	Imperfect bool `param:"allow_for_estimate" help:"allow for the error of the channel estimate; false takes the estimate as true"`

	points            vec.Complex // [branch][slot][word]
	spread, variances vec.Real
	distance, margin  vec.Real // [rival]
	mean              vec.Complex
}

func (b *union) Setup(s *graph.Setup) error {
	if err := b.setup(s); err != nil {
		return err
	}
	in, n := b.Signal.Get(), b.words.Count
	b.points = vec.NewComplex(s, in.Branches*in.Slots*n)
	b.distance, b.margin = vec.NewReal(s, n), vec.NewReal(s, n)
	if spread := b.Gains.Get().Spread; b.Imperfect && spread != nil {
		if in.Branches*in.Slots > 1 {
			return graph.BadParam("allow_for_estimate", "the error of the estimate is allowed for on one branch and slot only")
		}
		b.spread, b.variances, b.mean = spread(s), vec.NewReal(s, n), vec.NewComplex(s, 1)
	}
	return nil
}

func (b *union) Work(f *graph.Frame) error {
	in, n := b.Signal.Get(), b.words.Count
	for k := range in.Branches * in.Slots {
		b.words.Points(b.points.Slice(k*n, n), k/in.Slots, k%in.Slots, 0)
	}
	if b.spread.Empty() {
		b.sum(f, b.perfect)
		return nil
	}
	b.words.Variances(b.variances, b.spread, in.Noise, 0, 0, 0)
	b.sum(f, b.imperfect)
	return nil
}

func (b *union) perfect(sent int) vec.Real {
	n := b.words.Count
	vec.Distance2(b.distance, b.points.Slice(0, n), b.points.Row(sent))
	for first := n; first < b.points.Rows(); first += n {
		vec.Distance2(b.margin, b.points.Slice(first, n), b.points.Row(first+sent))
		vec.AddReal(b.distance, b.distance, b.margin)
	}
	vec.AffineReal(b.distance, b.distance, 0.5/b.Signal.Get().Noise, 0)
	vec.Sqrt(b.distance, b.distance)
	vec.Q(b.distance, b.distance)
	return b.distance
}

func (b *union) imperfect(sent int) vec.Real {
	const least, most = 1e-30, 1e38 // points that coincide give Q(0), not NaN
	s, shortfall := b.points.Row(sent), b.distance.Row(0)
	vec.Scale(b.mean, s, complex(1-b.Gains.Get().Bias, 0))
	vec.Distance2(b.margin, b.points, b.mean)
	vec.Distance2(shortfall, s, b.mean)
	vec.SubReal(b.margin, b.margin, shortfall)

	vec.Distance2(b.distance, b.points, s)
	vec.Product(b.distance, b.distance, b.variances.Row(sent))
	vec.AffineReal(b.distance, b.distance, 2, 0)
	vec.Clamp(b.distance, b.distance, least, most)
	vec.InvSqrt(b.distance, b.distance)
	vec.Product(b.margin, b.margin, b.distance)
	vec.Q(b.margin, b.margin)
	return b.margin
}
