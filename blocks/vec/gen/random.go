package main

import (
	"math"

	"github.com/mmcloughlin/avo/x86"
)

func init() {
	const counter = "keys *roundKeys, quad, draw uint64"
	f := family("random")
	f.Kernel("drawBits(dst Int, "+counter+")", "sets dst to random words.", func(k *Kernel) {
		k.Store("dst", k.random(1)[0])
	})
	f.Kernel("drawUniform(dst Real, "+counter+")", "sets dst to multiples of 2^-24 in [0, 1).", func(k *Kernel) {
		k.Store("dst", k.Mul(k.Float(k.ShiftRight(k.random(1)[0], 8)), k.Const(0x1p-24)))
	})
	f.Kernel("drawNormal(dst Complex, "+counter+", rms float32)", "sets dst to CN(0, rms^2).", func(k *Kernel) {
		k.Store("dst", k.CScale(boxMuller(k)))
	})
	f.Kernel("addNormal(dst, a Complex, "+counter+", rms float32)", "sets dst to a + CN(0, rms^2).", func(k *Kernel) {
		direction, radius := boxMuller(k)
		k.Store("dst", k.CScaleAdd(direction, radius, k.Complex("a")))
	})
}

// boxMuller draws a direction in the right half plane and a signed radius, whose product is CN(0, rms^2). The radius
// takes 31 bits of one word and 9 of the other, so that a part can reach 7.5 standard deviations. The angle takes
// the next 22 bits, and the sign the last.
//
// AES runs on the multipliers, so this uses adders and permutes wherever it can.
func boxMuller(k *Kernel) (direction C, radius F) {
	words := k.random(2)
	first, second := words[0], words[1]
	wideStage(k)
	withBits := func(x float32, bits I, mask uint32) F {
		return k.FromBits(k.XorAnd(k.Word(math.Float32bits(x)), bits, k.Word(mask)))
	}
	fraction := k.Sub(withBits(0x1p14, second, 1<<9-1), k.Const(0x1p14-0x1p-10)) // (0.5 to 511.5)/512
	uniform := k.Add(k.Float(k.And(first, k.Word(signBit-1))), fraction)
	k.nextStage()
	power := halvings(k, uniform)
	k.nextStage()
	size := k.Sqrt(power)

	halfTurns := k.Sub(withBits(1, k.ShiftRight(second, 8), 1<<23-2), k.Const(1.5-0x1p-23))
	wideStage(k)
	direction = k.rotation(halfTurns, math.Pi, 0.5, math.Sqrt(math.Ln2*0x1p-23), 4)
	k.nextStage()
	return direction, k.FlipSign(k.Mul(size, k.Real("rms")), second)
}

// wideStage ends a stage only where there are 32 registers to hold what it hands on.
func wideStage(k *Kernel) {
	if k.Level == AVX512 {
		k.nextStage()
	}
}

// halvings is 2^23 * log2(2^31/x) for x in (0, 2^31]. It is positive, and keeps its relative precision near 0, where
// the deep fades are.
func halvings(k *Kernel, x F) F {
	// The difference of the bit patterns is n<<23 + d, where x = 2^(31-n) * (1 - d/2^24). That is the answer with the
	// logarithm drawn straight across each octave; d times a piecewise cubic in d bends it.
	below := k.SubInt(k.Word(math.Float32bits(0x1p31)), k.Bits(x))
	d, piece := k.Float(k.And(below, k.Word(1<<23-1))), k.ShiftRight(below, 20)
	// What rounds to 2^31 gets the mean of its values, so that no gain is exactly 0.
	straight := k.Add(k.Float(below), k.Const(0x1p-3/math.Ln2))
	wideStage(k)
	const degree, pieces = 3, 8
	var tables [degree + 1][pieces]float32
	for p := range pieces {
		for power, c := range chebyshev(func(d float64) float64 {
			return -math.Log1p(-d*0x1p-24)*0x1p23/math.Ln2/d - 1
		}, float64(p<<20), float64((p+1)<<20), degree) {
			tables[power][p] = float32(c)
		}
	}
	ratio := k.permuted(tables[degree], piece)
	for power := degree - 1; power >= 0; power-- {
		ratio = k.FMA(ratio, d, k.permuted(tables[power], piece))
	}
	return k.FMA(ratio, d, straight)
}

// permuted is table[index%8].
func (k *Kernel) permuted(table [8]float32, index I) F {
	words := make([]uint32, 16)
	for i := range words {
		words[i] = math.Float32bits(table[i%8])
	}
	return F{k.compute("", func(a *assembler, out vector) {
		a.op(x86.VPERMPS, a.pool.words(words...), a.reg(index.value), out)
	}, index.value)}
}
