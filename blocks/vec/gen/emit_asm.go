package main

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

// A vector is a register that holds a value: a vector register, or a mask register for an AVX-512 condition.
type vector = reg.Register

// An assembler turns the steps of one kernel at one level into avo instructions.
type assembler struct {
	k    *Kernel
	out  *ir.Function
	regs *reg.Collection
	pool *pool

	offsets [2]reg.Register // of the current lanes in a row: real part, imaginary part
	rows    map[*param]reg.Register
	cursors map[int]reg.Register
	values  map[[2]int]vector // by id, and turn or stage
	turn    int               // which of the interleaved vectors the step is for
	stage   int               // of a pipeline, which is never interleaved as well
	labels  int
	counter *counter // of a kernel that draws random numbers
}

func assemblyFile(functions []*function) ([]byte, error) {
	file := ir.NewFile()
	file.Includes = []string{"textflag.h"}
	constants := newPool()
	for _, fn := range functions {
		for _, level := range []Level{AVX512, AVX2} {
			a := &assembler{
				k: fn.levels[level], out: ir.NewFunction(fn.symbol(level)), regs: reg.NewCollection(), pool: constants,
				rows: map[*param]reg.Register{}, cursors: map[int]reg.Register{}, values: map[[2]int]vector{},
			}
			if err := a.function(); err != nil {
				return nil, fmt.Errorf("%s: %w", a.out.Name, err)
			}
			file.AddSection(a.out)
		}
	}
	if constants.Size > 0 {
		file.AddSection(constants.Global)
	}
	return printer.NewGoAsm(printer.Config{Name: "gen"}).Print(file)
}

func (a *assembler) function() error {
	fn := a.k.fn
	signature, err := gotypes.ParseSignature("func(" + joinArguments(fn.arguments(), func(arg argument) string {
		if arg.typ == "unsafe.Pointer" || arg.typ[0] == '*' {
			return arg.name + " *byte"
		}
		return arg.name + " " + arg.typ
	}) + ")")
	if err != nil {
		return err
	}
	a.out.SetSignature(signature)
	a.out.Attributes = attr.NOSPLIT

	for _, p := range fn.params {
		if p.advance() != "" {
			a.rows[p] = a.load(p.name + "Data")
		}
	}
	for _, s := range a.k.scalars {
		a.broadcast(s)
	}
	rows := a.load("rows")
	a.offsets = [2]reg.Register{a.regs.GP64(), a.regs.GP64()}

	a.fillPipeline()

	a.label("row")
	a.op(x86.XORQ, a.offsets[0], a.offsets[0])
	a.op(x86.MOVQ, a.arg("width"), a.offsets[1])
	a.lanes()
	for _, p := range fn.params {
		if p.advance() != "" {
			a.op(x86.ADDQ, a.arg(p.advance()), a.rows[p])
		}
	}
	a.op(x86.DECQ, rows)
	a.op(x86.JNZ, operand.LabelRef("row"))
	a.op(x86.VZEROUPPER)
	a.op(x86.RET)
	return allocate(a.out, a.k.Level)
}

// lanes writes the loops over one row: as many interleaved vectors as fit, then fewer for what is left.
func (a *assembler) lanes() {
	const multiple = 64 // bytes in 16 lanes
	if a.k.interleave*a.size() <= multiple {
		a.label("lanes")
		a.body(a.k.interleave)
		a.op(x86.CMPQ, a.offsets[0], a.arg("width"))
		a.op(x86.JLT, operand.LabelRef("lanes"))
		return
	}
	for n := a.k.interleave; n*a.size() >= multiple; n /= 2 {
		top, end, reach := a.newLabel("lanes"), a.newLabel("rest"), a.regs.GP64()
		a.label(top)
		a.op(x86.LEAQ, operand.Mem{Base: a.offsets[0], Disp: n * a.size()}, reach)
		a.op(x86.CMPQ, reach, a.arg("width"))
		a.op(x86.JGT, operand.LabelRef(end))
		a.body(n)
		if n == a.k.interleave {
			a.op(x86.JMP, operand.LabelRef(top))
		}
		a.label(end)
	}
}

func (a *assembler) body(vectors int) {
	if a.k.stages > 0 {
		a.pipeline(a.k.stages)
	} else {
		a.interleaved(vectors)
	}
	for _, offset := range a.offsets {
		a.op(x86.ADDQ, operand.U32(vectors*a.size()), offset)
	}
}

func (a *assembler) interleaved(vectors int) {
	clear(a.cursors)
	for _, s := range a.k.steps {
		for a.turn = 0; a.turn < vectors && (a.turn == 0 || !s.once); a.turn++ {
			a.step(s)
		}
	}
}

func (a *assembler) step(s step) {
	var out vector
	if s.out != nil {
		out = a.reg(s.out)
	}
	s.asm(a, out)
}

// size is the bytes in a vector.
func (a *assembler) size() int { return a.k.either(64, 32).(int) }

func (a *assembler) newVector() reg.VecVirtual {
	if a.k.Level == AVX512 {
		return a.regs.ZMM()
	}
	return a.regs.YMM()
}

