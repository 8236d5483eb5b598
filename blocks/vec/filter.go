package vec

import "unsafe"

// FIR sets dst[i] to the sum over k of taps[k]*x[i+k*spacing]. It is for streams, whose consecutive
// samples lie in the lanes of a vector, and a sample's result does not depend on its lane.
//
// It works in whole vectors, so it writes and reads up to 15 numbers past the lengths of dst and x,
// for which both must have the capacity.
func FIR(dst, x, taps []float32, spacing int) {
	if len(dst) == 0 {
		return
	}
	if len(taps) == 0 || spacing < 1 || len(x) < len(dst)+(len(taps)-1)*spacing {
		panic("vec.FIR: needs taps, a positive spacing, and an x that covers the last tap of the last output")
	}
	lanes := (len(dst) + laneMultiple - 1) &^ (laneMultiple - 1)
	x = x[:lanes+(len(taps)-1)*spacing]
	shifts := Real{plane{unsafe.Pointer(&x[0]), len(taps), lanes, 4 * spacing}}
	weigh(RealOf(dst[:lanes], lanes), shifts, taps)
}
