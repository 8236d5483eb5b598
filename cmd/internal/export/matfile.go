package export

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"unicode"
)

// Data types and array classes of the MAT-file format, level 5.
const (
	miInt8, miInt32, miUint32, miDouble, miMatrix, miUTF16 = 1, 5, 6, 9, 14, 17
	mxCell, mxStruct, mxChar, mxDouble                     = 1, 2, 4, 6

	fieldNameBytes = 64
)

// array is a MATLAB array that has no name yet.
type array struct {
	class, rows, columns int
	content              []byte
}

func matHeader() []byte {
	// Text, an unused offset, the version, and the mark of a little-endian file.
	return fmt.Appendf(nil, "%-116s%s\x00\x01IM", "MATLAB 5.0 MAT-file, written by risflow", make([]byte, 8))
}

func (a array) encode(name string) []byte {
	return element(miMatrix, slices.Concat(
		element(miUint32, words(a.class, 0)), element(miInt32, words(a.rows, a.columns)), element(miInt8, []byte(name)), a.content))
}

// element tags data with its type and length, and pads it to eight bytes.
func element(dataType int, data []byte) []byte {
	return slices.Concat(words(dataType, len(data)), data, make([]byte, -len(data)&7))
}

func words(values ...int) []byte {
	var data []byte
	for _, v := range values {
		data = binary.LittleEndian.AppendUint32(data, uint32(v))
	}
	return data
}

func numbers(values ...float64) array {
	var data []byte
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return array{mxDouble, len(values), 1, element(miDouble, data)}
}

// text replaces characters beyond 16 bits, whose length MATLAB and SciPy count differently.
func text(s string) array {
	var data []byte
	for _, r := range s {
		if r > math.MaxUint16 {
			r = unicode.ReplacementChar
		}
		data = binary.LittleEndian.AppendUint16(data, uint16(r))
	}
	return array{mxChar, min(len(data), 1), len(data) / 2, element(miUTF16, data)}
}

func cells(items []array) array {
	return array{mxCell, len(items), 1, unnamed(items)}
}

// structs is a row of structs, each given as its fields' values.
func structs(fields []string, elements ...[]array) array {
	names := make([]byte, len(fields)*fieldNameBytes)
	for i, field := range fields {
		copy(names[i*fieldNameBytes:], field)
	}
	nameLength := words(4<<16|miInt32, fieldNameBytes) // readers expect this one in the short form of element
	return array{mxStruct, 1, len(elements), slices.Concat(nameLength, element(miInt8, names), unnamed(slices.Concat(elements...)))}
}

func unnamed(items []array) []byte {
	var data []byte
	for _, item := range items {
		data = append(data, item.encode("")...)
	}
	return data
}
