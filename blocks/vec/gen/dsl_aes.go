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

// firstKeys is where, after the round keys, the first one comes again four times, with the bits flipped that tell
// the blocks of one pass apart: see roundKeys in package vec.
const firstKeys = aesRounds + 1

// A counter is the input of AES for the current lanes. One block of 128 bits serves four trials: its low half is
// the trial number over four, its high half the draw number.
type counter struct {
	a         *assembler
	row, next reg.VecVirtual
	left      reg.Register // bytes to the end of the row
	keys      reg.Register
	held      map[int]vector // the keys, if there are registers enough
}

// newCounter serves a kernel with the parameters (keys *roundKeys, quad, draw uint64).
func newCounter(a *assembler) *counter {
	c := &counter{a: a, left: a.regs.GP64(), keys: a.load("keys"), held: map[int]vector{}}
	c.row, c.next = c.newBlocks(), c.newBlocks()
	first := a.regs.GP64()
	a.op(x86.LEAQ, a.arg("quad"), first) // quad and draw lie side by side
	if a.k.Level == AVX2 {
		a.op(x86.VMOVUPS, operand.Mem{Base: first}, c.row)
	} else {
		for _, i := range []int{1, 2, 3, 4, 5, 6, 7, firstKeys, firstKeys + 2} {
			key := c.newBlocks()
			a.op(x86.VBROADCASTI32X4, c.key(i), key)
			c.held[i] = key
		}
		a.op(x86.VBROADCASTI32X4, operand.Mem{Base: first}, c.row)
		a.op(x86.VPADDQ, a.pool.words(0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0), c.row, c.row)
	}
	c.startRow()
	return c
}

func (c *counter) key(i int) operand.Op {
	if held, ok := c.held[i]; ok {
		return held
	}
	return operand.Mem{Base: c.keys, Disp: 16 * i}
}

// newBlocks is a register for AES: without VAES it holds only one block.
func (c *counter) newBlocks() reg.VecVirtual {
	if c.a.k.Level == AVX512 {
		return c.a.regs.ZMM()
	}
	return c.a.regs.XMM()
}

// add moves each block of a register on.
func (c *counter) add(blocks reg.Register, quads, draws int) {
	c.a.op(x86.VPADDQ, c.a.pool.words(slices.Repeat([]uint32{uint32(quads), 0, uint32(draws), 0}, 4)...), blocks, blocks)
}

func (c *counter) startRow() {
	c.a.op(x86.VMOVAPS, c.row, c.next)
	c.a.op(x86.MOVQ, c.a.arg("width"), c.left)
}

// advance moves to the next vector of lanes. The counter keeps its own place, since it runs ahead of the output.
func (c *counter) advance() {
	a, sameRow := c.a, c.a.newLabel("drawn")
	c.add(c.next, a.size()/16, 0)
	a.op(x86.SUBQ, operand.U8(a.size()), c.left)
	a.op(x86.JNZ, operand.LabelRef(sameRow))
	c.add(c.row, 0, 1)
	c.startRow()
	a.label(sameRow)
}

// encrypt fills one or two vectors with random words. All blocks go through a round together, so that a key in
// memory is read once.
func (c *counter) encrypt(words []vector) {
	a := c.a
	var blocks []reg.VecVirtual
	for word := range words {
		for quad := range a.k.either(1, 2).(int) {
			blocks = append(blocks, c.newBlocks())
			a.op(x86.VXORPS, c.key(firstKeys+2*word+quad), c.next, blocks[len(blocks)-1])
		}
	}
	for round := 1; round <= aesRounds; round++ {
		key, instruction := c.key(round), x86.VAESENC
		if round == aesRounds {
			instruction = x86.VAESENCLAST
		}
		if inMemory, ok := key.(operand.Mem); ok {
			key = c.newBlocks()
			a.op(x86.VMOVUPS, inMemory, key)
		}
		for _, block := range blocks {
			a.op(instruction, key, block, block)
		}
	}
	for word, out := range words {
		if a.k.Level == AVX512 {
			a.op(x86.VMOVAPS, blocks[word], out)
			continue
		}
		low, high := blocks[2*word], blocks[2*word+1]
		a.op(x86.VINSERTI128, operand.U8(1), high, low.AsY(), out)
		// Only the low half is read. Avo would take the rest to be live since the function began.
		a.out.Nodes[len(a.out.Nodes)-1].(*ir.Instruction).Inputs = []operand.Op{high, low}
	}
}

// random gives one or two random words for the lane's trial and the row's draw, as the first stage of a pipeline.
func (k *Kernel) random(count int) (words []I) {
	k.ByHand()
	var values []*value
	for i := range count {
		values = append(values, k.compute("", func(*assembler, vector) {}))
		words = append(words, I{values[i]})
	}
	k.effect("", func(a *assembler) {
		var outs []vector
		for _, v := range values {
			outs = append(outs, a.reg(v))
		}
		a.counter.encrypt(outs)
	})
	k.nextStage()
	return words
}
