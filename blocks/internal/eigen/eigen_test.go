package eigen

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/risflow/risflow/blocks/vec"
)

const lanes = 16

// withSingularValues returns U diag(values) V^H for random U and V, and the first columns of U and of conj(V).
func withSingularValues(rows, columns int, values []float64) (a, left, right vec.Complex) {
	space := vec.Heap(lanes)
	orthonormal := func(length int) *Dominant {
		d := NewDominant(space, length, length)
		d.basis = vec.NewComplex(space, len(values)*length)
		vec.NewStream([2]uint64{uint64(length), 7}).Normal(d.basis, 0, 1)
		for k := range values {
			d.orthonormalise(k)
		}
		return d
	}
	u, v := orthonormal(rows), orthonormal(columns)
	a, weight := vec.NewComplex(space, rows*columns), vec.NewComplex(space, 1)
	for k, value := range values {
		for i := range rows {
			vec.Scale(weight, u.vector(k).Row(i), complex(float32(value), 0))
			vec.MulAdd(a.Slice(i*columns, columns), v.vector(k), weight, a.Slice(i*columns, columns))
		}
	}
	return a, u.vector(0), v.vector(0)
}

func falling(n int, first, ratio float64) (values []float64) {
	for k := range n {
		values = append(values, first*math.Pow(ratio, float64(k)))
	}
	return values
}

func TestGramIsDiagonalised(t *testing.T) {
	for _, level := range vec.Levels() {
		restore := vec.UseLevel(level)
		for _, n := range []int{1, 2, 3, 4, 8, 16, 32} {
			// Equal, crowded, spread over seven decades, and of rank one.
			for _, ratio := range []float64{1, 0.999, 0.9, math.Pow(3e-4, 1/float64(n)), 0} {
				a, _, _ := withSingularValues(n, n+3, falling(n, 1, ratio))
				g := NewGram(vec.Heap(lanes), n)
				g.Decompose(a)
				worst := 0.0
				for i := range n * n * lanes {
					row, column, lane := i%n, i/n%n, i/n/n
					var miss complex128
					for k := range n + 3 {
						miss += complex128(a.At(row*(n+3)+k, lane)) * cmplx.Conj(complex128(a.At(column*(n+3)+k, lane)))
					}
					for k := range n {
						miss -= cmplx.Conj(complex128(g.Column(row).At(k, lane))) * complex(float64(g.Values().At(k, lane)), 0) * complex128(g.Column(column).At(k, lane))
					}
					worst = max(worst, cmplx.Abs(miss))
				}
				if t.Logf("%s %d %.3g: %.1f", level, n, ratio, worst/0x1p-23); !(worst < 4*float64(n)*0x1p-23) {
					t.Errorf("%s, %d rows, ratio %g: error %.2g", level, n, ratio, worst)
				}
			}
		}
		restore()
	}
}

// sine is that of the angle between two vectors.
func sine(a, b vec.Complex, lane int) float64 {
	var product complex128
	var aa, bb float64
	for i := range a.Rows() {
		x, y := complex128(a.At(i, lane)), complex128(b.At(i, lane))
		product, aa, bb = product+x*cmplx.Conj(y), aa+real(x*cmplx.Conj(x)), bb+real(y*cmplx.Conj(y))
	}
	return math.Sqrt(math.Abs(1 - real(product*cmplx.Conj(product))/aa/bb))
}

func TestDominantFindsTheSingularVectors(t *testing.T) {
	for _, level := range vec.Levels() {
		restore := vec.UseLevel(level)
		for _, c := range []struct {
			rows, columns int
			values        []float64
		}{
			{1, 1, []float64{3}}, {9, 1, []float64{1}}, {4, 30, falling(4, 1, 0.99)}, {30, 4, falling(4, 1, 0.99)},
			{40, 50, []float64{1e-9}}, {40, 50, falling(3, 1e9, 0.9)}, {40, 50, falling(40, 1, 0.95)},
		} {
			a, left, right := withSingularValues(c.rows, c.columns, c.values)
			d := NewDominant(vec.Heap(lanes), c.rows, c.columns)
			d.Find(a)
			for lane := range lanes {
				if miss := max(sine(d.Left, left, lane), sine(d.Right, right, lane)); !(miss < 1e-4) {
					t.Errorf("%s, %d by %d of rank %d: off by %.2g radians", level, c.rows, c.columns, len(c.values), miss)
				}
			}
		}
		restore()
	}
}

func TestAMatrixOfZerosGivesNoNaN(t *testing.T) {
	d := NewDominant(vec.Heap(lanes), 3, 4)
	d.Find(vec.NewComplex(vec.Heap(lanes), 12))
	if left, right := d.Left.At(0, 0), d.Right.At(0, 0); left != 0 || right != 0 {
		t.Errorf("the vectors start with %v and %v, want zeros", left, right)
	}
}
