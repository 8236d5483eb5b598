package main

import (
	"slices"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

// aesRounds is as in ARS-7 (Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3", 2011).
const aesRounds = 7

// A counter is the input of AES for the current lanes. One block of 128 bits serves four trials: its low half is
// the trial number over four, its high half the draw number. Its methods do nothing on nil.
type counter struct {
	a         *assembler
	row, next reg.VecVirtual
	keys      [aesRounds + 1]operand.Op
}

// newCounter serves a kernel with the parameters (keys *roundKeys, quad, draw uint64).
func newCounter(a *assembler) *counter {
	if !slices.ContainsFunc(a.k.fn.params, func(p *param) bool { return p.typ == "*roundKeys" }) {
		return nil
	}
	c := &counter{a: a}
	c.row, c.next = c.newBlocks(), c.newBlocks()
	keys := a.load("keys")
	for i := range c.keys {
		c.keys[i] = operand.Mem{Base: keys, Disp: 16 * i}
	}
	first := a.regs.GP64() // quad and draw lie side by side
	a.op(x86.LEAQ, a.arg("quad"), first)
	if a.k.Level == AVX2 {
		a.op(x86.VMOVUPS, operand.Mem{Base: first}, c.row)
		return c
	}
	for i, key := range c.keys {
		c.keys[i] = c.newBlocks()
		a.op(x86.VBROADCASTI32X4, key, c.keys[i])
	}
	a.op(x86.VBROADCASTI32X4, operand.Mem{Base: first}, c.row)
	a.op(x86.VPADDQ, a.pool.words(0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0), c.row, c.row)
	return c
}

// newBlocks is a register for AES: without VAES it holds only one block.
func (c *counter) newBlocks() reg.VecVirtual {
	if c.a.k.Level == AVX512 {
		return c.a.regs.ZMM()
	}
	return c.a.regs.XMM()
}

// add sets to = from + (quads, draws) in each block. The last bit of word lands in the top bit of the draw number.
func (c *counter) add(to, from reg.Register, quads, draws, word int) {
	block := []uint32{uint32(quads), 0, uint32(draws), uint32(word) << 31}
	c.a.op(x86.VPADDQ, c.a.pool.words(slices.Repeat(block, 4)...), from, to)
}

func (c *counter) startRow() {
	if c != nil {
		c.a.op(x86.VMOVAPS, c.row, c.next)
		c.add(c.row, c.row, 0, 1, 0)
	}
}

func (c *counter) advance(vectors int) {
	if c != nil {
		c.add(c.next, c.next, vectors*c.a.size()/16, 0, 0)
	}
}

// encrypt gives the random bits of the block that lies some quads past the current one.
func (c *counter) encrypt(out reg.Register, quads, word int) {
	from := reg.Register(c.next)
	if quads != 0 || word != 0 {
		c.add(out, from, quads, 0, word)
		from = out
	}
	c.a.op(x86.VXORPS, c.keys[0], from, out)
	for _, key := range c.keys[1:aesRounds] {
		c.a.op(x86.VAESENC, key, out, out)
	}
	c.a.op(x86.VAESENCLAST, c.keys[aesRounds], out, out)
}

// random is the first (0) or second (1) random word of the lane's trial and the row's draw.
func (k *Kernel) random(word int) I {
	k.ByHand()
	return I{k.compute("", func(a *assembler, out vector) {
		if k.Level == AVX512 {
			a.counter.encrypt(out, 4*a.turn, word)
			return
		}
		low, high := a.regs.XMM(), a.regs.XMM()
		a.counter.encrypt(low, 2*a.turn, word)
		a.counter.encrypt(high, 2*a.turn+1, word)
		a.op(x86.VINSERTI128, operand.U8(1), high, low.AsY(), out)
		// Only the low half is read. Avo would take the rest to be live since the function began.
		a.out.Nodes[len(a.out.Nodes)-1].(*ir.Instruction).Inputs = []operand.Op{high, low}
	})}
}
