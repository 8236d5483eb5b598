package vec

import "math"

// A ArrayLine holds what [HalfPhasors] gives for a line of N elements, a row for each direction.
type ArrayLine struct {
	One, All Complex
	N        int
	near     float32
}

// NewArrayLine makes room for some directions.
func NewArrayLine(s Space, n, directions int) ArrayLine {
	// Rounding costs 3.4e-7/near, and taking the limit costs (n near)^2/24: balance them.
	near := math.Cbrt(8e-6 / float64(n*n))
	return ArrayLine{NewComplex(s, directions), NewComplex(s, directions), n, float32(near)}
}

// Dirichlet sets dst to the product, over the axes x and y, of sin(pi N d)/sin(pi d), where d is the
// difference between a row's direction and direction k of toX and toY.
//
// The sines follow from the phasors with no trigonometry, but cancel where d is nearly 0. There the
// limit N stands in. The error is largest at that border: about 1e-4 of the peak for N = 10, 1e-3 for 256.
func Dirichlet(dst Real, x, y, toX, toY *ArrayLine, k int) {
	dirichlet(dst, x.One, x.All, y.One, y.All, toX.One.Row(k), toX.All.Row(k), toY.One.Row(k), toY.All.Row(k),
		float32(x.N), float32(y.N), min(x.near, y.near))
}

// ArrayFactor sets each row of dst to the sum over m and n of weights[m*ny+n] exp(j 2 pi (m x + n y)),
// for steps of x + j y.
func ArrayFactor(dst, steps, weights Complex, ny int) {
	if ny < 1 || weights.rows == 0 || weights.rows%ny != 0 {
		panic(mismatch("ArrayFactor", shape{"weights", weights.rows, weights.lanes}, shape{"ny", ny, 1}))
	}
	arrayFactor(dst, steps, weights.Every(weights.rows-1, -1, weights.rows), weights.rows/ny, ny)
}

func branchFloat(first bool, a, b float32) float32 {
	if first {
		return a
	}
	return b
}
