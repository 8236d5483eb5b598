package vec

import "math"

// ChooseReal sets dst to a where mask is all ones, and to b where it is zero.
func ChooseReal(dst Real, mask Int, a, b Real) { ChooseInt(Int(dst), mask, Int(a), Int(b)) }

// chooseWord compiles to a conditional move. The portable kernels use it, since a branch on noise is mispredicted.
func chooseWord(first bool, a, b uint32) uint32 {
	if first {
		return a
	}
	return b
}

func chooseFloat(first bool, a, b float32) float32 {
	return math.Float32frombits(chooseWord(first, math.Float32bits(a), math.Float32bits(b)))
}
