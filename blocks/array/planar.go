// Package array has the geometry of planar antenna arrays and surfaces, and the block that draws their patterns.
//
// A direction is held as its phase steps, x + j y: the turns by which a plane wave's phase advances from
// one element to the next along each axis. Its steering vector is exp(j 2 pi (m x + n y)) at element m Y + n,
// which is eqs. 3 to 5 of Raeisi et al. (2024) without the factor that gives unit norm.
package array

import (
	"math"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Planar is a rectangular grid of X by Y elements, with spacings in wavelengths.
type Planar struct {
	X, Y               int
	SpacingX, SpacingY float64
}

// Rectangle returns an array whose second axis is like its first wherever its size or spacing is 0.
func Rectangle(x, y int, spacingX, spacingY float64) Planar {
	if y == 0 {
		y = x
	}
	if spacingY == 0 {
		spacingY = spacingX
	}
	return Planar{x, y, spacingX, spacingY}
}

// Elements returns the number of elements.
func (a Planar) Elements() int { return a.X * a.Y }

// Steps finds the phase steps of angles that are given as azimuth + j elevation, in turns.
// Elevation is measured from the array's normal.
func (a Planar) Steps(dst, angles vec.Complex) {
	vec.Cosines(dst, angles, float32(a.SpacingX), float32(a.SpacingY))
}

// Factor sets dst, [direction], to the sum over elements of weights times the steering vector.
func (a Planar) Factor(dst, weights, steps vec.Complex) { vec.ArrayFactor(dst, steps, weights, a.Y) }

// Directions is a list of directions at an array. Its owner fills Steps and calls Update, which works
// out only the tables that some block has asked for in Setup.
type Directions struct {
	Array Planar
	Steps vec.Complex // [direction]

	powersX, powersY vec.Complex // [place along the axis][direction]

	lineX, lineY vec.ArrayLine
	// Centre, [direction], is the steering vector's phase at the middle of the array. It comes with NeedOverlaps.
	Centre vec.Complex
}

// NewDirections reserves a list of directions.
func NewDirections(s *graph.Setup, a Planar, count int) *Directions {
	return &Directions{Array: a, Steps: vec.NewComplex(s, count)}
}

// Count returns the number of directions.
func (d *Directions) Count() int { return d.Steps.Rows() }

// NeedVectors asks, in Setup, for what Vector and Entry need.
func (d *Directions) NeedVectors(s *graph.Setup) {
	if d.powersX.Empty() {
		d.powersX, d.powersY = vec.NewComplex(s, d.Array.X*d.Count()), vec.NewComplex(s, d.Array.Y*d.Count())
		d.powersX.Fill(1)
		d.powersY.Fill(1)
	}
}

// NeedOverlaps asks, in Setup, for what Overlaps needs.
func (d *Directions) NeedOverlaps(s *graph.Setup) {
	if d.Centre.Empty() {
		n := d.Count()
		d.lineX, d.lineY, d.Centre = vec.NewArrayLine(s, d.Array.X, n), vec.NewArrayLine(s, d.Array.Y, n), vec.NewComplex(s, n)
	}
}

// Update brings the tables up to date with Steps.
func (d *Directions) Update() {
	if !d.powersX.Empty() {
		raise(d.powersX, d.Steps.Re())
		raise(d.powersY, d.Steps.Im())
	}
	if !d.Centre.Empty() {
		vec.HalfPhasors(d.lineX.One, d.lineX.All, d.Steps.Re(), float32(d.Array.X))
		vec.HalfPhasors(d.lineY.One, d.lineY.All, d.Steps.Im(), float32(d.Array.Y))
		vec.MulConj(d.Centre, d.lineX.All, d.lineX.One)
		vec.Mul(d.Centre, d.Centre, d.lineY.All)
		vec.MulConj(d.Centre, d.Centre, d.lineY.One)
	}
}

// raise fills all but the zeroth of the powers of exp(j 2 pi turns).
func raise(powers vec.Complex, turns vec.Real) {
	n := turns.Rows()
	if powers.Rows() == n {
		return
	}
	first := powers.Slice(n, n)
	vec.Cis(first, turns)
	for row := 2 * n; row < powers.Rows(); row += n {
		vec.Mul(powers.Slice(row, n), powers.Slice(row-n, n), first)
	}
}

// Vector sets dst, [element], to the steering vector of one direction.
func (d *Directions) Vector(dst vec.Complex, direction int) {
	n, ny := d.Count(), d.Array.Y
	for m := range d.Array.X {
		vec.Mul(dst.Slice(m*ny, ny), d.powersY.Every(direction, n, ny), d.powersX.Row(m*n+direction))
	}
}

// UnitVector is Vector scaled to unit norm.
func (d *Directions) UnitVector(dst vec.Complex, direction int) {
	d.Vector(dst, direction)
	vec.Scale(dst, dst, complex(float32(1/math.Sqrt(float64(dst.Rows()))), 0))
}

// Entry sets dst, [direction], to every steering vector's entry for one element.
func (d *Directions) Entry(dst vec.Complex, element int) {
	n := d.Count()
	vec.Mul(dst, d.powersX.Slice(element/d.Array.Y*n, n), d.powersY.Slice(element%d.Array.Y*n, n))
}

// Overlaps gives the closed form of the inner products of steering vectors. It sets dst, [direction],
// to real numbers such that a(direction)^H a(to k) = dst conj(d.Centre) to.Centre[k].
func (d *Directions) Overlaps(dst vec.Real, to *Directions, k int) {
	vec.Dirichlet(dst, &d.lineX, &d.lineY, &to.lineX, &to.lineY, k)
}

// Waves adds up plane waves from a list of directions.
type Waves struct {
	from   *Directions
	scaled vec.Complex // [place along x][direction]
}

// NewWaves reserves the room for such sums.
func NewWaves(s *graph.Setup, from *Directions) *Waves {
	from.NeedVectors(s)
	return &Waves{from, vec.NewComplex(s, from.powersX.Rows())}
}

// Sum sets dst, [element], to the sum over directions of amplitude times steering vector.
func (w *Waves) Sum(dst, amplitudes vec.Complex) {
	n := w.from.Count()
	for m := range w.from.Array.X {
		vec.Mul(w.scaled.Slice(m*n, n), w.from.powersX.Slice(m*n, n), amplitudes)
	}
	vec.Dots(dst, w.scaled, w.from.powersY, n)
}
