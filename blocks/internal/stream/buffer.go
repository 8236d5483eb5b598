// Package stream keeps the part of a sample stream that a block still needs from one frame to the next.
package stream

import (
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

// Buffer is a window on a stream. Before the first sample, the stream is taken to be silent.
type Buffer struct {
	window  *signal.Waveform
	lead    int
	started bool
}

// NewBuffer makes a buffer that starts with lead zeros, and can hold keep samples besides a piece of in.
// Its block becomes serial.
func NewBuffer(s *graph.Setup, in *signal.Waveform, lead, keep int) *Buffer {
	s.Serial()
	return &Buffer{window: signal.NewWaveform(s, in.Capacity+max(lead, keep)), lead: lead}
}

// Append adds the next piece, and reports whether it is the first.
func (b *Buffer) Append(in *signal.Waveform) (first bool) {
	w := b.window
	if first = !b.started; first {
		b.started, w.First = true, in.First-int64(b.lead)
		b.Pad(b.lead)
	}
	w.Re, w.Im = append(w.Re, in.Re...), append(w.Im, in.Im...)
	return first
}

// Pad adds zeros.
func (b *Buffer) Pad(n int) {
	w, had := b.window, b.window.Len()
	w.Begin(w.First, had+n)
	clear(w.Re[had:])
	clear(w.Im[had:])
}

// End returns the position after the last sample.
func (b *Buffer) End() int64 { return b.window.First + int64(b.window.Len()) }

// From returns the samples from a position on.
func (b *Buffer) From(position int64) (re, im []float32) {
	skip := position - b.window.First
	return b.window.Re[skip:], b.window.Im[skip:]
}

// Forget drops the samples before a position.
func (b *Buffer) Forget(position int64) {
	w := b.window
	position = min(position, b.End())
	re, im := b.From(position)
	copy(w.Re, re)
	w.Begin(position, copy(w.Im, im))
}
