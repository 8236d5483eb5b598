package signal

import (
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// LimbBits is the number of bits in one of a word's limbs.
const LimbBits = 32

// Bits holds words of bits, 32 to a limb, with the first bit at the top of the first limb.
//
// A source does not know how long a word is. It fills as many limbs as its readers have asked for
// with Need, and of its Format only Uses is set.
type Bits struct {
	Format
	Slots  int       // channel uses that each word took; set by a detector
	Needed int       // the longest word that has been asked for
	Limbs  []vec.Int // each [use]
}

// NewBits reserves the decisions on a received signal.
func NewBits(s *graph.Setup, received *Samples) *Bits {
	b := &Bits{Format: received.Format, Slots: received.WordSlots}
	b.Need(s, b.Bits())
	return b
}

// Like reserves bits of the same sizes.
func (b *Bits) Like(s *graph.Setup) *Bits {
	like := &Bits{Format: b.Format, Slots: b.Slots}
	like.Need(s, max(1, b.Needed))
	return like
}

// After gives a block that takes a signal and sets no output the decisions on that signal.
func (*Bits) After(s *graph.Setup, input any) *Bits {
	if received, ok := input.(*Samples); ok {
		return NewBits(s, received)
	}
	return nil
}

// Need asks, in Setup, for words of at least n bits.
func (b *Bits) Need(s *graph.Setup, n int) {
	b.Needed = max(b.Needed, n)
	for len(b.Limbs)*LimbBits < n {
		b.Limbs = append(b.Limbs, vec.NewInt(s, b.Uses))
	}
}

// Unpack cuts each word into labels, [stream][use], and an index, [use]. It leaves alone what has no bits.
func (b *Bits) Unpack(f Format, labels, index vec.Int) {
	if width := f.Modulation.Bits(); width > 0 {
		for stream := range f.Streams {
			b.read(labels.Slice(stream*f.Uses, f.Uses), stream*width, width)
		}
	}
	if f.Indices > 1 {
		b.read(index, f.SymbolBits(), f.IndexBits())
	}
}

// Pack is the inverse of Unpack, in the wire's own format.
func (b *Bits) Pack(labels, index vec.Int) {
	if width := b.Modulation.Bits(); width > 0 {
		for stream := range b.Streams {
			b.append(labels.Slice(stream*b.Uses, b.Uses), stream*width, width)
		}
	}
	if b.Indices > 1 {
		b.append(index, b.SymbolBits(), b.IndexBits())
	}
}

func (b *Bits) read(field vec.Int, offset, width int) {
	limb, spare := offset/LimbBits, LimbBits-offset%LimbBits-width
	if spare >= 0 {
		vec.BitField(field, b.Limbs[limb], spare, width)
		return
	}
	over := -spare
	vec.BitField(field, b.Limbs[limb+1], LimbBits-over, over)
	vec.Deposit(field, field, b.Limbs[limb], over)
	vec.BitField(field, field, 0, width)
}

// append writes the field that follows those written so far; the first field of a limb clears it.
func (b *Bits) append(field vec.Int, offset, width int) {
	limb, spare := b.Limbs[offset/LimbBits], LimbBits-offset%LimbBits-width
	switch {
	case offset%LimbBits == 0:
		vec.ShiftLeft(limb, field, spare)
	case spare >= 0:
		vec.Deposit(limb, limb, field, spare)
	default:
		over, next := -spare, b.Limbs[offset/LimbBits+1]
		vec.BitField(next, field, over, width-over)
		vec.Or(limb, limb, next)
		vec.ShiftLeft(next, field, LimbBits-over)
	}
}
