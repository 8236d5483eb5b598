package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/x86"
)

// either picks what the level needs.
func (k *Kernel) either(avx512, avx2 any) any {
	if k.Level == AVX512 {
		return avx512
	}
	return avx2
}

func (k *Kernel) unary(golang string, instruction any, x *value, immediate ...operand.Op) *value {
	return k.compute(golang, func(a *assembler, out vector) {
		a.op(instruction, append(immediate, a.reg(x), out)...)
	}, x)
}

// binary costs least with a constant in second place.
func (k *Kernel) binary(golang string, instruction any, x, y *value, immediate ...operand.Op) *value {
	return k.compute(golang, func(a *assembler, out vector) {
		a.op(instruction, append(immediate, a.source(y), a.reg(x), out)...)
	}, x, y)
}

// Add is x+y.
func (k *Kernel) Add(x, y F) F { return F{k.binary("$0 + $1", x86.VADDPS, x.value, y.value)} }

// Sub is x-y.
func (k *Kernel) Sub(x, y F) F { return F{k.binary("$0 - $1", x86.VSUBPS, x.value, y.value)} }

// Mul is x*y.
func (k *Kernel) Mul(x, y F) F { return F{k.binary("$0 * $1", x86.VMULPS, x.value, y.value)} }

// Div is x/y.
func (k *Kernel) Div(x, y F) F { return F{k.binary("$0 / $1", x86.VDIVPS, x.value, y.value)} }

// Min is the lesser, or y if either is NaN.
func (k *Kernel) Min(x, y F) F {
	return F{k.binary("chooseFloat($0 < $1, $0, $1)", x86.VMINPS, x.value, y.value)}
}

// Max is the greater, or y if either is NaN.
func (k *Kernel) Max(x, y F) F {
	return F{k.binary("chooseFloat($0 > $1, $0, $1)", x86.VMAXPS, x.value, y.value)}
}

// FMA is x*y+z. The portable level may round the product.
func (k *Kernel) FMA(x, y, z F) F {
	return k.fused("$0*$1 + $2", x86.VFMADD213PS, x86.VFMADD231PS, x, y, z)
}

// FNMA is z-x*y.
func (k *Kernel) FNMA(x, y, z F) F {
	return k.fused("$2 - $0*$1", x86.VFNMADD213PS, x86.VFNMADD231PS, x, y, z)
}

func (k *Kernel) fused(golang string, ontoFactor, ontoTerm any, x, y, z F) F {
	return F{k.compute(golang, func(a *assembler, out vector) {
		if z.fixed || z.scalar {
			a.move(x.value, out)
			a.op(ontoFactor, a.source(z.value), a.reg(y.value), out)
		} else {
			a.move(z.value, out)
			a.op(ontoTerm, a.source(y.value), a.reg(x.value), out)
		}
	}, x.value, y.value, z.value)}
}

const signBit = 1 << 31

// Neg is -x.
func (k *Kernel) Neg(x F) F { return F{k.binary("-$0", x86.VXORPS, x.value, k.Word(signBit).value)} }

// Abs is |x|.
func (k *Kernel) Abs(x F) F { return k.FromBits(k.And(k.Bits(x), k.Word(signBit-1))) }

// Sqrt is the square root.
func (k *Kernel) Sqrt(x F) F {
	return F{k.unary("float32(math.Sqrt(float64($0)))", x86.VSQRTPS, x.value)}
}

// InvSqrt is 1/sqrt(x) for a positive, normal, finite x: the processor's estimate and one Newton step.
func (k *Kernel) InvSqrt(x F) F {
	if k.Level == Portable {
		return k.Div(k.Const(1), k.Sqrt(x))
	}
	y := F{k.unary("", k.either(x86.VRSQRT14PS, x86.VRSQRTPS), x.value)}
	miss := k.FNMA(k.Mul(x, y), y, k.Const(1))
	return k.FMA(k.Mul(y, k.Const(0.5)), miss, y)
}

// Round is the nearest whole number, with ties to even.
func (k *Kernel) Round(x F) F { return k.round("RoundToEven", 8, x) }

// Floor rounds down.
func (k *Kernel) Floor(x F) F { return k.round("Floor", 9, x) }

func (k *Kernel) round(name string, mode operand.U8, x F) F {
	return F{k.unary("float32(math."+name+"(float64($0)))", k.either(x86.VRNDSCALEPS, x86.VROUNDPS), x.value, mode)}
}

// Truncate converts to a signed integer, towards zero. NaN or a value out of range gives any integer.
func (k *Kernel) Truncate(x F) I { return I{k.unary("uint32(int32($0))", x86.VCVTTPS2DQ, x.value)} }

// Float converts a signed integer.
func (k *Kernel) Float(x I) F { return F{k.unary("float32(int32($0))", x86.VCVTDQ2PS, x.value)} }

// Bits is the bit pattern of a float.
func (k *Kernel) Bits(x F) I { return I{k.reinterpret("math.Float32bits($0)", x.value)} }

// FromBits is the float with a bit pattern.
func (k *Kernel) FromBits(x I) F { return F{k.reinterpret("math.Float32frombits($0)", x.value)} }

func (k *Kernel) reinterpret(golang string, x *value) *value {
	return k.compute(golang, func(a *assembler, out vector) { a.move(x, out) }, x)
}

// AddInt is x+y, modulo 2^32.
func (k *Kernel) AddInt(x, y I) I { return I{k.binary("$0 + $1", x86.VPADDD, x.value, y.value)} }

