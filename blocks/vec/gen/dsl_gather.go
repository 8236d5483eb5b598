package main

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/x86"
)

// Gather reads, in each lane, the row of an Int plane or the element of a []uint32 that lies index past the cursor.
// The index must be in range.
func (c Cursor) Gather(index I) I {
	k := c.k
	k.param(c.p.name, "Int", "[]uint32")
	golang := c.address("uint32", 0, fmt.Sprintf("+int($0)*%sStride", c.p.name))
	if c.p.isPlane() && k.Level != Portable {
		stride := k.ShiftRightSigned(I{k.scalar(c.p.name+"Stride", true)}, 2)
		index = k.AddInt(k.MulInt(index, stride), k.laneNumber())
	}
	return I{k.compute(golang, func(a *assembler, out vector) {
		from := operand.Mem{Base: a.pointer(c), Index: a.reg(index.value), Scale: 4}
		if c.p.isPlane() {
			from.Base = a.regs.GP64()
			a.op(x86.LEAQ, a.address(c, 0), from.Base)
		}
		a.move(k.Word(0).value, out)
		if k.Level == AVX512 {
			all := a.regs.K()
			a.op(x86.VPCMPEQD, out, out, all)
			a.op(x86.VPGATHERDD, from, all, out)
		} else {
			a.op(x86.VPGATHERDD, a.reg(k.Word(1<<32-1).value), from, out)
		}
	}, index.value)}
}

func (k *Kernel) laneNumber() I {
	return I{k.compute("", func(a *assembler, out vector) {
		a.op(x86.VMOVUPS, a.pool.words(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), out)
	})}
}

// Pick is Gather for an index below size, a power of two, in a []uint32 of at least max(size, 16) elements. It
// permutes registers, which is much faster while there are few of them.
func (c Cursor) Pick(index I, size int) I {
	if c.k.Level == Portable {
		return c.Gather(index)
	}
	return c.pick(index, 0, size)
}

func (c Cursor) pick(index I, first, size int) I {
	k := c.k
	if k.Level == AVX2 && size > 8 || size > 32 {
		half := size / 2
		low, high := c.pick(index, first, half), c.pick(index, first+half, half)
		return k.SelectInt(k.HasBit(index, bits.TrailingZeros(uint(half))), high, low)
	}
	return I{k.compute("", func(a *assembler, out vector) {
		from := operand.Mem{Base: a.pointer(c), Disp: 4 * first}
		if size <= 16 {
			a.op(x86.VPERMD, from, a.reg(index.value), out)
			return
		}
		a.op(x86.VMOVUPS, from, out)
		a.op(x86.VPERMT2D, from.Offset(64), a.reg(index.value), out)
	}, index.value)}
}
