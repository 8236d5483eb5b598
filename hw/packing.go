package hw

import (
	"errors"
	"fmt"
	"strconv"
)

// Packing turns a pattern into the characters of a command. Zero bits fill the last character.
type Packing struct {
	Encoding Encoding
	Bits     int  // of an element
	LowFirst bool // fill each character from its lowest bit, and start with each state's lowest
}

// shift returns where bit i of the stream lies in its word of the given width.
func (k Packing) shift(i, width int) int {
	if k.LowFirst {
		return i % width
	}
	return width - 1 - i%width
}

// Encode returns the characters of a pattern.
func (k Packing) Encode(p Pattern) []byte {
	width := bitsPerCharacter[k.Encoding]
	out := make([]byte, k.Encoding.Characters(len(p)*k.Bits))
	for i := range len(p) * k.Bits {
		out[i/width] |= p[i/k.Bits] >> k.shift(i, k.Bits) & 1 << k.shift(i, width)
	}
	if k.Encoding != BytesEncoding {
		for i, digit := range out {
			out[i] = "0123456789ABCDEF"[digit]
		}
	}
	return out
}

// Decode undoes Encode for a number of elements.
func (k Packing) Decode(characters []byte, elements int) (Pattern, error) {
	width, bits := bitsPerCharacter[k.Encoding], elements*k.Bits
	if want := k.Encoding.Characters(bits); len(characters) != want {
		return nil, fmt.Errorf("a pattern of %d %d-bit elements has %d %s digits, not %d", elements, k.Bits, want, k.Encoding, len(characters))
	}
	p := make(Pattern, elements)
	for c, value := range characters {
		if k.Encoding != BytesEncoding {
			digit, err := strconv.ParseUint(string(characters[c:c+1]), 1<<width, 8)
			if err != nil {
				return nil, fmt.Errorf("digit %d of the pattern, %q, is not a %s digit", c+1, characters[c:c+1], k.Encoding)
			}
			value = byte(digit)
		}
		for i := c * width; i < (c+1)*width; i++ {
			bit := value >> k.shift(i, width) & 1
			if i < bits {
				p[i/k.Bits] |= bit << k.shift(i, k.Bits)
			} else if bit != 0 {
				return nil, errors.New("the pattern sets bits past its last element")
			}
		}
	}
	return p, nil
}
