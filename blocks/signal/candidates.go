package signal

import (
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Candidates is a list of patterns, each with the point that it gives at a one-antenna receiver.
// A constellation is designed by choosing some of them and then labelling those.
type Candidates struct {
	Points    vec.Complex // [candidate]
	Rotations vec.Complex // [candidate] the transmitter's phase, which Points include; empty for a plain carrier
	Numbers   vec.Int     // [candidate] which pattern it is, below Patterns

	Patterns, Elements int
	Coefficient        func(number, element int) complex64
}

// Count returns the number of candidates.
func (c *Candidates) Count() int { return c.Points.Rows() }

// Subset reserves a list of n of the candidates, for Choose to fill.
func (c *Candidates) Subset(s *graph.Setup, n int) *Candidates {
	subset := *c
	subset.Points, subset.Numbers = vec.NewComplex(s, n), vec.NewInt(s, n)
	if !c.Rotations.Empty() {
		subset.Rotations = vec.NewComplex(s, n)
	}
	return &subset
}

// Choose fills a subset with these rows of the whole list.
func (c *Candidates) Choose(whole *Candidates, rows vec.Int) {
	vec.Take(c.Points, whole.Points, rows)
	vec.TakeInt(c.Numbers, whole.Numbers, rows)
	if !whole.Rotations.Empty() {
		vec.Take(c.Rotations, whole.Rotations, rows)
	}
}
