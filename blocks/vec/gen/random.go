package main

import "math"

func init() {
	const counter = "keys *roundKeys, quad, draw uint64"
	f := family("random")
	f.Kernel("drawBits(dst Int, "+counter+")", "sets dst to random words.", func(k *Kernel) {
		k.Store("dst", k.random(0))
	})
	f.Kernel("drawUniform(dst Real, "+counter+")", "sets dst to multiples of 2^-24 in [0, 1).", func(k *Kernel) {
		k.Store("dst", k.Mul(k.Float(k.ShiftRight(k.random(0), 8)), k.Const(0x1p-24)))
	})
	f.Kernel("drawNormal(dst Complex, "+counter+", rms float32)", "sets dst to CN(0, rms^2).", func(k *Kernel) {
		k.Store("dst", k.CScale(boxMuller(k)))
	})
	f.Kernel("addNormal(dst, a Complex, "+counter+", rms float32)", "sets dst to a + CN(0, rms^2).", func(k *Kernel) {
		direction, radius := boxMuller(k)
		k.Store("dst", k.CScaleAdd(direction, radius, k.Complex("a")))
	})
}

// boxMuller draws a direction in the right half plane and a signed radius. The radius takes 31 bits of one word and
// 9 low bits of the other, so that a part can reach 7.5 standard deviations.
func boxMuller(k *Kernel) (direction C, radius F) {
	k.Interleave(4, 2, 1)
	first, second := k.random(0), k.random(1)
	high := k.Float(k.And(first, k.Word(signBit-1)))
	low := k.Float(k.XorAnd(k.Word(1), second, k.Word(0x3fe))) // odd, so never 0
	exponent, f, ratio := k.logParts(k.FMA(high, k.Const(1024), low), 41, 7)
	// Where the uniform number rounds to 1, the power is the mean of what rounds there, and not 0.
	power := k.FNMA(f, ratio, k.FMA(exponent, k.Const(-math.Ln2), k.Const(0x1p-26)))
	radius = k.FlipSign(k.Mul(k.Sqrt(power), k.Real("rms")), first)
	return k.cisNear(k.Mul(k.Float(second), k.Const(0x1p-33)), 0.25, 4), radius
}
