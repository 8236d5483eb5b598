package arrayfile

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

// This file follows "MAT-File Format" (MathWorks), Level 5, which is what save -v6 and -v7 write:
// a header, then a tagged data element for each variable, which -v7 wraps in a zlib stream.

const (
	matHeaderBytes = 128
	tagBytes       = 8

	typeMatrix     = 14
	typeCompressed = 15

	classDouble = 6 // the numeric classes run from here to classUint64
	classUint64 = 15
	classOpaque = 17 // strings, tables and the like, which have no dimensions
	flagComplex = 0x800
)

// matNumbers lists the types that numbers are stored in. MATLAB picks the narrowest that loses nothing,
// whatever the array's class, and may pick different ones for the real and imaginary parts.
var matNumbers = map[uint32]storage{
	1: {kind: 'i', bytes: 1}, 2: {kind: 'u', bytes: 1}, 3: {kind: 'i', bytes: 2}, 4: {kind: 'u', bytes: 2},
	5: {kind: 'i', bytes: 4}, 6: {kind: 'u', bytes: 4}, 7: {kind: 'f', bytes: 4}, 9: {kind: 'f', bytes: 8},
	12: {kind: 'i', bytes: 8}, 13: {kind: 'u', bytes: 8},
}

var otherClasses = map[uint32]string{
	1: "a cell array", 2: "a struct (save -struct makes variables of its fields)", 4: "text",
	5: "a sparse matrix (full() converts it)",
}

// matByteOrder returns nil if head is no Level 5 header.
func matByteOrder(head []byte) binary.ByteOrder {
	switch {
	case len(head) < matHeaderBytes:
	case bytes.HasSuffix(head, []byte("\x00\x01IM")):
		return binary.LittleEndian
	case bytes.HasSuffix(head, []byte("\x01\x00MI")):
		return binary.BigEndian
	}
	return nil
}

// readMAT walks every variable, since a file that is cut after G must not pass for one without D.
func (f *File) readMAT(body *io.SectionReader, order binary.ByteOrder, wanted []string) error {
	place := "its first variable"
	for at, seen := int64(0), 0; at < body.Size(); seen++ {
		if seen == maxVariables {
			return fmt.Errorf("the file has more than %d variables, the limit", maxVariables)
		}
		v, length, err := openVariable(io.NewSectionReader(body, at, body.Size()-at), order)
		if err != nil {
			return fmt.Errorf("%s: %w", place, err)
		}
		if left := body.Size() - at; length > left {
			return fmt.Errorf("variable %s: %w: expected %d bytes, found %d", v.name, errCut, length, left)
		}
		if slices.Contains(wanted, v.name) {
			if f.Arrays[v.name], err = v.values(); err != nil {
				return fmt.Errorf("variable %s: %w", v.name, err)
			}
		}
		if v.name != "" { // MATLAB keeps the data of objects in a variable with no name
			f.Names, place = append(f.Names, v.name), "the variable after "+v.name
		}
		at += length
	}
	return nil
}

// variable is an array element, read as far as its name.
type variable struct {
	r     io.Reader
	order binary.ByteOrder
	room  int64 // the most bytes that r can give
	flags uint32
	shape []int
	name  string
}

// openVariable also returns the number of bytes that the variable says it takes in the file.
func openVariable(file *io.SectionReader, order binary.ByteOrder) (*variable, int64, error) {
	v := &variable{r: bufio.NewReader(file), order: order}
	kind, size, _, err := v.tag()
	if err != nil {
		return nil, 0, err
	}
	v.r, v.room = io.LimitReader(v.r, size), size
	if kind == typeCompressed {
		v.room *= maxDeflateRatio
		if v.r, err = zlib.NewReader(v.r); err == nil {
			kind, _, _, err = v.tag()
		}
	}
	if err == nil && kind != typeMatrix {
		err = errDamaged
	}
	if err == nil && size > 0 {
		err = v.readHead()
	}
	if err != nil && tagBytes+size > file.Size() {
		err = errCut
	}
	return v, tagBytes + size, explain(err)
}

// tag reads an element's type and size, and works out the padding after its data. An element
// of at most four bytes has both numbers in one word, and its data in the rest of the tag.
func (v *variable) tag() (kind uint32, size, padding int64, err error) {
	var word [4]byte
	if err := fill(v.r, word[:]); err != nil {
		return 0, 0, 0, err
	}
	kind = v.order.Uint32(word[:])
	if size = int64(kind >> 16); size > 4 {
		return 0, 0, 0, errDamaged
	} else if size > 0 {
		return kind & 0xffff, size, 4 - size, nil
	}
	err = fill(v.r, word[:])
	size = int64(v.order.Uint32(word[:]))
	return kind, size, -size & 7, err
}

// short reads a whole element that describes the array.
func (v *variable) short() ([]byte, error) {
	const longest = 4096
	_, size, padding, err := v.tag()
	if err != nil {
		return nil, err
	}
	if size > longest {
		return nil, errDamaged
	}
	data := make([]byte, size+padding)
	return data[:size], fill(v.r, data)
}

func (v *variable) readHead() error {
	flags, err := v.short()
	if err != nil {
		return err
	}
	if len(flags) < 4 {
		return errDamaged
	}
	if v.flags = v.order.Uint32(flags); v.class() != classOpaque {
		sizes, err := v.short()
		if err != nil {
			return err
		}
		for ; len(sizes) >= 4; sizes = sizes[4:] {
			v.shape = append(v.shape, int(int32(v.order.Uint32(sizes))))
		}
	}
	name, err := v.short()
	v.name = printable(string(name))
	return err
}

func (v *variable) class() uint32 { return v.flags & 0xff }

func (v *variable) values() (Array, error) {
	if v.class() < classDouble || v.class() > classUint64 {
		what, known := otherClasses[v.class()]
		if !known {
			what = "an object"
		}
		return Array{}, fmt.Errorf("expected an array of numbers, found %s", what)
	}
	n, err := count(v.shape)
	if err != nil {
		return Array{}, err
	}
	if int64(n) > v.room {
		return Array{}, fmt.Errorf("%w: it has no room for %s values", errDamaged, Describe(v.shape))
	}
	values := make([]complex128, n)
	err = v.part(n, func(i int, x float64) { values[i] = complex(x, 0) })
	if err == nil && v.flags&flagComplex != 0 {
		err = v.part(n, func(i int, x float64) { values[i] = complex(real(values[i]), x) })
	}
	if err == nil {
		err = readChecksum(v.r)
	}
	return Array{Shape: v.shape, Values: values, ColumnMajor: true}, explain(err)
}

// part reads the real or the imaginary part.
func (v *variable) part(n int, put func(int, float64)) error {
	kind, size, padding, err := v.tag()
	if err != nil {
		return err
	}
	numbers, known := matNumbers[kind]
	if !known || size != int64(n)*int64(numbers.bytes) {
		return fmt.Errorf("%w: expected %s values, found %d bytes of type %d", errDamaged, Describe(v.shape), size, kind)
	}
	numbers.order = v.order
	if err := numbers.read(v.r, n, put); err != nil {
		return err
	}
	return fill(v.r, make([]byte, padding))
}
