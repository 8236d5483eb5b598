package vec

import "fmt"

// Dots sets dst[i*B+j] to the sum over k of a[i*n+k]*b[j*n+k], where a holds A vectors of n rows and b holds B.
func Dots(dst, a, b Complex, n int) {
	if n < 1 || a.rows%n != 0 || b.rows%n != 0 || dst.rows != (a.rows/n)*(b.rows/n) || a.lanes != dst.lanes || b.lanes != dst.lanes {
		panic(mismatch(fmt.Sprintf("Dots with n = %d", n),
			shape{"dst", dst.rows, dst.lanes}, shape{"a", a.rows, a.lanes}, shape{"b", b.rows, b.lanes}))
	}
	if dst.rows == 1 {
		Dot(dst, a, b)
		return
	}
	dst.Fill(0)
	// A tile's stretch of its vectors must stay in the first-level cache, since narrow vectors and the portable
	// kernels pass over each cache line several times.
	const stretchLanes = 512
	stretch := max(8, stretchLanes/max(dst.lanes, 1))
	if level == avx512 {
		stretch = 64 // fixed, since its tall tile rounds at the end of each stretch
	}
	for first := 0; first < n; first += stretch {
		addDots(dst, a, b, n, first, min(stretch, n-first))
	}
}

// addDots adds so many terms of each product, from the first on, in tiles whose sums fit the registers.
// A tile's tall side stays in the first-level cache while the other side passes by.
func addDots(dst, a, b Complex, n, first, terms int) {
	countA, countB := a.rows/n, b.rows/n
	for i, height := 0, 0; i < countA; i += height {
		switch height = min(2, countA-i); {
		case countB > 1 && level == portable:
			height = 1
		case countB > 1 && countA-i >= 4:
			height = 4
		}
		left := a.Slice(i*n+first, (height-1)*n+terms)
		for j := 0; j < countB; j += 2 {
			width := min(2, countB-j)
			tile, right := dst.Slice(i*countB+j, (height-1)*countB+width), b.Slice(j*n+first, (width-1)*n+terms)
			switch {
			case height == 4 && width == 2:
				dots4x2(tile, left, right, n, terms, countB)
			case height == 4:
				dots4x1(tile, left, right, n, terms, countB)
			case height == 2 && width == 2:
				dots2x2(tile, left, right, n, terms, countB)
			case height == 2:
				dots2x1(tile, left, right, n, terms, countB)
			case width == 2:
				dots1x2(tile, left, right, n, terms, countB)
			default:
				dots1x1(tile, left, right, n, terms, countB)
			}
		}
	}
}