// SubInt is x-y, modulo 2^32.
func (k *Kernel) SubInt(x, y I) I { return I{k.binary("$0 - $1", x86.VPSUBD, x.value, y.value)} }

// MulInt is x*y, modulo 2^32.
func (k *Kernel) MulInt(x, y I) I { return I{k.binary("$0 * $1", x86.VPMULLD, x.value, y.value)} }

// MinInt is the lesser, unsigned.
func (k *Kernel) MinInt(x, y I) I { return I{k.binary("min($0, $1)", x86.VPMINUD, x.value, y.value)} }

// And is x&y.
func (k *Kernel) And(x, y I) I { return I{k.binary("$0 & $1", x86.VANDPS, x.value, y.value)} }

// Or is x|y.
func (k *Kernel) Or(x, y I) I { return I{k.binary("$0 | $1", x86.VORPS, x.value, y.value)} }

// Xor is x^y.
func (k *Kernel) Xor(x, y I) I { return I{k.binary("$0 ^ $1", x86.VXORPS, x.value, y.value)} }

// XorAnd is x^(y&z), one instruction with AVX-512.
func (k *Kernel) XorAnd(x, y, z I) I {
	if k.Level != AVX512 {
		return k.Xor(k.And(y, z), x)
	}
	return I{k.compute("", func(a *assembler, out vector) {
		a.move(x.value, out)
		a.op(x86.VPTERNLOGD, operand.U8(0xf0^0xcc&0xaa), a.source(z.value), a.reg(y.value), out)
	}, x.value, y.value, z.value)}
}

// ShiftLeft is x<<n.
func (k *Kernel) ShiftLeft(x I, n int) I {
	return I{k.unary(fmt.Sprintf("$0 << %d", n), x86.VPSLLD, x.value, operand.U8(n))}
}

// ShiftRight is x>>n.
func (k *Kernel) ShiftRight(x I, n int) I {
	return I{k.unary(fmt.Sprintf("$0 >> %d", n), x86.VPSRLD, x.value, operand.U8(n))}
}

// ShiftRightSigned is x>>n for a signed x.
func (k *Kernel) ShiftRightSigned(x I, n int) I {
	return I{k.unary(fmt.Sprintf("uint32(int32($0) >> %d)", n), x86.VPSRAD, x.value, operand.U8(n))}
}

// ShiftLeftBy is x<<n, and 0 for n above 31.
func (k *Kernel) ShiftLeftBy(x, n I) I { return I{k.binary("$0 << $1", x86.VPSLLVD, x.value, n.value)} }

// ShiftRightBy is x>>n, and 0 for n above 31.
func (k *Kernel) ShiftRightBy(x, n I) I {
	return I{k.binary("$0 >> $1", x86.VPSRLVD, x.value, n.value)}
}

// OnesCount is the number of bits set.
func (k *Kernel) OnesCount(x I) I {
	if k.Level != AVX2 {
		return I{k.unary("uint32(bits.OnesCount32($0))", x86.VPOPCNTD, x.value)}
	}
	inNibbles := func(x I) I {
		nibbles := k.And(x, k.Word(0x0f0f0f0f))
		return I{k.compute("", func(a *assembler, out vector) {
			a.op(x86.VBROADCASTI128, a.pool.words(0x02010100, 0x03020201, 0x03020201, 0x04030302), out)
			a.op(x86.VPSHUFB, a.reg(nibbles.value), out, out)
		}, nibbles.value)}
	}
	inBytes := k.AddInt(inNibbles(x), inNibbles(k.ShiftRight(x, 4)))
	return k.ShiftRight(k.MulInt(inBytes, k.Word(0x01010101)), 24)
}

func condition(v *value) M {
	v.mask = true
	return M{v}
}

// Less is x<y, and false if either is NaN.
func (k *Kernel) Less(x, y F) M {
	return condition(k.binary("$0 < $1", x86.VCMPPS, x.value, y.value, operand.U8(0x11)))
}

// Equal is x==y.
func (k *Kernel) Equal(x, y I) M {
	return condition(k.binary("$0 == $1", x86.VPCMPEQD, x.value, y.value))
}

// HasBit says whether a bit of x is set.
func (k *Kernel) HasBit(x I, bit int) M {
	if k.Level == AVX2 { // a blend looks only at the top bit
		return condition(k.ShiftLeft(x, 31-bit).value)
	}
	return condition(k.binary("$0&$1 != 0", x86.VPTESTMD, x.value, k.Word(1<<bit).value))
}

// Mask is all ones where m holds, and zero elsewhere.
func (k *Kernel) Mask(m M) I { return k.SelectInt(m, k.Word(1<<32-1), k.Word(0)) }

// Select is x where m holds, and y elsewhere.
func (k *Kernel) Select(m M, x, y F) F { return F{k.blend("chooseFloat", m, x.value, y.value)} }

// SelectInt is x where m holds, and y elsewhere.
func (k *Kernel) SelectInt(m M, x, y I) I { return I{k.blend("chooseWord", m, x.value, y.value)} }

func (k *Kernel) blend(golang string, m M, x, y *value) *value {
	return k.compute(golang+"($0, $1, $2)", func(a *assembler, out vector) {
		if k.Level == AVX512 {
			a.op(x86.VBLENDMPS, a.source(x), a.reg(y), a.reg(m.value), out)
			a.overwrites(out)
		} else {
			a.op(x86.VBLENDVPS, a.reg(m.value), a.source(x), a.reg(y), out)
		}
	}, m.value, x, y)
}
