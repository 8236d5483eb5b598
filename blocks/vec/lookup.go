package vec

import "math"

// An IntList is a list of values that all lanes share. Make it once, at set-up.
type IntList struct {
	padded []uint32
	length int
}

// A RealList is a list of values that all lanes share. Make it once, at set-up.
type RealList struct{ bits IntList }

// A List is a list of values that all lanes share. Make it once, at set-up.
type List struct{ re, im RealList }

// NewIntList copies values.
func NewIntList(values []uint32) IntList {
	size := len(values)
	for _, permuted := range []int{256, 64, 16} {
		if len(values) <= permuted {
			size = permuted
		}
	}
	list := IntList{aligned[uint32](size), len(values)}
	copy(list.padded, values)
	return list
}

// NewRealList copies values.
func NewRealList(values []float32) RealList {
	bits := make([]uint32, len(values))
	for i, v := range values {
		bits[i] = math.Float32bits(v)
	}
	return RealList{NewIntList(bits)}
}

// NewList copies values.
func NewList(values []complex64) List {
	re, im := make([]float32, len(values)), make([]float32, len(values))
	for i, v := range values {
		re[i], im[i] = real(v), imag(v)
	}
	return List{NewRealList(re), NewRealList(im)}
}

// Lookup sets dst to list[index]. An index past the end gives the last entry.
func Lookup(dst Complex, list List, index Int) {
	if last := lastIndex(list.re.bits.length); last < 8 {
		lookup8Complex(dst, list.re.bits.padded, list.im.bits.padded, index, last)
		return
	}
	LookupReal(dst.Re(), list.re, index)
	LookupReal(dst.Im(), list.im, index)
}

// LookupReal sets dst to list[index]. An index past the end gives the last entry.
func LookupReal(dst Real, list RealList, index Int) { LookupInt(Int(dst), list.bits, index) }

// LookupInt sets dst to list[index]. An index past the end gives the last entry.
func LookupInt(dst Int, list IntList, index Int) {
	last := lastIndex(list.length)
	switch {
	case last < 8:
		lookup8(dst, list.padded, index, last)
	case last < 16:
		lookup16(dst, list.padded, index, last)
	case last < 64:
		lookup64(dst, list.padded, index, last)
	case last < 256:
		lookup256(dst, list.padded, index, last)
	default:
		lookupLong(dst, list.padded, index, last)
	}
}

func lastIndex(length int) uint32 {
	if length == 0 {
		panic("vec: the list or table is empty")
	}
	return uint32(length - 1)
}

// longestBlend is, for each level, the most rows for which reading a whole table beats gathering from it.
var longestBlend = [...]int{portable: 0, avx2: 8, avx512: 16}

// Take sets each row of dst to the row of table that index names, lane by lane. An index past the end gives the
// last row.
func Take(dst, table Complex, index Int) {
	if table.rows <= longestBlend[level] {
		takeShort(dst, table, index, lastIndex(table.rows))
		return
	}
	TakeReal(dst.Re(), table.Re(), index)
	TakeReal(dst.Im(), table.Im(), index)
}

// TakeReal is [Take] for real values.
func TakeReal(dst, table Real, index Int) { TakeInt(Int(dst), Int(table), index) }

// TakeInt is [Take] for integers.
func TakeInt(dst, table, index Int) {
	// A gather's offsets have 32 bits.
	if span := table.rows * table.stride; table.rows <= longestBlend[level] || span != int(int32(span)) {
		takeShortInt(dst, table, index, lastIndex(table.rows))
	} else {
		takeLong(dst, table, index, lastIndex(table.rows))
	}
}
