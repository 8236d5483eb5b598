package eigen

import (
	"math"

	"github.com/risflow/risflow/blocks/vec"
)

// Vanishing is the floor for [InvertRoot] that only keeps a zero vector from turning into NaN.
const Vanishing = 1e-30

// krylovSize is the number of directions searched. If the two largest singular values differ by 5%, the
// error of the vectors falls below 1e-4; they are exact for a matrix of no more rows than this.
const krylovSize = 20

// Dominant finds the singular vectors of a matrix's largest singular value, by the method of Lanczos.
type Dominant struct {
	// Left is u, and Right is u^H A, which is the conjugate of the right singular vector, in some scale.
	Left, Right vec.Complex

	size    int
	basis   vec.Complex // [size][row] orthonormal, or zero once the matrix's range is used up
	images  vec.Complex // [size][column] basis^H A
	gram    *Gram
	scale   vec.Real // 1 over the matrix's norm
	norm    vec.Real
	spent   vec.Int
	floor   vec.Real
	zero    vec.Real
	largest vec.Int
	weight  vec.Complex
}

// NewDominant makes room for a matrix of these sizes.
func NewDominant(s vec.Space, rows, columns int) *Dominant {
	size := min(rows, krylovSize)
	return &Dominant{
		Left: vec.NewComplex(s, rows), Right: vec.NewComplex(s, columns), size: size,
		basis: vec.NewComplex(s, size*rows), images: vec.NewComplex(s, size*columns), gram: NewGram(s, size),
		scale: vec.NewReal(s, 1), norm: vec.NewReal(s, 1), spent: vec.NewInt(s, 1), floor: vec.NewReal(s, 1),
		zero: vec.NewReal(s, 1), largest: vec.NewInt(s, 1), weight: vec.NewComplex(s, 1),
	}
}

func (d *Dominant) vector(k int) vec.Complex { return d.basis.Slice(k*d.Left.Rows(), d.Left.Rows()) }
func (d *Dominant) image(k int) vec.Complex  { return d.images.Slice(k*d.Right.Rows(), d.Right.Rows()) }

// Find works on A, [row][column]. The search starts from the first row, which must not be orthogonal to the answer.
func (d *Dominant) Find(a vec.Complex) {
	rows, columns := d.Left.Rows(), d.Right.Rows()
	vec.Energy(d.scale, a)
	InvertRoot(d.scale, d.scale, Vanishing)
	previous := d.Right
	vec.MulReal(previous, a.Slice(0, columns), d.scale)
	for k := range d.size {
		next, image := d.vector(k), d.image(k)
		for row := range rows {
			vec.DotConj(next.Row(row), a.Slice(row*columns, columns), previous)
		}
		vec.MulReal(next, next, d.scale)
		d.orthonormalise(k)
		image.Fill(0)
		for row := range rows {
			vec.MulConjAdd(image, a.Slice(row*columns, columns), next.Row(row), image)
		}
		vec.MulReal(image, image, d.scale)
		previous = image
	}

	d.gram.Decompose(d.images)
	vec.ArgMax(d.largest, d.norm, d.gram.Values())
	d.Left.Fill(0)
	d.Right.Fill(0)
	for k := range d.size {
		vec.Take(d.weight, d.gram.Column(k), d.largest)
		vec.MulConjAdd(d.Left, d.vector(k), d.weight, d.Left)
		vec.MulAdd(d.Right, d.image(k), d.weight, d.Right)
	}
}

// orthonormalise makes vector k of unit norm and orthogonal to those before it, or zero if only rounding is left of it.
func (d *Dominant) orthonormalise(k int) {
	const rounding = 1e-12 // of the vector's energy
	v := d.vector(k)
	vec.Energy(d.floor, v)
	vec.AffineReal(d.floor, d.floor, rounding, 0)
	for range 2 { // one pass leaves too much where most of the vector cancels
		for earlier := range k {
			vec.DotConj(d.weight, v, d.vector(earlier))
			vec.MulSub(v, d.vector(earlier), d.weight, v)
		}
	}
	vec.Energy(d.norm, v)
	vec.Less(d.spent, d.norm, d.floor)
	InvertRoot(d.norm, d.norm, Vanishing)
	vec.ChooseReal(d.norm, d.spent, d.zero, d.norm)
	vec.MulReal(v, v, d.norm)
}

// InvertRoot turns energies into the factors that make them 1. An energy below floor counts as floor.
func InvertRoot(dst, energies vec.Real, floor float32) {
	vec.Clamp(dst, energies, floor, math.MaxFloat32)
	vec.InvSqrt(dst, dst)
}
