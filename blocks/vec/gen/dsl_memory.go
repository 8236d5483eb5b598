package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

// Const is a float32 constant.
func (k *Kernel) Const(x float64) F {
	bits := math.Float32bits(float32(x))
	text := fmt.Sprintf("float32(%v)", float32(x))
	if math.IsInf(x, 0) || math.IsNaN(x) {
		text = fmt.Sprintf("math.Float32frombits(%#x)", bits)
	}
	return F{&value{fixed: true, bits: bits, text: text}}
}

// Word is a uint32 constant.
func (k *Kernel) Word(x uint32) I {
	return I{&value{fixed: true, bits: x, text: fmt.Sprintf("uint32(%#x)", x)}}
}

func (k *Kernel) scalar(arg string, wide bool) *value {
	if i := slices.IndexFunc(k.scalars, func(s scalar) bool { return s.arg == arg }); i >= 0 {
		return k.scalars[i].value
	}
	v := &value{id: k.newID(), scalar: true, text: arg}
	if wide {
		v.text = "uint32(" + arg + ")"
	}
	k.scalars = append(k.scalars, scalar{v, arg, wide})
	return v
}

// Real reads a float32 parameter, or the current row of a Real plane.
func (k *Kernel) Real(name string) F {
	if p := k.param(name, "Real", "float32"); !p.isPlane() {
		return F{k.scalar(name, false)}
	}
	return k.row(name, "Real").Real()
}

// Int reads a uint32 or int parameter, or the current row of an Int plane.
func (k *Kernel) Int(name string) I {
	if p := k.param(name, "Int", "uint32", "int"); !p.isPlane() {
		return I{k.scalar(name, p.typ == "int")}
	}
	return k.row(name, "Int").Int()
}

// Complex reads a complex64 parameter, or the current row of a Complex plane.
func (k *Kernel) Complex(name string) C {
	if p := k.param(name, "Complex", "complex64"); !p.isPlane() {
		return C{F{k.scalar(name+"Re", false)}, F{k.scalar(name+"Im", false)}}
	}
	return k.row(name, "Complex").Complex()
}

// Store writes an F, I or C to the current row of a plane. Read all inputs first, since they may alias it.
func (k *Kernel) Store(name string, v any) { k.row(name, "Real", "Int", "Complex").Store(v) }

// A Cursor points at a row of a plane, or at an element of a slice, which all lanes share.
type Cursor struct {
	k  *Kernel
	p  *param
	id int // 0 for the current row of a plane that is walked row by row
}

func (k *Kernel) row(name string, allowed ...string) Cursor {
	return Cursor{k: k, p: k.param(name, allowed...).as(rowByRow)}
}

func (p *param) as(r role) *param {
	if p.role != unused && p.role != r {
		panic(p.name + " is walked in two ways")
	}
	p.role = r
	return p
}

// Split starts at row r*n of a table that has n rows for each row r of the output.
func (k *Kernel) Split(name string) Cursor { return k.table(name, split) }

// Shared starts at the first row of a table, or the first element of a slice, whatever the output's row.
func (k *Kernel) Shared(name string) Cursor { return k.table(name, shared) }

func (k *Kernel) table(name string, r role) Cursor {
	p := k.param(name, "Real", "Int", "Complex", "[]float32", "[]uint32", "[]complex64").as(r)
	c := Cursor{k, p, k.newID()}
	k.control(c.name()+" := 0", func(a *assembler) { a.op(x86.MOVQ, a.base(p), a.pointer(c)) })
	return c
}

func (c Cursor) name() string { return fmt.Sprintf("%s%d", c.p.name, c.id) }

// Clone makes a second cursor at the same row.
func (c Cursor) Clone() Cursor {
	d := Cursor{c.k, c.p, c.k.newID()}
	c.k.control(d.name()+" := "+c.name(), func(a *assembler) { a.op(x86.MOVQ, a.pointer(c), a.pointer(d)) })
	return d
}

// Next moves on by one row. Only Loop checks bounds: keep a kernel that calls Next or Skip unexported, behind a
// function that checks its sizes.
func (c Cursor) Next() {
	c.k.control(fmt.Sprintf("%s += %sStride", c.name(), c.p.name), func(a *assembler) {
		a.op(x86.ADDQ, a.arg(c.p.name+"Stride"), a.pointer(c))
	})
}

// Skip moves on by as many rows as an int parameter says.
func (c Cursor) Skip(rows string) {
	c.k.param(rows, "int")
	c.k.control(fmt.Sprintf("%s += %s * %sStride", c.name(), rows, c.p.name), func(a *assembler) {
		bytes := a.load(rows)
		a.op(x86.IMULQ, a.arg(c.p.name+"Stride"), bytes)
		a.op(x86.ADDQ, bytes, a.pointer(c))
	})
}

