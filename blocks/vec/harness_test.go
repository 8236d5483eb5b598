package vec

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func atEachLevel(t *testing.T, test func(t *testing.T)) {
	for _, name := range Levels() {
		t.Run(name, func(t *testing.T) {
			defer UseLevel(name)()
			test(t)
		})
	}
}

// A kernelCase sets a kernel beside its oracle, which holds every kind of value as a complex128.
type kernelCase struct {
	name string
	// kernel takes planes only. roles has a letter for each: o for an output, u for an output that is also read,
	// i for an input, s for a split table, t for a shared table.
	kernel any
	roles  string
	// oracle gets, for each operand that is read, the values of one lane that one output row sees.
	oracle func(in [][]complex128) []complex128

	table     int                        // rows of a table for each output row
	reals     func(r *rand.Rand) float64 // draws a real input or a part of a complex one; normal if nil
	ints      func(r *rand.Rand) uint32  // draws an integer input; any word if nil
	tolerance float64                    // on the error over 1+|want|
	relative  bool                       // on the error over |want| instead
}

// A guarded plane lies among rows that no kernel may change.
type guarded struct {
	typ    reflect.Type
	view   plane
	memory []float32
}

var complexType, intType = reflect.TypeFor[Complex](), reflect.TypeFor[Int]()

func newGuarded(typ reflect.Type, rows, lanes, step int) guarded {
	parts, all := 1, rows*max(step, -step)+2
	if typ == complexType {
		parts = 2
	}
	memory := slices.Repeat([]float32{-777}, all*parts*lanes)
	first := 1
	if step < 0 {
		first = all - 2
	}
	return guarded{typ, planeOf(memory, all, lanes, parts).every(first, step, rows), memory}
}

func (g guarded) at(row, lane int) complex128 {
	if g.view.rows == 1 {
		row = 0
	}
	switch g.typ {
	case complexType:
		return complex128(Complex{g.view}.At(row, lane))
	case intType:
		return whole(Int{g.view}.At(row, lane))
	}
	return complex(float64(Real{g.view}.At(row, lane)), 0)
}

func (g guarded) set(row, lane int, v complex128) {
	switch g.typ {
	case complexType:
		Complex{g.view}.Set(row, lane, complex64(v))
	case intType:
		Int{g.view}.Set(row, lane, word(v))
	default:
		Real{g.view}.Set(row, lane, float32(real(v)))
	}
}

func whole(x uint32) complex128 { return complex(float64(x), 0) }
func word(x complex128) uint32  { return uint32(real(x)) }

func (c kernelCase) draw(r *rand.Rand, typ reflect.Type) complex128 {
	switch {
	case typ == intType && c.ints != nil:
		return whole(c.ints(r))
	case typ == intType:
		return whole(r.Uint32())
	case c.reals != nil:
		return complex(c.reals(r), c.reals(r))
	}
	return complex(r.NormFloat64(), r.NormFloat64())
}

// A layout is one way to call a kernel. The operands that it names count from 1, so that 0 is none.
type layout struct {
	rows, lanes int
	strided     bool
	oneRow      int
	aliased     int // shares the first output's memory
}

func (c kernelCase) layouts() []layout {
	list := []layout{{rows: 1, lanes: 16}, {rows: 2, lanes: 16}, {rows: 7, lanes: 16, strided: true}, {rows: 3, lanes: 112},
		{rows: 4, lanes: 32, strided: true}, {rows: 2, lanes: 256}, {rows: 0, lanes: 16}, {rows: 3, lanes: 0}}
	typ := reflect.TypeOf(c.kernel)
	for i, role := range c.roles {
		if role == 'i' || role == 's' && strings.Count(c.roles, "s") > 1 {
			list = append(list, layout{rows: 3, lanes: 48, oneRow: i + 1})
		}
		if role == 'i' && typ.In(i) == typ.In(0) {
			list = append(list, layout{rows: 3, lanes: 80, aliased: i + 1}, layout{rows: 5, lanes: 16, aliased: i + 1})
		}
	}
	return list
}

