package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"slices"
)

// A Level is an instruction set.
type Level int

// The levels.
const (
	Portable Level = iota
	AVX2
	AVX512
)

func (l Level) String() string { return [...]string{"Portable", "AVX2", "AVX512"}[l] }

// A value is one number for each lane.
type value struct {
	id     int
	mask   bool
	text   string // its name in Go, if it is a constant or a scalar parameter
	scalar bool
	fixed  bool // a constant, with these bits
	bits   uint32
}

type (
	// F is a float32 in each lane.
	F struct{ *value }
	// I is a uint32 in each lane.
	I struct{ *value }
	// M is a condition in each lane.
	M struct{ *value }
	// C is a complex number in each lane.
	C struct{ Re, Im F }
)

// A step is one operation of a kernel's body, in Go and in assembly.
type step struct {
	out *value
	in  []*value
	// golang is an expression if there is an out, or else a statement. $0, $1... stand for the inputs, $at for the
	// lane's offset in bytes.
	golang string
	asm    func(a *assembler, out vector)
	stage  int
	once   bool // loop control, which interleaved vectors share
}

// A role is the way in which a kernel walks over a plane's rows.
type role int

const (
	unused role = iota
	rowByRow
	split
	shared
)

type param struct {
	name, typ string
	role      role
	written   bool
}

func (p *param) isPlane() bool { return p.typ == "Real" || p.typ == "Complex" || p.typ == "Int" }
func (p *param) isSlice() bool { return p.typ[0] == '[' }

// A function is a definition whose body has been run at each level.
type function struct {
	definition
	name   string
	params []*param
	loops  [][]*param // the tables that each Loop walks together
	levels [3]*Kernel
}

// A Kernel records the steps of a body at one level.
type Kernel struct {
	Level Level

	fn         *function
	steps      []step
	scalars    []scalar
	ids        int
	interleave int
	stages     int // calls of nextStage so far
	byHand     bool
}

// A scalar is a parameter that is the same in all lanes.
type scalar struct {
	*value
	arg  string
	wide bool // an int, of which the lanes get the low half
}

func trace(d definition) (*function, error) {
	open := slices.Index([]byte(d.signature), '(')
	if open < 1 {
		return nil, errors.New("want a signature such as Add(dst, a, b Complex)")
	}
	expr, err := parser.ParseExpr("func" + d.signature[open:])
	if err != nil {
		return nil, err
	}
	fn := &function{definition: d, name: d.signature[:open]}
	for _, field := range expr.(*ast.FuncType).Params.List {
		for _, name := range field.Names {
			fn.params = append(fn.params, &param{name: name.Name, typ: types.ExprString(field.Type)})
		}
	}
	for level := range fn.levels {
		k := &Kernel{Level: Level(level), fn: fn, interleave: 1}
		d.body(k)
		k.dropUnused()
		fn.levels[level] = k
	}
	for _, p := range fn.params {
		if p.isPlane() && p.role == unused {
			return nil, fmt.Errorf("%s is not used", p.name)
		}
	}
	return fn, nil
}

// Interleave has each level work on that many vectors of lanes at once (1, 2 or 4), step by step. It hides the
// latency of a long chain of dependent steps, at the cost of registers.
func (k *Kernel) Interleave(avx512, avx2, portable int) {
	k.interleave = [...]int{portable, avx2, avx512}[k.Level]
}

// ByHand says that the portable twin, NAMEPortable, is written by hand in package vec.
func (k *Kernel) ByHand() { k.byHand = true }

func (k *Kernel) param(name string, allowed ...string) *param {
	for _, p := range k.fn.params {
		if p.name == name && slices.Contains(allowed, p.typ) {
			return p
		}
	}
	panic(fmt.Sprintf("%s has no parameter %s of type %v", k.fn.signature, name, allowed))
}

func (k *Kernel) newID() int {
	k.ids++
	return k.ids
}

// compute adds a step that gives a value.
func (k *Kernel) compute(golang string, asm func(a *assembler, out vector), in ...*value) *value {
	out := &value{id: k.newID()}
	k.steps = append(k.steps, step{out: out, in: in, golang: golang, asm: asm, stage: k.stages})
	return out
}

// effect adds a step that changes memory or a variable.
func (k *Kernel) effect(golang string, asm func(a *assembler), in ...*value) {
	k.steps = append(k.steps, step{in: in, golang: golang, asm: func(a *assembler, _ vector) { asm(a) }, stage: k.stages})
}

// control adds a step that does not depend on the lane.
func (k *Kernel) control(golang string, asm func(a *assembler)) {
	k.effect(golang, asm)
	k.steps[len(k.steps)-1].once = true
}

func (k *Kernel) dropUnused() {
	used := map[*value]bool{}
	for i := len(k.steps) - 1; i >= 0; i-- {
		s := k.steps[i]
		if s.out != nil && !used[s.out] {
			k.steps = slices.Delete(k.steps, i, i+1)
			continue
		}
		for _, v := range s.in {
			used[v] = true
		}
	}
}