// An embedded operand is a word in memory that an AVX-512 instruction broadcasts by itself.
type embedded struct{ operand.Mem }

// op adds an instruction, given its constructor in package x86, whose signatures differ.
func (a *assembler) op(constructor any, operands ...operand.Op) {
	var in []reflect.Value
	var suffixes []string
	for _, o := range operands {
		if e, ok := o.(embedded); ok {
			o, suffixes = e.Mem, []string{"BCST"}
		}
		in = append(in, reflect.ValueOf(o))
	}
	results := reflect.ValueOf(constructor).Call(in)
	if !results[1].IsNil() {
		panic(fmt.Sprintf("%s: %v", a.out.Name, results[1]))
	}
	instruction := results[0].Interface().(*ir.Instruction)
	instruction.Suffixes = slices.Concat(instruction.Suffixes, suffixes)
	a.out.AddInstruction(instruction)
}

// overwrites says that the last instruction does not read its output. avo assumes that one with a mask does,
// which would keep the register busy through the whole function.
func (a *assembler) overwrites(out vector) {
	last := a.out.Nodes[len(a.out.Nodes)-1].(*ir.Instruction)
	last.Inputs = slices.DeleteFunc(last.Inputs, func(in operand.Op) bool { return in == operand.Op(out) })
}

func (a *assembler) newLabel(prefix string) string {
	a.labels++
	return fmt.Sprint(prefix, a.labels)
}

func (a *assembler) label(name string) { a.out.AddLabel(ir.Label(name)) }

func (a *assembler) arg(name string) operand.Mem {
	b, err := a.out.Signature.Params().Lookup(name).Resolve()
	if err != nil {
		panic(fmt.Sprintf("%s: %v", a.out.Name, err))
	}
	return b.Addr
}

// load reads an argument of 64 bits into a new register.
func (a *assembler) load(name string) reg.GPVirtual {
	r := a.regs.GP64()
	a.op(x86.MOVQ, a.arg(name), r)
	return r
}

func (a *assembler) broadcast(s scalar) {
	out := a.newVector()
	a.values[[2]int{s.id, 0}] = out
	if !s.wide {
		a.op(x86.VBROADCASTSS, a.arg(s.arg), out)
		return
	}
	low := a.regs.XMM()
	a.op(x86.VMOVQ, a.arg(s.arg), low)
	a.op(x86.VPBROADCASTD, low, out)
}

// base is where a table starts for the current row of the output.
func (a *assembler) base(p *param) operand.Op {
	if r, ok := a.rows[p]; ok {
		return r
	}
	return a.arg(p.name + "Data")
}

func (a *assembler) pointer(c Cursor) reg.Register {
	if c.id == 0 {
		return a.rows[c.p]
	}
	if a.cursors[c.id] == nil {
		a.cursors[c.id] = a.regs.GP64()
	}
	return a.cursors[c.id]
}

func (a *assembler) address(c Cursor, part int) operand.Mem {
	return operand.Mem{Base: a.pointer(c), Index: a.offsets[part], Scale: 1, Disp: a.turn * a.size()}
}

// reg gives a value in a register. A constant is loaded anew for each use, so that it holds none for long.
func (a *assembler) reg(v *value) vector {
	switch {
	case v.fixed:
		out := a.newVector()
		a.move(v, out)
		return out
	case v.scalar:
		return a.values[[2]int{v.id, 0}]
	}
	key := [2]int{v.id, a.turn + a.stage}
	if a.values[key] == nil {
		if a.values[key] = a.newVector(); v.mask && a.k.Level == AVX512 {
			a.values[key] = a.regs.K()
		}
	}
	return a.values[key]
}

// source gives a value as the operand of an instruction that may lie in memory.
func (a *assembler) source(v *value) operand.Op {
	switch {
	case !v.fixed:
		return a.reg(v)
	case a.k.Level == AVX512:
		return embedded{a.pool.repeated(v.bits)}
	}
	return a.pool.repeated(v.bits)
}

func (a *assembler) move(v *value, to vector) {
	if v.fixed {
		a.op(x86.VBROADCASTSS, a.pool.repeated(v.bits), to)
	} else {
		a.op(x86.VMOVAPS, a.reg(v), to)
	}
}

// A pool holds the constants of one file, each aligned to 32 bytes.
type pool struct {
	*ir.Global
	offsets map[string]int
}

func newPool() *pool {
	p := &pool{ir.NewStaticGlobal("constants"), map[string]int{}}
	p.Attributes = attr.RODATA | attr.NOPTR
	return p
}

func (p *pool) repeated(word uint32) operand.Mem { return p.words(slices.Repeat([]uint32{word}, 8)...) }

func (p *pool) words(words ...uint32) operand.Mem {
	key := fmt.Sprint(words)
	if _, ok := p.offsets[key]; !ok {
		p.offsets[key] = p.Size
		for pair := range slices.Chunk(slices.Concat(words, make([]uint32, -len(words)&7)), 2) {
			p.Append(operand.U64(uint64(pair[1])<<32 | uint64(pair[0])))
		}
	}
	return p.Base().Offset(p.offsets[key])
}
