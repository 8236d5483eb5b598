// Package fields presents what a wire carries as NumPy would hold it: as named arrays, with the trial
// as their first axis. Probes and exec blocks both show wires in this form.
package fields

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
)

// The types of value, as NumPy spells them.
const (
	Complex64 = "<c8"
	Float32   = "<f4"
	Uint32    = "<u4"
	Uint8     = "|u1"
)

// ComplexBytes is the size of a value of type [Complex64].
const ComplexBytes = 8

var itemBytes = map[string]int{Complex64: ComplexBytes, Float32: 4, Uint32: 4, Uint8: 1}

// Field is one array of a wire.
type Field struct {
	Name  string `json:"name"`
	Dtype string `json:"dtype"`
	Shape []int  `json:"shape"` // in one trial

	// These move the i-th value of each trial. A field that cannot be written has no load.
	store func(i int, c column)
	load  func(i int, c column) error
}

// column is where one value of each of some lanes lies in a buffer.
type column struct {
	data     []byte
	stride   int
	from, to int
}

func (c column) at(lane int) []byte { return c.data[(lane-c.from)*c.stride:] }

func (f Field) values() int {
	n := 1
	for _, size := range f.Shape {
		n *= size
	}
	return n
}

// Bytes returns the size of one trial.
func (f Field) Bytes() int { return f.values() * itemBytes[f.Dtype] }

// Append appends the trials in lanes from to to-1.
func (f Field) Append(data []byte, from, to int) []byte {
	start, stride, item := len(data), f.Bytes(), itemBytes[f.Dtype]
	data = slices.Grow(data, (to-from)*stride)[:start+(to-from)*stride]
	for i := range f.values() {
		f.store(i, column{data[start+i*item:], stride, from, to})
	}
	return data
}

// Load is the inverse of Append, for bits and for planes of complex numbers. It refuses values that have no meaning.
func (f Field) Load(data []byte, from, to int) error {
	stride, item := f.Bytes(), itemBytes[f.Dtype]
	for i := range f.values() {
		if err := f.load(i, column{data[i*item:], stride, from, to}); err != nil {
			return err
		}
	}
	return nil
}

// Complex presents a plane whose rows are in the order of the shape.
func Complex(name string, plane vec.Complex, shape ...int) Field {
	return complexRows(name, plane.Row, shape...)
}

// complexRows takes the i-th value from row(i), and zero where that is empty.
func complexRows(name string, row func(i int) vec.Complex, shape ...int) Field {
	f := Field{Name: name, Dtype: Complex64, Shape: shape}
	f.store = func(i int, c column) {
		values := row(i)
		if values.Empty() {
			for lane := c.from; lane < c.to; lane++ {
				putComplex(c.at(lane), 0)
			}
			return
		}
		re, im := values.Re().Values(0), values.Im().Values(0)
		for lane := c.from; lane < c.to; lane++ {
			putComplex(c.at(lane), complex(re[lane], im[lane]))
		}
	}
	f.load = func(i int, c column) error {
		values := row(i)
		for lane := c.from; lane < c.to; lane++ {
			z := ComplexAt(c.at(lane))
			if cmplx.IsNaN(complex128(z)) || cmplx.IsInf(complex128(z)) {
				return fmt.Errorf("%v among its %s, which must be finite", z, name)
			}
			values.Set(0, lane, z)
		}
		return nil
	}
	return f
}

func putComplex(b []byte, z complex64) {
	binary.LittleEndian.PutUint64(b, uint64(math.Float32bits(real(z)))|uint64(math.Float32bits(imag(z)))<<32)
}

// ComplexAt decodes the value at the start of some data of type [Complex64].
func ComplexAt(b []byte) complex64 {
	parts := binary.LittleEndian.Uint64(b)
	return complex(math.Float32frombits(uint32(parts)), math.Float32frombits(uint32(parts>>32)))
}

func intRows(name string, row func(i int) vec.Int, shape ...int) Field {
	return Field{Name: name, Dtype: Uint32, Shape: shape, store: func(i int, c column) {
		for lane, value := range row(i).Values(0)[c.from:c.to] {
			binary.LittleEndian.PutUint32(c.at(c.from+lane), value)
		}
	}}
}

// bits gives each bit a byte of its own, [use][bit].
func bits(b *signal.Bits) Field {
	length := max(b.Bits(), b.Needed)
	place := func(i int) (limb []uint32, shift int) {
		use, bit := i/length, i%length
		return b.Limbs[bit/signal.LimbBits].Values(use), signal.LimbBits - 1 - bit%signal.LimbBits
	}
	f := Field{Name: "bits", Dtype: Uint8, Shape: []int{b.Uses, length}}
	f.store = func(i int, c column) {
		limb, shift := place(i)
		for lane := c.from; lane < c.to; lane++ {
			c.at(lane)[0] = byte(limb[lane] >> shift & 1)
		}
	}
	f.load = func(i int, c column) error {
		limb, shift := place(i)
		for lane := c.from; lane < c.to; lane++ {
			bit := c.at(lane)[0]
			if bit > 1 {
				return fmt.Errorf("%d among its bits, which must be 0 or 1", bit)
			}
			limb[lane] = limb[lane]&^(1<<shift) | uint32(bit)<<shift
		}
		return nil
	}
	return f
}
