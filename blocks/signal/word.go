package signal

import "github.com/risflow/risflow/blocks/vec"

// Format is what both ends have agreed about a word: its symbol bits, stream by stream, and then
// its index bits. It holds no data, so a receiver may see it.
type Format struct {
	Modulation Modulation
	Streams    int // symbols in a word, at least 1
	Indices    int // values of the index, a power of two; 1 if there is none
	Uses       int // words in a trial
}

// SymbolBits returns the bits that a word's symbols carry together.
func (f Format) SymbolBits() int { return f.Streams * f.Modulation.Bits() }

// IndexBits returns the bits that a word's index carries.
func (f Format) IndexBits() int { return log2(f.Indices) }

// Bits returns the length of a word.
func (f Format) Bits() int { return f.SymbolBits() + f.IndexBits() }

// Word is what the transmitter means to send in each use of the channel.
type Word struct {
	Format
	Labels  vec.Int     // [stream][use] each symbol's bits
	Symbols vec.Complex // [stream][use] their points; the streams share a mean energy of 1
	Index   vec.Int     // [use] the index bits
}
