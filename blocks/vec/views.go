package vec

import (
	"math"
	"unsafe"
)

// Real is a view of a plane of float32.
type Real struct{ plane }

// NewReal makes a plane of zeros.
func NewReal(s Space, rows int) Real { return Real{newPlane(s, rows, 1)} }

// Row is a view of one row.
func (p Real) Row(r int) Real { return Real{p.row(r)} }

// Slice is a view of n rows from first.
func (p Real) Slice(first, n int) Real { return Real{p.slice(first, n)} }

// Every is a view of the n rows first, first+step, and so on. A step of 0 repeats a row, and a negative one goes back.
func (p Real) Every(first, step, n int) Real { return Real{p.every(first, step, n)} }

// RealOf views data as whole rows of a positive number of lanes. Kernels are fastest if it is aligned to 64 bytes.
func RealOf(data []float32, lanes int) Real { return Real{planeOf(data, len(data)/lanes, lanes, 1)} }

// At reads one value.
func (p Real) At(row, lane int) float32 { return *(*float32)(p.at(row, lane)) }

// Set writes one value.
func (p Real) Set(row, lane int, v float32) { *(*float32)(p.at(row, lane)) = v }

// Fill sets every value.
func (p Real) Fill(v float32) { fillInt(Int(p), math.Float32bits(v)) }

// CopyFrom copies src, which has as many rows, or one.
func (p Real) CopyFrom(src Real) { copyInt(Int(p), Int(src)) }

// Values is the memory of one row.
func (p Real) Values(row int) []float32 { return unsafe.Slice((*float32)(p.row(row).data), p.lanes) }

// Fold views a plane of one row as Lanes/16 rows of 16 lanes, so that a kernel can reduce across trials.
func (p Real) Fold() Real { return Real{p.fold()} }

// Int is a view of a plane of uint32.
type Int struct{ plane }

// NewInt makes a plane of zeros.
func NewInt(s Space, rows int) Int { return Int{newPlane(s, rows, 1)} }

// Row is a view of one row.
func (p Int) Row(r int) Int { return Int{p.row(r)} }

// Slice is a view of n rows from first.
func (p Int) Slice(first, n int) Int { return Int{p.slice(first, n)} }

// Every is a view of the n rows first, first+step, and so on. A step of 0 repeats a row, and a negative one goes back.
func (p Int) Every(first, step, n int) Int { return Int{p.every(first, step, n)} }

// At reads one value.
func (p Int) At(row, lane int) uint32 { return *(*uint32)(p.at(row, lane)) }

// Set writes one value.
func (p Int) Set(row, lane int, v uint32) { *(*uint32)(p.at(row, lane)) = v }

// Fill sets every value.
func (p Int) Fill(v uint32) { fillInt(p, v) }

// CopyFrom copies src, which has as many rows, or one.
func (p Int) CopyFrom(src Int) { copyInt(p, src) }

// Values is the memory of one row.
func (p Int) Values(row int) []uint32 { return unsafe.Slice((*uint32)(p.row(row).data), p.lanes) }

// Fold views a plane of one row as Lanes/16 rows of 16 lanes, so that a kernel can reduce across trials.
func (p Int) Fold() Int { return Int{p.fold()} }

// Complex is a view of a plane of complex64. A row is the real parts of all lanes, then the imaginary parts.
type Complex struct{ plane }

// NewComplex makes a plane of zeros.
func NewComplex(s Space, rows int) Complex { return Complex{newPlane(s, rows, 2)} }

// Row is a view of one row.
func (p Complex) Row(r int) Complex { return Complex{p.row(r)} }

// Slice is a view of n rows from first.
func (p Complex) Slice(first, n int) Complex { return Complex{p.slice(first, n)} }

// Every is a view of the n rows first, first+step, and so on. A step of 0 repeats a row, and a negative one goes back.
func (p Complex) Every(first, step, n int) Complex { return Complex{p.every(first, step, n)} }

// Re is a view of the real parts.
func (p Complex) Re() Real { return Real(p) }

// Im is a view of the imaginary parts.
func (p Complex) Im() Real {
	if p.rows > 0 {
		p.data = unsafe.Add(p.data, 4*p.lanes)
	}
	return Real(p)
}

// At reads one value.
func (p Complex) At(row, lane int) complex64 {
	re := p.at(row, lane)
	return complex(*(*float32)(re), *(*float32)(unsafe.Add(re, 4*p.lanes)))
}

// Set writes one value.
func (p Complex) Set(row, lane int, v complex64) {
	re := p.at(row, lane)
	*(*float32)(re), *(*float32)(unsafe.Add(re, 4*p.lanes)) = real(v), imag(v)
}

// Fill sets every value.
func (p Complex) Fill(v complex64) { fillComplex(p, v) }

// CopyFrom copies src, which has as many rows, or one.
func (p Complex) CopyFrom(src Complex) { copyComplex(p, src) }

// Column appends the values of one lane to dst[:0].
func (p Complex) Column(dst []complex64, lane int) []complex64 {
	dst = dst[:0]
	for row := range p.rows {
		dst = append(dst, p.At(row, lane))
	}
	return dst
}

// SetColumn writes one lane, given a value for each row.
func (p Complex) SetColumn(lane int, values []complex64) {
	if len(values) != p.rows {
		panic(mismatch("SetColumn", shape{"the plane", p.rows, p.lanes}, shape{"values", len(values), 1}))
	}
	for row, v := range values {
		p.Set(row, lane, v)
	}
}
