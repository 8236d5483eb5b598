package signal

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// This file is for blocks that have a Trial method: it shows the wires one trial at a time, as ordinary
// numbers. Every slice that it returns is a copy from the trial's Scratch, which the block may change.

// Read returns one trial's values of any plane.
func Read(t *graph.Trial, plane vec.Complex) []complex128 {
	values := t.Scratch(plane.Rows())
	for row := range values {
		values[row] = complex128(plane.At(row, t.Lane))
	}
	return values
}

// Write sets one trial's values of any plane of an output.
func Write(t *graph.Trial, plane vec.Complex, values []complex128) {
	if len(values) != plane.Rows() {
		panic(fmt.Sprintf("%d values were given where the wire holds %d", len(values), plane.Rows()))
	}
	for row, value := range values {
		plane.Set(row, t.Lane, complex64(value))
	}
}

// Normal draws from CN(0, variance), with the trial's own random numbers.
func Normal(t *graph.Trial, variance float64) complex128 {
	deviation := math.Sqrt(variance / 2)
	return complex(deviation*t.Rand.NormFloat64(), deviation*t.Rand.NormFloat64())
}

// Nearest returns the label of the point that is nearest to z.
func (m Modulation) Nearest(z complex128) int {
	if side := m.Side(); side > 0 {
		corner := real(m.Point(0))
		level := func(x float64) int { return int(math.Round((1 - min(max(x/corner, -1), 1)) / 2 * float64(side-1))) }
		return Gray(level(real(z)))*side + Gray(level(imag(z)))
	}
	return Gray(int(math.Round(cmplx.Phase(z)/(2*math.Pi)*float64(m.Order()))) & (m.Order() - 1))
}

// Read returns all samples of a trial, [branch][slot][use].
func (x *Samples) Read(t *graph.Trial) []complex128 { return Read(t, x.Values) }

// Write sets all samples of a trial.
func (x *Samples) Write(t *graph.Trial, samples []complex128) { Write(t, x.Values, samples) }

// ReadWord returns the samples of one of the trial's words, [branch][slot].
func (x *Samples) ReadWord(t *graph.Trial, use int) []complex128 { return Read(t, x.word(use)) }

// WriteWord sets the samples of one of the trial's words.
func (x *Samples) WriteWord(t *graph.Trial, use int, samples []complex128) {
	Write(t, x.word(use), samples)
}

func (x *Samples) word(use int) vec.Complex {
	checkIndex("use", use, x.Uses)
	return x.Values.Every(use, x.Uses, x.Branches*x.Slots)
}

// ReadCandidate returns one stream's gains under one codeword, [branch][slot].
func (g *Gains) ReadCandidate(t *graph.Trial, candidate, stream int) []complex128 {
	checkIndex("candidate", candidate, g.Candidates)
	checkIndex("stream", stream, g.Streams)
	gains := t.Scratch(g.Branches * g.Slots)
	for i := range gains {
		gains[i] = complex128(g.Values.At(g.Row(i/g.Slots, stream, i%g.Slots)+candidate, t.Lane))
	}
	return gains
}

// Expect returns the samples, [branch][slot], that a word would give with no noise. The word is its bits
// as a number: its symbols' labels, stream by stream, and then its index.
func (g *Gains) Expect(t *graph.Trial, f Format, word int) []complex128 {
	checkIndex("word", word, 1<<f.Bits())
	candidate := slices.Index(g.Labels, uint32(word%g.Candidates))
	sum := t.Scratch(g.Branches * g.Slots)
	for stream := range g.Streams {
		symbol := complex(1, 0)
		if !g.Keyed {
			symbol = f.Modulation.Point(word >> (f.Bits() - (stream+1)*f.Modulation.Bits()) % f.Modulation.Order())
		}
		for i, gain := range g.ReadCandidate(t, candidate, stream) {
			sum[i] += gain * symbol
		}
	}
	return sum
}

// ReadWord returns the bits of one of the trial's words as a number, as in [Gains.Expect].
func (b *Bits) ReadWord(t *graph.Trial, use int) (word int) {
	for i := range cmp.Or(b.Bits(), b.Needed) {
		word = word<<1 | int(b.Limbs[i/LimbBits].At(use, t.Lane)>>(LimbBits-1-i%LimbBits)&1)
	}
	return word
}

// Decide sets all bits of a word, given as in [Gains.Expect]. A longer word than an int holds is set in parts.
func (b *Bits) Decide(t *graph.Trial, use, word int) { b.set(t, use, 0, b.Bits(), word) }

