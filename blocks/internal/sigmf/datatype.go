// Package sigmf reads and writes recordings of complex samples: SigMF 1.2 and raw files.
package sigmf

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Datatype is the way that samples are stored: I then Q, each a number of one kind and size.
// Integers have full scale 1.
type Datatype struct {
	name      string
	kind      byte // f, i or u
	width     int  // bytes in I, and in Q
	bigEndian bool
}

// CF32 is what GNU Radio calls complex.
var CF32 = Datatype{name: "cf32_le", kind: 'f', width: 4}

var datatypeName = regexp.MustCompile(`^([cr])(?:(f32|f64|[iu]32|[iu]16)_([lb])e|([iu]8)(?:_[lb]e)?)$`)

// ParseDatatype reads a SigMF name of a complex type, such as ci16_le.
func ParseDatatype(name string) (Datatype, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	parts := datatypeName.FindStringSubmatch(name)
	if parts == nil {
		return Datatype{}, fmt.Errorf("unknown sample type %.40q: known are ci8, cu8, and cf32, cf64, ci16, cu16, ci32 or cu32 with _le or _be", name)
	}
	if parts[1] == "r" {
		return Datatype{}, fmt.Errorf("sample type %q is real, and complex (IQ) samples are needed", name)
	}
	number := parts[2] + parts[4]
	bits, err := strconv.Atoi(number[1:])
	if bits == 8 {
		name = "c" + number
	}
	return Datatype{name: name, kind: number[0], width: bits / 8, bigEndian: parts[3] == "b"}, err
}

func (d Datatype) String() string { return d.name }

// Size returns the bytes in one sample.
func (d Datatype) Size() int { return 2 * d.width }

// Decode fills re and im from the first len(re) samples of data.
func (d Datatype) Decode(re, im []float32, data []byte) {
	im = im[:len(re)]
	if d == CF32 {
		for i := range re {
			pair := binary.LittleEndian.Uint64(data[8*i : 8*i+8])
			re[i], im[i] = math.Float32frombits(uint32(pair)), math.Float32frombits(uint32(pair>>32))
		}
		return
	}
	for i := range re {
		re[i], im[i] = d.number(data[2*i*d.width:]), d.number(data[(2*i+1)*d.width:])
	}
}

func (d Datatype) number(data []byte) float32 {
	var word uint64 // with the number in its top bytes
	for i, b := range data[:d.width] {
		word |= uint64(b) << d.shift(i)
	}
	switch {
	case d.kind == 'i':
		return float32(int64(word)) * 0x1p-63
	case d.kind == 'u':
		// Zero lies between the two middle codes, as on an RTL-SDR: at 127.5 for a byte.
		return float32(int64(word^1<<63|1<<(63-8*d.width))) * 0x1p-63
	case d.width == 4:
		return math.Float32frombits(uint32(word >> 32))
	}
	return float32(math.Float64frombits(word))
}

// shift returns where a number's i-th byte lies in a word that has the number in its top bytes.
func (d Datatype) shift(i int) int {
	if d.bigEndian {
		return 56 - 8*i
	}
	return 64 - 8*(d.width-i)
}

// Encode stores samples in data, and returns how many numbers were beyond full scale and clipped.
func (d Datatype) Encode(data []byte, re, im []float32) (clipped int) {
	if d == CF32 {
		for i := range re {
			binary.LittleEndian.PutUint64(data[8*i:], uint64(math.Float32bits(re[i]))|uint64(math.Float32bits(im[i]))<<32)
		}
		return 0
	}
	for i := range re {
		for part, x := range [2]float32{re[i], im[i]} {
			if d.kind != 'f' && (x < -1 || x > 1) {
				clipped++
			}
			word := d.word(float64(x))
			for j := range d.width {
				data[(2*i+part)*d.width+j] = byte(word >> d.shift(j))
			}
		}
	}
	return clipped
}

// word is the inverse of number.
func (d Datatype) word(x float64) uint64 {
	if d.kind == 'f' && d.width == 4 {
		return uint64(math.Float32bits(float32(x))) << 32
	}
	if d.kind == 'f' {
		return math.Float64bits(x)
	}
	full := float64(int64(1) << (8*d.width - 1))
	code, flip := math.Round(x*full), uint64(0)
	if d.kind == 'u' {
		code, flip = math.Floor(x*full), 1<<63
	}
	return uint64(int64(min(max(code, -full), full-1)))<<(64-8*d.width) ^ flip
}
