package codebook

import (
	"errors"
	"fmt"
	"slices"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.labels", "Gives bits to chosen candidates, and makes codewords of them.", labels{Labels: "chain"})
}

type labels struct {
	Chosen   graph.In[signal.Candidates]
	Channel  graph.In[signal.Channel] `port:"optional" help:"for the transmit vectors; open for a plain carrier"`
	Out      graph.Out[signal.Codebook]
	Designed graph.Out[signal.Gains] `help:"the points as they were designed, before any hardware effect"`
	Labels   string                  `param:"labels" choices:"chain,natural,gray" help:"chain walks from a random point to the nearest unvisited one and gives Gray codes along the way; natural and gray go in the order of choosing"`

	ordered      *signal.Candidates
	coefficients []vec.List // for each element, by pattern number
	link         *signal.Link

	random         vec.Stream
	order, numbers vec.Int  // [point]
	score          vec.Real // [point]
	here           vec.Complex
	top            vec.Real
}

func (b *labels) Setup(s *graph.Setup) (err error) {
	chosen, c := b.Chosen.Get(), b.Channel.Get()
	n := chosen.Count()
	if !signal.PowerOfTwo(n) {
		return fmt.Errorf("bits cannot label %d candidates: put a design such as codebook.kmeans before it", n)
	}
	book := signal.NewCodebook(s, n, chosen.Elements)
	if b.Labels != "natural" {
		book.Labels = signal.GrayLabels(n)
	}
	b.score = vec.NewReal(s, n)
	if b.ordered = chosen; b.Labels == "chain" {
		b.ordered, b.random = chosen.Subset(s, n), vec.NewStream(s.Key())
		b.order, b.numbers, b.here, b.top = vec.NewInt(s, n), rowNumbers(s, n), vec.NewComplex(s, 1), vec.NewReal(s, 1)
	}
	book.Patterns.HasZeros = b.listCoefficients(s, chosen)
	switch {
	case c != nil:
		book.Weights = vec.NewComplex(s, c.Tx*n)
		b.link, err = c.Through(s, book.Patterns)
	case !chosen.Rotations.Empty():
		err = errors.New("these candidates need transmit vectors: connect the channel estimate")
	}
	b.Out.Set(book)
	b.Designed.Set(&signal.Gains{Branches: 1, Streams: 1, Slots: 1, Candidates: n, Values: b.ordered.Points, Labels: book.Labels})
	return err
}

// listCoefficients reports whether any element is ever off. While the graph is only checked, two patterns tell.
func (b *labels) listCoefficients(s *graph.Setup, c *signal.Candidates) (dark bool) {
	list := make([]complex64, c.Patterns)
	if s.Lanes() == 0 {
		list = list[:min(2, len(list))]
	}
	for element := range c.Elements {
		for number := range list {
			list[number] = c.Coefficient(number, element)
		}
		b.coefficients, dark = append(b.coefficients, vec.NewList(list)), dark || slices.Contains(list, 0)
	}
	return dark
}

func (b *labels) Work(f *graph.Frame) error {
	if b.Labels == "chain" {
		b.walk(f)
	}
	book := b.Out.Get()
	for element, list := range b.coefficients {
		vec.Lookup(book.Patterns.Dense.Every(element, len(b.coefficients), book.Size), list, b.ordered.Numbers)
	}
	if b.link != nil {
		b.beamform(f)
	}
	return nil
}

// walk is the generalised Gray code of Liu et al. (eq. 10).
func (b *labels) walk(f *graph.Frame) {
	chosen := b.Chosen.Get()
	drawDistinct(b.order.Row(0), chosen.Count(), b.random, f, b.top)
	for step := 1; step < chosen.Count(); step++ {
		vec.Take(b.here, chosen.Points, b.order.Row(step-1))
		vec.Distance2(b.score, chosen.Points, b.here)
		vec.AffineReal(b.score, b.score, -1, 0)
		vec.Exclude(b.score, b.numbers, b.order.Slice(0, step))
		vec.ArgMax(b.order.Row(step), b.top, b.score)
	}
	b.ordered.Choose(chosen, b.order)
}

// beamform sets each codeword's weights to x v^H / |v|, for its rotation x and its gains v from the antennas.
func (b *labels) beamform(f *graph.Frame) {
	book, antennas := b.Out.Get(), b.Channel.Get().Tx
	b.link.Update(f)
	b.score.Fill(1e-30) // a gain of zero sends nothing, not NaN
	for tx := range antennas {
		vec.Abs2Add(b.score, b.link.Of(0, tx), b.score)
	}
	vec.InvSqrt(b.score, b.score)
	for tx := range antennas {
		weights := book.Weights.Slice(tx*book.Size, book.Size)
		if b.ordered.Rotations.Empty() {
			vec.Conj(weights, b.link.Of(0, tx))
		} else {
			vec.MulConj(weights, b.ordered.Rotations, b.link.Of(0, tx))
		}
		vec.MulReal(weights, weights, b.score)
	}
}
