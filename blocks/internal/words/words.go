// Package words lists every word that could have been sent, with the point where a receiver expects it.
// Searching detectors and union bounds both run over this list.
package words

import (
	"fmt"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// maxVectorBits bounds the symbol vectors of one candidate, which are all held at once.
const maxVectorBits = 16

// List numbers the words by candidate, and within one by the labels of their symbols.
type List struct {
	Count   int // all words
	Vectors int // symbol vectors for each candidate

	gains    *signal.Gains
	format   signal.Format
	symbols  vec.Complex // [stream][vector]
	energies vec.Real    // [stream][vector]
}

// New checks that the gains fit the signal, and that a word has at most maxBits.
func New(s *graph.Setup, received *signal.Samples, gains *signal.Gains, maxBits int) (*List, error) {
	if err := gains.CheckAgainst(received); err != nil {
		return nil, err
	}
	f := received.Format
	if f.Bits() > maxBits || f.SymbolBits() > maxVectorBits {
		return nil, graph.BadParam(culprit(f), "%d symbols of %v with %d indices make 2^%d words: too many to go through "+
			"(the limit is 2^%d, with 2^%d for one index); use a smaller modulation, fewer antennas or another detector",
			f.Streams, f.Modulation, f.Indices, f.Bits(), maxBits, min(maxBits, maxVectorBits))
	}
	l := &List{Count: 1 << f.Bits(), Vectors: 1 << f.Bits() / gains.Candidates, gains: gains, format: f}
	l.symbols, l.energies = vec.NewComplex(s, gains.Streams*l.Vectors), vec.NewReal(s, gains.Streams*l.Vectors)
	points := f.Modulation.Points()
	if gains.Keyed {
		points = []complex64{1}
	}
	for stream := range gains.Streams {
		shift := (gains.Streams - 1 - stream) * f.Modulation.Bits()
		for vector := range l.Vectors {
			l.symbols.Row(stream*l.Vectors + vector).Fill(points[vector>>shift%len(points)])
		}
	}
	vec.Abs2(l.energies, l.symbols)
	return l, nil
}

func culprit(f signal.Format) string {
	switch {
	case f.Streams > 1 && f.Modulation.Bits() <= 2:
		return "streams"
	case f.IndexBits() > f.SymbolBits():
		return "indices"
	}
	return "modulation"
}

// NeedOwnBranches checks that each candidate has a branch of its own, and one slot.
func (l *List) NeedOwnBranches() error {
	if g := l.gains; g.Branches != g.Candidates || g.Slots != 1 {
		return fmt.Errorf("it needs one slot and a branch for each codeword, as combiner.analog gives, "+
			"but has %d slots, %d branches and %d codewords", g.Slots, g.Branches, g.Candidates)
	}
	return nil
}

// Label returns a word's bits: its symbols', then its index's.
func (l *List) Label(word int) uint32 {
	if l.gains.Keyed {
		return l.gains.Labels[word]
	}
	return uint32(word%l.Vectors)<<l.format.IndexBits() | l.gains.Labels[word/l.Vectors]
}

// Points fills dst with the noiseless samples on one branch in one slot, for the words of as many
// candidates as it holds, from the first one on.
func (l *List) Points(dst vec.Complex, branch, slot, first int) {
	candidates := dst.Rows() / l.Vectors
	for stream := range l.gains.Streams {
		gains, symbols := l.gains.Of(branch, stream, slot).Slice(first, candidates), l.symbols.Slice(stream*l.Vectors, l.Vectors)
		if l.Vectors == 1 && l.gains.Streams == 1 {
			dst.CopyFrom(gains) // a plain carrier
			return
		}
		for c := range candidates {
			if points := dst.Slice(c*l.Vectors, l.Vectors); stream == 0 {
				vec.Mul(points, symbols, gains.Row(c))
			} else {
				vec.MulAdd(points, symbols, gains.Row(c), points)
			}
		}
	}
}

// Variances is like Points for the variance round each point: the noise, plus what the spread of the gains adds.
func (l *List) Variances(dst, spread vec.Real, noise float32, branch, slot, first int) {
	dst.Fill(noise)
	for stream := range l.gains.Streams {
		for c := range dst.Rows() / l.Vectors {
			variances := dst.Slice(c*l.Vectors, l.Vectors)
			vec.ProductAdd(variances, l.energies.Slice(stream*l.Vectors, l.Vectors), spread.Row(l.gains.Row(branch, stream, slot)+first+c), variances)
		}
	}
}
