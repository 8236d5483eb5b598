// Package eigen finds eigenvectors and singular vectors of one complex matrix in each lane.
// Every lane takes the same steps, so a trial's result does not depend on its neighbours in the frame.
package eigen

import (
	"math/bits"

	"github.com/risflow/risflow/blocks/vec"
)

// Gram is the decomposition A A^H = V^H diag(Values) V, for a matrix A whose rows have norms of about 1 at most.
type Gram struct {
	n    int
	both vec.Complex // [row][column of A A^H, then of V], so that one call rotates the rows of both
	cos  vec.Real
	sin  vec.Complex
}

// NewGram makes room for a matrix of n rows.
func NewGram(s vec.Space, n int) *Gram {
	return &Gram{n: n, both: vec.NewComplex(s, 2*n*n), cos: vec.NewReal(s, 1), sin: vec.NewComplex(s, 1)}
}

// Values returns the eigenvalues, in no order.
func (g *Gram) Values() vec.Real { return g.both.Every(0, 2*g.n+1, g.n).Re() }

// Column returns column j of V. Row k of V is the conjugate of eigenvector k.
func (g *Gram) Column(j int) vec.Complex { return g.column(g.n + j) }

func (g *Gram) row(i int) vec.Complex    { return g.both.Slice(2*g.n*i, 2*g.n) }
func (g *Gram) column(j int) vec.Complex { return g.both.Every(j, 2*g.n, g.n) }
func (g *Gram) at(i, j int) vec.Complex  { return g.both.Row(2*g.n*i + j) }

// Decompose works on A, [row][column], by cyclic Jacobi rotations.
func (g *Gram) Decompose(a vec.Complex) {
	length := a.Rows() / g.n
	g.both.Fill(0)
	for i := range g.n {
		g.at(i, g.n+i).Fill(1)
		for j := range i + 1 {
			vec.DotConj(g.at(i, j), a.Slice(i*length, length), a.Slice(j*length, length))
			vec.Conj(g.at(j, i), g.at(i, j))
		}
	}
	for range sweeps(g.n) {
		for p := range g.n {
			for q := p + 1; q < g.n; q++ {
				vec.JacobiAngle(g.cos, g.sin, g.at(p, p).Re(), g.at(q, q).Re(), g.at(p, q))
				vec.JacobiRotate(g.row(p), g.row(q), g.cos, g.sin)
				vec.Conj(g.sin, g.sin)
				vec.JacobiRotate(g.column(p), g.column(q), g.cos, g.sin)
			}
		}
	}
}

// sweeps is enough to reach float32's precision, also where eigenvalues crowd or span many decades.
func sweeps(n int) int {
	if n <= 2 {
		return 1
	}
	return 1 + 2*bits.Len(uint(n-1))
}
