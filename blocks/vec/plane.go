package vec

import (
	"fmt"
	"strings"
	"unsafe"
)

// laneMultiple is the number of lanes in the widest vector.
const laneMultiple = 16

// A Space is memory for planes of one width.
type Space interface {
	// Lanes is a multiple of 16, or 0 in a dry run that only counts rows.
	Lanes() int
	// Floats returns rows*Lanes zeros, aligned to 64 bytes.
	Floats(rows int) []float32
}

// Heap returns a Space that allocates each plane by itself.
func Heap(lanes int) Space {
	checkLanes(lanes)
	return heap(lanes)
}

type heap int

func (h heap) Lanes() int { return int(h) }

func (h heap) Floats(rows int) []float32 { return aligned[float32](rows * int(h)) }

func aligned[T float32 | uint32](n int) []T {
	data := make([]T, n+laneMultiple)
	skip := int(-uintptr(unsafe.Pointer(&data[0])) % (4 * laneMultiple) / 4)
	return data[skip : skip+n : skip+n]
}

func checkLanes(lanes int) {
	if lanes < 0 || lanes%laneMultiple != 0 {
		panic(fmt.Sprintf("vec: %d lanes is not a multiple of %d", lanes, laneMultiple))
	}
}

// A plane is what the three views share. With four fields, the compiler keeps it in registers.
type plane struct {
	data        unsafe.Pointer
	rows, lanes int
	stride      int // bytes from row to row; 0 if there is one row, so that kernels repeat it without a test
}

// newPlane takes rows of one part (real) or two (complex) from a Space.
func newPlane(s Space, rows, parts int) plane {
	if rows < 0 {
		panic(fmt.Sprintf("vec: a plane of %d rows", rows))
	}
	return planeOf(s.Floats(rows*parts), rows, s.Lanes(), parts)
}

func planeOf(data []float32, rows, lanes, parts int) plane {
	checkLanes(lanes)
	if len(data) < rows*lanes*parts {
		panic(fmt.Sprintf("vec: %d numbers are too few for %d rows of %d lanes", len(data), rows*parts, lanes))
	}
	p := plane{unsafe.Pointer(unsafe.SliceData(data)), rows, lanes, 4 * lanes * parts}
	if rows <= 1 {
		p.stride = 0
	}
	return p
}

// Rows is the number of rows.
func (p plane) Rows() int { return p.rows }

// Lanes is the number of lanes.
func (p plane) Lanes() int { return p.lanes }

// Empty says whether there are no rows, as in the zero value.
func (p plane) Empty() bool { return p.rows == 0 }

// A rangeError is the panic of a view that is out of range. It is formatted late, so that views stay cheap to inline.
type rangeError struct {
	what         string
	first, n, of int
}

func (e rangeError) Error() string {
	if e.n == 1 {
		return fmt.Sprintf("vec: %s %d is outside a plane of %d %[1]ss", e.what, e.first, e.of)
	}
	return fmt.Sprintf("vec: %d %ss from %d do not fit a plane of %d %[2]ss", e.n, e.what, e.first, e.of)
}

func (p plane) row(r int) plane {
	if uint(r) >= uint(p.rows) {
		panic(rangeError{"row", r, 1, p.rows})
	}
	return plane{unsafe.Add(p.data, r*p.stride), 1, p.lanes, 0}
}

func (p plane) slice(first, n int) plane {
	if first < 0 || n < 0 || n > p.rows-first {
		panic(rangeError{"row", first, n, p.rows})
	}
	if n > 0 {
		p.data = unsafe.Add(p.data, first*p.stride)
	}
	if n <= 1 {
		p.stride = 0
	}
	p.rows = n
	return p
}

func (p plane) every(first, step, n int) plane {
	if n <= 1 {
		return p.slice(first, n)
	}
	if last := first + (n-1)*step; uint(last) >= uint(p.rows) {
		panic(rangeError{"row", last, 1, p.rows})
	}
	return plane{p.row(first).data, n, p.lanes, step * p.stride}
}

func (p plane) at(row, lane int) unsafe.Pointer {
	if uint(lane) >= uint(p.lanes) {
		panic(rangeError{"lane", lane, 1, p.lanes})
	}
	return unsafe.Add(p.row(row).data, 4*lane)
}

func (p plane) fold() plane {
	if p.rows != 1 {
		panic(fmt.Sprintf("vec: Fold needs one row, not %d", p.rows))
	}
	folded := plane{p.data, p.lanes / laneMultiple, laneMultiple, 4 * laneMultiple}
	if folded.rows <= 1 {
		folded.stride = 0
	}
	return folded
}

// A shape describes an operand in a panic.
type shape struct {
	name        string
	rows, lanes int
}

func mismatch(kernel string, operands ...shape) string {
	var list []string
	for _, s := range operands {
		list = append(list, fmt.Sprintf("%s is %dx%d", s.name, s.rows, s.lanes))
	}
	return fmt.Sprintf("vec.%s: shapes (rows x lanes) do not fit: %s", kernel, strings.Join(list, ", "))
}

// rowsEach is how many rows of a table fall to each row of the output, rounded up.
func rowsEach(table, rows int) int {
	if rows <= 1 {
		return table
	}
	return (table + rows - 1) / rows
}
