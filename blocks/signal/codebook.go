package signal

import (
	"fmt"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Codebook is the list of codewords from which each word chooses one.
type Codebook struct {
	Size     int // a power of two
	Slots    int
	Patterns *Patterns // [slot][codeword]
	Labels   []uint32  // the bits that choose each codeword

	// Keying is zero if a word's index chooses the codeword. Otherwise the surface is the modulator:
	// the word's symbols, of this modulation, choose it, and the transmitter sends a plain carrier.
	Keying Modulation

	// Weights, [tx][codeword], is the vector on which the one symbol is sent. If it is empty,
	// each stream has an antenna of its own.
	Weights vec.Complex
	// Combiners, [codeword][rx], are the beams with which the receiver listens, if it has any.
	Combiners vec.Complex
	// Targets is the receive antenna at which each codeword aims, if it aims at one.
	Targets []int
}

// NewCodebook reserves codewords of one plain pattern each, labelled in natural binary.
func NewCodebook(s *graph.Setup, size, elements int) *Codebook {
	return &Codebook{Size: size, Slots: 1, Patterns: NewPatterns(s, size, elements), Labels: NaturalLabels(size)}
}

// NaturalLabels gives codeword k the label k.
func NaturalLabels(size int) []uint32 {
	labels := make([]uint32, size)
	for k := range labels {
		labels[k] = uint32(k)
	}
	return labels
}

// GrayLabels gives codeword k the k-th Gray code.
func GrayLabels(size int) []uint32 {
	labels := make([]uint32, size)
	for k := range labels {
		labels[k] = uint32(Gray(k))
	}
	return labels
}

// Keyed reports that the symbols choose the codeword.
func (c *Codebook) Keyed() bool { return c.Keying != Modulation{} }

// Chooser finds the codeword that each word chooses.
type Chooser struct {
	word      *Word
	keyed     bool
	byLabel   vec.IntList
	codewords vec.Int
}

// NewChooser checks that the words fit the codebook.
func NewChooser(s *graph.Setup, book *Codebook, word *Word) (*Chooser, error) {
	switch {
	case book.Keyed() && (word.Modulation != book.Keying || word.Indices > 1 || 1<<word.SymbolBits() != book.Size):
		return nil, fmt.Errorf("the codebook is keyed by %d symbols of %v and no index, but a word has %d of %v and %d indices",
			log2(book.Size)/book.Keying.Bits(), book.Keying, word.Streams, word.Modulation, word.Indices)
	case !book.Keyed() && word.Indices != book.Size:
		return nil, fmt.Errorf("the codebook has %d codewords but the mapper has %d indices: connect the codebook to the mapper",
			book.Size, word.Indices)
	}
	byLabel := make([]uint32, book.Size)
	seen := map[uint32]bool{}
	for codeword, label := range book.Labels {
		if int(label) < book.Size {
			byLabel[label], seen[label] = uint32(codeword), true
		}
	}
	if len(seen) != book.Size || len(book.Labels) != book.Size {
		return nil, fmt.Errorf("the codebook's labels must be 0 to %d, each once", book.Size-1)
	}
	return &Chooser{word, book.Keyed(), vec.NewIntList(byLabel), vec.NewInt(s, word.Uses)}, nil
}

// Choose works out the codewords of this frame's words, [use].
func (c *Chooser) Choose() vec.Int {
	label, w := c.word.Index, c.word
	if c.keyed {
		label = w.Labels.Slice((w.Streams-1)*w.Uses, w.Uses)
		for later := 1; later < w.Streams; later++ {
			vec.Deposit(c.codewords, label, w.Labels.Slice((w.Streams-1-later)*w.Uses, w.Uses), later*w.Modulation.Bits())
			label = c.codewords
		}
	}
	vec.LookupInt(c.codewords, c.byLabel, label)
	return c.codewords
}
