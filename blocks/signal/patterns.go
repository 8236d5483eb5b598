package signal

import (
	"github.com/risflow/risflow/blocks/array"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Patterns is a list of settings of a surface: a reflection coefficient for each element, 0 being off.
//
// The coefficients are held in layers, numbered in the order Dense, Flat, Off. In the plain case
// pattern p is layer p. Where patterns are made of common parts, the elements are cut into equal
// groups of neighbours and Pick says which layer each group takes. Hardware effects and sums over
// elements then cost one pass for each layer, however many patterns there are.
type Patterns struct {
	Elements int
	Count    int

	Dense vec.Complex // [layer][element]
	Flat  vec.Complex // [layer] one coefficient for all elements
	Off   bool        // there is a last layer in which no element reflects
	// HasZeros says that Dense holds zeros too, so that the controller can plan for switching elements off.
	HasZeros bool
	// Steering, if not nil, says that each dense layer is exactly the steering vector of one of these
	// directions, so that a sparse channel need not sum over elements. Patterns that change a coefficient leave it out.
	Steering *array.Directions

	Groups int                          // divides Elements; 1 in the plain case
	Pick   func(pattern, group int) int // nil in the plain case
}

// NewPatterns reserves plain patterns, for the block to fill element by element.
func NewPatterns(s *graph.Setup, count, elements int) *Patterns {
	return &Patterns{Elements: elements, Count: count, Groups: 1, Dense: vec.NewComplex(s, count*elements)}
}

// DenseLayers returns the number of layers in Dense.
func (p *Patterns) DenseLayers() int { return p.Dense.Rows() / p.Elements }

// Layers returns the number of layers of all kinds.
func (p *Patterns) Layers() int {
	if p.Off {
		return p.DenseLayers() + p.Flat.Rows() + 1
	}
	return p.DenseLayers() + p.Flat.Rows()
}

// Layer returns the coefficients of a layer, [element]. The Off layer's are empty.
func (p *Patterns) Layer(k int) vec.Complex {
	switch dense := p.DenseLayers(); {
	case k < dense:
		return p.Dense.Slice(k*p.Elements, p.Elements)
	case k < dense+p.Flat.Rows():
		return p.Flat.Every(k-dense, 0, p.Elements)
	}
	return vec.Complex{}
}

// LayerOf returns the layer that a group takes in a pattern.
func (p *Patterns) LayerOf(pattern, group int) int {
	if p.Pick == nil {
		return pattern
	}
	return p.Pick(pattern, group)
}

// Surface is what the surface really does while a trial's words are sent.
type Surface struct {
	Format
	Slots    int
	Patterns *Patterns
	// Choice, [slot][use], is the pattern in force. If it is empty, there is either one pattern
	// throughout or one for each slot and use, in that order.
	Choice vec.Int
}