// DecideSymbol sets the bits of one of a word's symbols.
func (b *Bits) DecideSymbol(t *graph.Trial, use, stream, label int) {
	checkIndex("stream", stream, b.Streams)
	b.set(t, use, stream*b.Modulation.Bits(), b.Modulation.Bits(), label)
}

// DecideIndex sets a word's index bits.
func (b *Bits) DecideIndex(t *graph.Trial, use, label int) {
	b.set(t, use, b.SymbolBits(), b.IndexBits(), label)
}

func (b *Bits) set(t *graph.Trial, use, offset, width, value int) {
	if value < 0 || value>>width != 0 {
		panic(fmt.Sprintf("the decision %d does not fit in %d bits", value, width))
	}
	for i := range width {
		limb, shift := b.Limbs[(offset+i)/LimbBits], LimbBits-1-(offset+i)%LimbBits
		bit := uint32(value >> (width - 1 - i) & 1)
		limb.Set(use, t.Lane, limb.At(use, t.Lane)&^(1<<shift)|bit<<shift)
	}
}

// ReadPath returns the cascade between two antennas: the path through each element.
func (c *Channel) ReadPath(t *graph.Trial, rx, tx int) []complex128 {
	if c.Cascade.Empty() {
		panic("the channel has no surface, or is a list of paths: for those, call its NeedCascade in Setup")
	}
	return Read(t, c.Cascade.Slice(c.pair(rx, tx)*c.Elements, c.Elements))
}

// WritePath sets the cascade between two antennas, of a channel from [NewChannel].
func (c *Channel) WritePath(t *graph.Trial, rx, tx int, paths []complex128) {
	Write(t, c.Cascade.Slice(c.pair(rx, tx)*c.Elements, c.Elements), paths)
}

// WriteHops sets Incident, [tx][element], Reflected, [rx][element], and the cascade that follows from them,
// of a channel from [NewHops] that has both.
func (c *Channel) WriteHops(t *graph.Trial, incident, reflected []complex128) {
	Write(t, c.Incident, incident)
	Write(t, c.Reflected, reflected)
	for row := range c.Cascade.Rows() {
		pair, element := row/c.Elements, row%c.Elements
		c.Cascade.Set(row, t.Lane, complex64(reflected[pair/c.Tx*c.Elements+element]*incident[pair%c.Tx*c.Elements+element]))
	}
}

// ReadDirect returns the direct path between two antennas, which is 0 if the channel has none.
func (c *Channel) ReadDirect(t *graph.Trial, rx, tx int) complex128 {
	if c.Direct.Empty() {
		return 0
	}
	return complex128(c.Direct.At(c.pair(rx, tx), t.Lane))
}

func (c *Channel) pair(rx, tx int) int {
	checkIndex("receive antenna", rx, c.Rx)
	checkIndex("transmit antenna", tx, c.Tx)
	return rx*c.Tx + tx
}

// ReadPattern returns each element's reflection coefficient in a codeword. Codewords of several slots
// go on at Size: slot s of codeword k is pattern s Size + k.
func (c *Codebook) ReadPattern(t *graph.Trial, codeword int) []complex128 {
	checkIndex("codeword", codeword, c.Patterns.Count)
	pattern := t.Scratch(c.Patterns.Elements)
	for i := range pattern {
		if coefficient := c.Patterns.Element(codeword, i); !coefficient.Empty() {
			pattern[i] = complex128(coefficient.At(0, t.Lane))
		}
	}
	return pattern
}

// WritePattern sets a codeword of a codebook from [NewCodebook].
func (c *Codebook) WritePattern(t *graph.Trial, codeword int, pattern []complex128) {
	checkIndex("codeword", codeword, c.Patterns.Count)
	Write(t, c.Patterns.Layer(codeword), pattern)
}

// Element returns the row that holds one element's coefficient in a pattern. It is empty where the element is off.
func (p *Patterns) Element(pattern, element int) vec.Complex {
	layer := p.Layer(p.LayerOf(pattern, element/(p.Elements/p.Groups)))
	if layer.Empty() {
		return layer
	}
	return layer.Row(element)
}

// checkIndex catches the slip that would otherwise quietly reach a neighbour's rows.
func checkIndex(what string, i, count int) {
	if i < 0 || i >= count {
		panic(fmt.Sprintf("there is no %s %d: they are numbered 0 to %d", what, i, count-1))
	}
}