func (c kernelCase) operands(r *rand.Rand, l layout) (operands []guarded) {
	for i, role := range c.roles {
		rows, step := map[rune]int{'o': l.rows, 'u': l.rows, 'i': l.rows, 's': l.rows * c.table, 't': c.table}[role], 1
		if l.oneRow == i+1 {
			rows = 1
		}
		if l.strided {
			step = []int{2, -1, 3, -2}[i]
		}
		g := newGuarded(reflect.TypeOf(c.kernel).In(i), rows, l.lanes, step)
		if l.aliased == i+1 {
			g = operands[0]
		}
		for row := range rows {
			for lane := range l.lanes {
				g.set(row, lane, c.draw(r, g.typ))
			}
		}
		operands = append(operands, g)
	}
	return operands
}

func (c kernelCase) seenBy(operands []guarded, row, lane int) (in [][]complex128) {
	for i, role := range c.roles {
		first, n := row, 1
		switch role {
		case 'o':
			continue
		case 's':
			first, n = row*c.table, c.table
		case 't':
			first, n = 0, c.table
		}
		values := make([]complex128, n)
		for j := range values {
			values[j] = operands[i].at(first+j, lane)
		}
		in = append(in, values)
	}
	return in
}

func (c kernelCase) call(operands []guarded) {
	var args []reflect.Value
	for _, g := range operands {
		args = append(args, reflect.ValueOf(Real{g.view}).Convert(g.typ))
	}
	reflect.ValueOf(c.kernel).Call(args)
}

func (c kernelCase) check(l layout) error {
	operands := c.operands(rand.New(rand.NewPCG(1, uint64(l.lanes))), l)
	var before [][]float32
	for _, g := range operands {
		before = append(before, slices.Clone(g.memory))
	}
	want := make([][]complex128, l.rows*l.lanes)
	for i := range want {
		want[i] = c.oracle(c.seenBy(operands, i/l.lanes, i%l.lanes))
	}
	old := make([][]complex128, len(want))
	for i := range want {
		for out := range want[i] {
			old[i] = append(old[i], operands[out].at(i/l.lanes, i%l.lanes))
		}
	}

	c.call(operands)

	for i := range want {
		row, lane := i/l.lanes, i%l.lanes
		for out, w := range want[i] {
			scale := cmplx.Abs(w)
			if !c.relative {
				scale++
			}
			if operands[out].typ == intType {
				scale = 0
			}
			if got := operands[out].at(row, lane); got != w && !(cmplx.Abs(got-w) <= c.tolerance*scale) {
				return fmt.Errorf("output %d, row %d, lane %d is %v, want %v", out, row, lane, got, w)
			}
			operands[out].set(row, lane, old[i][out])
		}
	}
	for i, g := range operands {
		if !slices.EqualFunc(g.memory, before[i], func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }) {
			return fmt.Errorf("memory around operand %d changed outside the output", i)
		}
	}
	return nil
}

func panicOf(f func()) (message string) {
	defer func() {
		if r := recover(); r != nil {
			message = fmt.Sprint(r)
		}
	}()
	f()
	return ""
}

// testKernels runs each case at each level in each layout, and sees that wrong shapes are refused.
func testKernels(t *testing.T, cases []kernelCase) {
	atEachLevel(t, func(t *testing.T) {
		for _, c := range cases {
			for _, l := range c.layouts() {
				if err := c.check(l); err != nil {
					t.Errorf("%s %+v: %v", c.name, l, err)
					break
				}
			}
		}
	})
	for _, c := range cases {
		for i := 1; i < len(c.roles); i++ {
			operands := c.operands(rand.New(rand.NewPCG(1, 1)), layout{rows: 3, lanes: 32})
			right := operands[i]
			wrong := []guarded{newGuarded(right.typ, right.view.rows, 16, 1)}
			if c.roles[i] != 't' {
				wrong = append(wrong, newGuarded(right.typ, right.view.rows-1, 32, 1))
			}
			for _, operands[i] = range wrong {
				if message := panicOf(func() { c.call(operands) }); !strings.Contains(message, "do not fit") {
					t.Errorf("%s with operand %d of the wrong shape: panic %q", c.name, i, message)
				}
			}
		}
	}
}
