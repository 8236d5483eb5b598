package hw

import "fmt"

// Encoding is how a pattern's bits are written on the wire.
type Encoding string

// The encodings.
const (
	HexEncoding   Encoding = "hex"   // four bits a character
	BitsEncoding  Encoding = "bits"  // the characters 0 and 1
	Base4Encoding Encoding = "base4" // the characters 0 to 3
	BytesEncoding Encoding = "bytes" // eight bits packed in a byte
)

var bitsPerCharacter = map[Encoding]int{HexEncoding: 4, BitsEncoding: 1, Base4Encoding: 2, BytesEncoding: 8}

// Check reports an encoding that does not exist.
func (e Encoding) Check() error {
	if bitsPerCharacter[e] == 0 {
		return fmt.Errorf("unknown encoding %.40q: use hex, bits, base4 or bytes", string(e))
	}
	return nil
}

// Characters returns how many characters carry a number of bits. The encoding must exist.
func (e Encoding) Characters(bits int) int {
	return (bits + bitsPerCharacter[e] - 1) / bitsPerCharacter[e]
}

// ControlLink is the serial line that carries patterns to a surface. The host waits for each reply, so
// nothing overlaps.
type ControlLink struct {
	Baud          float64 // bits a second; infinite for an ideal wire
	CharacterBits int     // on the wire, with start, parity and stop bits: 10 for 8N1
	Encoding      Encoding
	PrefixBytes   int
	SuffixBytes   int
	ReplyBytes    int

	LatencySeconds  float64 // of the host and its USB bridge, for each update
	SettlingSeconds float64 // from the end of a command until the elements hold their states
}

// OpenSourceRISLink returns the link of the OpenSourceRIS board, with no USB latency.
func OpenSourceRISLink() ControlLink {
	return ControlLink{
		Baud: 115200, CharacterBits: 10, Encoding: HexEncoding,
		PrefixBytes: len("!0x"), SuffixBytes: len("\n"), ReplyBytes: len("#OK\n"),
		SettlingSeconds: 66e-6,
	}
}

// WireSeconds returns how long a number of characters take.
func (l ControlLink) WireSeconds(characters int) float64 {
	return float64(characters) * float64(l.CharacterBits) / l.Baud
}

// UpdateSeconds returns the time from one pattern to the next.
func (l ControlLink) UpdateSeconds(elements, bitsPerElement int) float64 {
	characters := l.PrefixBytes + l.Encoding.Characters(elements*bitsPerElement) + l.SuffixBytes + l.ReplyBytes
	return l.WireSeconds(characters) + l.LatencySeconds + l.SettlingSeconds
}
