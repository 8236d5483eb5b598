package vec

import (
	"fmt"
	"math"
	"math/bits"
)

// SliceQAM sets dst to the label gray(i)*side+gray(q) of the point of square QAM that is nearest to y. The points
// are (2i+1-side) + j(2q+1-side), scaled to unit mean energy. NaN gives some valid label.
func SliceQAM(dst Int, y Complex, side int) {
	shift := log2("SliceQAM", side)
	n := float64(side)
	perLevel := math.Sqrt((n*n - 1) / 6) // levels in a unit of amplitude
	within := ^uint32(side / 2)          // keeps the Gray code of i out of that of q
	sliceQAM(dst, y, float32(perLevel), float32(n/2), float32(n-1), shift, within, uint32(side*side-1))
}

// SlicePSK sets dst to gray(k) for the point exp(j 2 pi k/order) that is nearest to y. NaN gives some valid label.
func SlicePSK(dst Int, y Complex, order int) {
	if log2("SlicePSK", order) == 1 {
		SliceBPSK(dst, y)
		return
	}
	slicePSK(dst, y, float32(order), uint32(order-1))
}

func log2(kernel string, size int) uint32 {
	if size < 2 || size > 1<<16 || size&(size-1) != 0 {
		panic(fmt.Sprintf("vec.%s: %d is not a power of two from 2 to 65536", kernel, size))
	}
	return uint32(bits.TrailingZeros(uint(size)))
}