// Loop runs body for each of the n rows of the tables, and moves their cursors on. The wrapper checks that they
// agree on n; a plane of one row is repeated.
func (k *Kernel) Loop(body func(), tables ...Cursor) {
	var group []*param
	for _, c := range tables {
		group = append(group, c.p)
	}
	if !slices.ContainsFunc(k.fn.loops, func(g []*param) bool { return slices.Equal(g, group) }) {
		k.fn.loops = append(k.fn.loops, group)
	}
	k.Repeat(loopCount(group), func() {
		body()
		for _, c := range tables {
			c.Next()
		}
	})
}

func loopCount(group []*param) string {
	name := "steps"
	for _, p := range group {
		name += strings.ToUpper(p.name[:1]) + p.name[1:]
	}
	return name
}

// Repeat runs body as many times as an int parameter says. Loops may nest.
func (k *Kernel) Repeat(times string, body func()) {
	var left reg.Register
	var top, end string
	k.control("for range "+times+" {", func(a *assembler) {
		left, top, end = a.load(times), a.newLabel("loop"), a.newLabel("done")
		a.op(x86.TESTQ, left, left)
		a.op(x86.JLE, operand.LabelRef(end))
		a.label(top)
	})
	body()
	k.control("}", func(a *assembler) {
		a.op(x86.DECQ, left)
		a.op(x86.JNZ, operand.LabelRef(top))
		a.label(end)
	})
}

// address is the Go expression for the cursor's real (0) or imaginary (1) part.
func (c Cursor) address(goType string, part int, extra string) string {
	offset := [...]string{"$at", "width+$at"}[part]
	if c.p.isSlice() {
		offset = fmt.Sprint(4 * part)
	}
	if c.id != 0 {
		offset = c.name() + "+" + offset
	}
	return fmt.Sprintf("*(*%s)(unsafe.Add(%sRow, %s%s))", goType, c.p.name, offset, extra)
}

func (c Cursor) load(goType string, part int) *value {
	return c.k.compute(c.address(goType, part, ""), func(a *assembler, out vector) {
		if c.p.isSlice() {
			a.op(x86.VBROADCASTSS, operand.Mem{Base: a.pointer(c), Disp: 4 * part}, out)
		} else {
			a.op(x86.VMOVUPS, a.address(c, part), out)
		}
	})
}

// Real reads at the cursor.
func (c Cursor) Real() F {
	c.k.param(c.p.name, "Real", "[]float32")
	return F{c.load("float32", 0)}
}

// Int reads at the cursor.
func (c Cursor) Int() I {
	c.k.param(c.p.name, "Int", "[]uint32")
	return I{c.load("uint32", 0)}
}

// Complex reads at the cursor.
func (c Cursor) Complex() C {
	c.k.param(c.p.name, "Complex", "[]complex64")
	return C{F{c.load("float32", 0)}, F{c.load("float32", 1)}}
}

// Store writes an F, I or C at the cursor.
func (c Cursor) Store(v any) {
	planeType, goType := "Real", "float32"
	switch v.(type) {
	case I:
		planeType, goType = "Int", "uint32"
	case C:
		planeType = "Complex"
	}
	c.k.param(c.p.name, planeType).written = true
	for part, x := range parts(v) {
		c.k.effect(c.address(goType, part, "")+" = $0", func(a *assembler) {
			a.op(x86.VMOVUPS, a.reg(x), a.address(c, part))
		}, x)
	}
}

func parts(v any) []*value {
	switch v := v.(type) {
	case F:
		return []*value{v.value}
	case I:
		return []*value{v.value}
	case C:
		return []*value{v.Re.value, v.Im.value}
	}
	panic(fmt.Sprintf("want an F, I or C, not %T", v))
}

func (k *Kernel) variable(first *value) *value {
	return k.compute("$0", func(a *assembler, out vector) { a.move(first, out) }, first)
}

// Var makes a variable, which Set may change, to carry a value round a loop.
func (k *Kernel) Var(first F) F { return F{k.variable(first.value)} }

// IntVar is Var for a uint32.
func (k *Kernel) IntVar(first I) I { return I{k.variable(first.value)} }

// ComplexVar is Var for a complex number.
func (k *Kernel) ComplexVar(first C) C { return C{k.Var(first.Re), k.Var(first.Im)} }

// Set gives a variable a new value.
func (k *Kernel) Set(variable, v any) {
	for part, to := range parts(variable) {
		from := parts(v)[part]
		k.effect("$0 = $1", func(a *assembler) { a.move(from, a.reg(to)) }, to, from)
	}
}
