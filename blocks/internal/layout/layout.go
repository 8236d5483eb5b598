// Package layout defines the burst that transmitter and receiver agree on:
//
//	preamble | header | payload, with a pilot after every few symbols and at the end | guard
//
// Every symbol but those of the guard has unit mean energy.
package layout

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"

	"github.com/risflow/risflow/blocks/signal"
)

const (
	// Preamble is the number of BPSK symbols by which a burst is found.
	Preamble = 128
	// Head is the number of symbols in preamble and header.
	Head = Preamble + headerWords*wordSymbols
	// MaxNumber is the largest number that a header holds.
	MaxNumber = math.MaxUint32
	// PulseSpan is the length of a root-raised-cosine pulse, in pulse periods.
	PulseSpan = 12

	// Each four bits of the header choose one of 16 orthogonal words, which can be told apart with no carrier phase.
	headerWords = 16
	wordBits    = 4
	wordSymbols = 1 << wordBits
)

// Format is one size of burst.
type Format struct {
	signal.BurstLayout
	// Drift is by how many symbols the end of a burst may be early or late.
	Drift int

	spacing  int
	training []complex128 // the known symbols of a burst whose header is all zeros
}

// New lays out a burst with a pilot after each spacing payload symbols.
func New(payload, spacing int) *Format {
	f := &Format{spacing: spacing}
	f.Head, f.Symbols = Head, Head
	for i := range payload {
		f.Payload = append(f.Payload, f.Symbols)
		f.Symbols++
		if (i+1)%spacing == 0 || i == payload-1 {
			f.Pilots = append(f.Pilots, f.Symbols)
			f.Symbols++
		}
	}
	// The guard holds the tails of both filters and the drift, so that a burst can be received without the next.
	f.Drift = 4 + f.Symbols/4096
	f.Guard = PulseSpan + 16 + f.Drift

	f.training = make([]complex128, f.Symbols)
	sequence := prbs(0x2f35)
	for i := range Preamble {
		f.training[i] = complex(sequence.sign(), 0)
	}
	for i := Preamble; i < Head; i++ {
		f.training[i] = sequence.qpsk()
	}
	for _, i := range f.Pilots {
		f.training[i] = sequence.qpsk()
	}
	return f
}

// prbs is the state of the shift register x^15 + x^14 + 1.
type prbs uint16

func (p *prbs) sign() float64 {
	bit := (*p>>14 ^ *p>>13) & 1
	*p = *p<<1 | bit
	return 1 - 2*float64(bit)
}

func (p *prbs) qpsk() complex128 { return complex(p.sign(), p.sign()) / math.Sqrt2 }

// header returns a number and its check. The check covers the sizes too, so bursts of another format are not taken.
func (f *Format) header(number uint32) uint64 {
	var text [12]byte
	binary.BigEndian.PutUint32(text[0:], number)
	binary.BigEndian.PutUint32(text[4:], uint32(len(f.Payload)))
	binary.BigEndian.PutUint32(text[8:], uint32(f.spacing))
	// By table: crc32.Checksum would move text to the heap.
	check := ^uint32(0)
	for _, b := range text {
		check = crc32.IEEETable[byte(check)^b] ^ check>>8
	}
	return uint64(number)<<32 | uint64(^check)
}

// Known writes the symbols of a burst, with zeros for the payload.
func (f *Format) Known(symbols []complex128, number uint32) {
	copy(symbols, f.training)
	header := f.header(number)
	for i := range headerWords * wordSymbols {
		word := header >> (64 - wordBits*(1+i/wordSymbols)) % wordSymbols
		if bits.OnesCount64(word&uint64(i))%2 == 1 {
			symbols[Preamble+i] = -symbols[Preamble+i]
		}
	}
}

// PreambleSigns returns the symbols of the preamble.
func (f *Format) PreambleSigns() []float32 {
	signs := make([]float32, Preamble)
	for i := range signs {
		signs[i] = float32(real(f.training[i]))
	}
	return signs
}

// Number decodes the first Head symbols of a burst, whatever their gain and phase.
func (f *Format) Number(head []complex128) (number uint32, valid bool) {
	var header uint64
	for start := Preamble; start < Head; start += wordSymbols {
		var match [wordSymbols]complex128
		for i := range match {
			sent := f.training[start+i]
			match[i] = head[start+i] * complex(real(sent), -imag(sent))
		}
		// A Walsh-Hadamard transform correlates with all words at once.
		for step := 1; step < wordSymbols; step *= 2 {
			for i := range match {
				if i&step == 0 {
					match[i], match[i+step] = match[i]+match[i+step], match[i]-match[i+step]
				}
			}
		}
		best, most := 0, 0.0
		for word, m := range match {
			if power := real(m)*real(m) + imag(m)*imag(m); power > most {
				best, most = word, power
			}
		}
		header = header<<wordBits | uint64(best)
	}
	number = uint32(header >> 32)
	return number, header == f.header(number)
}
