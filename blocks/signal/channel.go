package signal

import (
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Channel is the propagation in one trial, true or estimated. Under a pattern p, the gain from
// antenna t to antenna r is the sum over elements i of Cascade[r][t][i] p[i], plus Direct[r][t].
type Channel struct {
	Tx, Rx   int
	Elements int     // 0 where there is no surface
	GainDB   float64 // path gain that the planes leave out

	Cascade vec.Complex // [rx][tx][element]; a block that reads it calls NeedCascade first
	// The factors of Cascade, where they are known. Incident is empty if a plain carrier lights the surface.
	Incident  vec.Complex // [tx][element]
	Reflected vec.Complex // [rx][element]

	Direct      vec.Complex // [rx][tx]; empty if there is no direct path
	DirectPower float32     // its mean power, on the scale where one element's path has 1

	Error EstimateError

	// Paths, if not nil, are the plane waves of which the channel is made. An estimate of such a channel
	// keeps them, as known directions, but is no longer Sparse.
	Paths  *Paths
	sparse bool
	expand func()

	links map[*Patterns]*Link
}

// EstimateError says how the true channel scatters round an estimate: each true coefficient is
// 1 - Bias times the estimate, plus noise of this Variance at unit power. Zero is a perfect estimate.
type EstimateError struct {
	Bias, Variance float32
	OnReflected    bool // the error lies in Reflected, so that Incident scales it; otherwise in Cascade
}

// NewChannel reserves a channel through a surface with no direct path, whose Cascade the block fills.
func NewChannel(s *graph.Setup, tx, rx, elements int) *Channel {
	return &Channel{Tx: tx, Rx: rx, Elements: elements, Cascade: vec.NewComplex(s, rx*tx*elements)}
}

// NewHops reserves a channel whose hops the block fills before it calls JoinHops.
// Without an incident hop there is one transmit antenna.
func NewHops(s *graph.Setup, tx, rx, elements int, incident bool) *Channel {
	c := &Channel{Tx: tx, Rx: rx, Elements: elements, Reflected: vec.NewComplex(s, rx*elements)}
	c.Cascade = c.Reflected
	if incident {
		c.Incident, c.Cascade = vec.NewComplex(s, tx*elements), vec.NewComplex(s, rx*tx*elements)
	}
	return c
}

// Like reserves a Cascade and a Direct of the same sizes and gain.
func (c *Channel) Like(s *graph.Setup) *Channel {
	like := NewChannel(s, c.Tx, c.Rx, c.Elements)
	like.GainDB, like.Error, like.Paths = c.GainDB, c.Error, c.Paths
	like.Direct, like.DirectPower = vec.NewComplex(s, c.Direct.Rows()), c.DirectPower
	return like
}

// JoinHops computes Cascade from Incident and Reflected.
func (c *Channel) JoinHops() {
	if c.Incident.Empty() {
		return
	}
	n := c.Elements
	for rx := range c.Rx {
		for tx := range c.Tx {
			vec.Mul(c.Path(rx, tx), c.Reflected.Slice(rx*n, n), c.Incident.Slice(tx*n, n))
		}
	}
}

// Path returns the cascade between two antennas, [element].
func (c *Channel) Path(rx, tx int) vec.Complex {
	return c.Cascade.Slice((rx*c.Tx+tx)*c.Elements, c.Elements)
}
