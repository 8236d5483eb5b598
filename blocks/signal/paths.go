package signal

import (
	"github.com/risflow/risflow/blocks/array"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Paths is a channel as a list of plane waves. One wave lights the surface, and clusters of paths lead on
// to the receiver. With a(.) for steering vectors, the coefficient of element i and antenna r is
//
//	Common a(Incidence)[i] times the sum over paths p of Gains[p] conj(a(Departure p)[i]) a(Arrival p)[r]
type Paths struct {
	Clusters int         // each has as many paths, which are listed cluster by cluster
	Gains    vec.Complex // [path] their mean powers add up to 1
	Common   vec.Complex // one row: the lighting wave's amplitude, and the shadowing of both hops

	Incidence          *array.Directions // one direction at the surface
	Departure, Arrival Rays              // at the surface; at the receiver
}

// Rays is one end of each path.
type Rays struct {
	*array.Directions
	Angles vec.Complex // [path] azimuth + j elevation, in turns
}

// NewRays reserves one end of some paths.
func NewRays(s *graph.Setup, at array.Planar, paths int) Rays {
	return Rays{array.NewDirections(s, at, paths), vec.NewComplex(s, paths)}
}

// NewSparseChannel makes a channel that stays a list of paths, with one transmit antenna.
// The block fills the gains, the angles and the incidence, and then calls Trace.
func NewSparseChannel(p *Paths, gainDB float64) *Channel {
	return &Channel{Tx: 1, Rx: p.Arrival.Array.Elements(), Elements: p.Departure.Array.Elements(), GainDB: gainDB, Paths: p, sparse: true}
}

// Sparse reports that Paths is the channel exactly.
func (c *Channel) Sparse() bool { return c.sparse }

// NeedCascade asks, in Setup, for Cascade and its hops. A sparse channel has none until then, since they cost
// ten times all the rest; for any other channel it does nothing.
func (c *Channel) NeedCascade(s *graph.Setup) {
	if !c.sparse || !c.Cascade.Empty() {
		return
	}
	p, hops := c.Paths, NewHops(s, c.Tx, c.Rx, c.Elements, true)
	c.Incident, c.Reflected, c.Cascade = hops.Incident, hops.Reflected, hops.Cascade
	p.Incidence.NeedVectors(s)
	p.Arrival.NeedVectors(s)
	leaving, amplitudes := array.NewWaves(s, p.Departure.Directions), vec.NewComplex(s, p.Gains.Rows())
	c.expand = func() {
		p.Incidence.Vector(c.Incident, 0)
		vec.Mul(c.Incident, c.Incident, p.Common)
		for rx := range c.Rx {
			p.Arrival.Entry(amplitudes, rx)
			vec.Mul(amplitudes, amplitudes, p.Gains)
			vec.Conj(amplitudes, amplitudes)
			reflected := c.Reflected.Slice(rx*c.Elements, c.Elements)
			leaving.Sum(reflected, amplitudes)
			vec.Conj(reflected, reflected)
		}
		c.JoinHops()
	}
}

// Trace works out, from the angles of a sparse channel's paths, all that other blocks have asked for.
func (c *Channel) Trace() {
	for _, rays := range [2]Rays{c.Paths.Departure, c.Paths.Arrival} {
		rays.Array.Steps(rays.Steps, rays.Angles)
		rays.Update()
	}
	if c.expand != nil {
		c.expand()
	}
}

// pathSums does the work of layerSums for a sparse channel, path by path, where every layer is dense and whole.
type pathSums struct {
	paths    *Paths
	patterns *Patterns
	values   vec.Complex // [rx][layer]

	arriving   *array.Waves
	gains      vec.Complex // [path] all that does not depend on the layer
	amplitudes vec.Complex // [path]

	// Steered layers have a closed form.
	leaving  *array.Directions // [layer] where the beam really goes: its steering plus the incidence
	overlaps vec.Real          // [path]
	// Other layers are summed over their elements.
	offsets vec.Complex // [path] incidence less departure
}

func newPathSums(s *graph.Setup, paths *Paths, p *Patterns, values vec.Complex) *pathSums {
	n := paths.Gains.Rows()
	ps := &pathSums{
		paths: paths, patterns: p, values: values,
		arriving: array.NewWaves(s, paths.Arrival.Directions), gains: vec.NewComplex(s, n), amplitudes: vec.NewComplex(s, n),
	}
	if surface := paths.Departure.Array; p.Steering != nil && p.Steering.Array == surface {
		ps.leaving, ps.overlaps = array.NewDirections(s, surface, p.DenseLayers()), vec.NewReal(s, n)
		ps.leaving.NeedOverlaps(s)
		paths.Departure.NeedOverlaps(s)
	} else {
		ps.offsets = vec.NewComplex(s, n)
	}
	return ps
}

func (ps *pathSums) update() {
	p, layers := ps.paths, ps.patterns.DenseLayers()
	vec.Mul(ps.gains, p.Gains, p.Common)
	if ps.leaving != nil {
		vec.Add(ps.leaving.Steps, ps.patterns.Steering.Steps, p.Incidence.Steps)
		ps.leaving.Update()
		vec.MulConj(ps.gains, ps.gains, p.Departure.Centre)
	} else {
		vec.Sub(ps.offsets, p.Incidence.Steps, p.Departure.Steps)
	}
	for layer := range layers {
		if ps.leaving != nil {
			p.Departure.Overlaps(ps.overlaps, ps.leaving, layer)
			vec.MulReal(ps.amplitudes, ps.leaving.Centre.Row(layer), ps.overlaps)
		} else {
			p.Departure.Array.Factor(ps.amplitudes, ps.patterns.Layer(layer), ps.offsets)
		}
		vec.Mul(ps.amplitudes, ps.amplitudes, ps.gains)
		ps.arriving.Sum(ps.values.Every(layer, layers, ps.values.Rows()/layers), ps.amplitudes)
	}
}
