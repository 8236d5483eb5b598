package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/reg"
)

// allocate gives a function its registers. It picks the vector registers itself, since avo neither removes the
// copies that two-operand instructions need nor knows that AVX2 has only 16.
func allocate(fn *ir.Function, level Level) error {
	file := ir.NewFile()
	file.AddSection(fn)
	analyse := pass.Concat(pass.FunctionPass(pass.LabelTarget), pass.FunctionPass(pass.CFG), pass.FunctionPass(pass.Liveness))
	if err := analyse.Execute(file); err != nil {
		return err
	}
	g := newConflicts(fn)
	for _, i := range fn.Instructions() {
		if from, to, ok := vectorCopy(i); ok {
			g.merge(from, to)
		}
	}
	allocation, err := g.colour(map[Level]int{AVX2: 16, AVX512: 32}[level])
	if err != nil {
		return err
	}
	for _, i := range fn.Instructions() {
		i.Pred, i.Succ = nil, nil
		for _, operands := range [][]operand.Op{i.Operands, i.Inputs, i.Outputs} {
			for n, o := range operands {
				operands[n] = operand.ApplyAllocation(o, allocation)
			}
		}
	}
	fn.Nodes = slices.DeleteFunc(fn.Nodes, func(n ir.Node) bool {
		i, ok := n.(*ir.Instruction)
		if !ok {
			return false
		}
		from, to, ok := vectorCopy(i)
		return ok && from == to
	})
	return pass.Compile.Execute(file)
}

func vectorCopy(i *ir.Instruction) (from, to reg.ID, ok bool) {
	if i.Opcode != "VMOVAPS" {
		return 0, 0, false
	}
	return i.Operands[0].(reg.Register).ID(), i.Operands[1].(reg.Register).ID(), true
}

// conflicts records which virtual vector registers are live at the same time.
type conflicts struct {
	order  []reg.ID // by first write
	with   map[reg.ID][]reg.ID
	merged map[reg.ID]reg.ID
}

func newConflicts(fn *ir.Function) *conflicts {
	g := &conflicts{with: map[reg.ID][]reg.ID{}, merged: map[reg.ID]reg.ID{}}
	for _, i := range fn.Instructions() {
		from, _, copies := vectorCopy(i)
		for _, r := range i.OutputRegisters() {
			if r.Kind() != reg.KindVector {
				continue
			}
			g.order = append(g.order, r.ID())
			for live := range i.LiveOut.OfKind(reg.KindVector) {
				if live != r.ID() && (!copies || live != from) {
					g.with[live], g.with[r.ID()] = append(g.with[live], r.ID()), append(g.with[r.ID()], live)
				}
			}
		}
	}
	return g
}

func (g *conflicts) find(id reg.ID) reg.ID {
	if into, ok := g.merged[id]; ok {
		return g.find(into)
	}
	return id
}

// merge makes two registers one, unless they conflict.
func (g *conflicts) merge(x, y reg.ID) {
	x, y = g.find(x), g.find(y)
	if x != y && !slices.ContainsFunc(g.with[x], func(id reg.ID) bool { return g.find(id) == y }) {
		g.merged[y], g.with[x] = x, append(g.with[x], g.with[y]...)
	}
}

func (g *conflicts) colour(available int) (reg.Allocation, error) {
	allocation := reg.NewEmptyAllocation()
	for _, id := range g.order {
		root := g.find(id)
		if _, done := allocation[root]; !done {
			taken := make([]bool, available)
			for _, other := range g.with[root] {
				if physical, ok := allocation[g.find(other)]; ok {
					taken[physical.Index()] = true
				}
			}
			free := slices.Index(taken, false)
			if free < 0 {
				return nil, fmt.Errorf("needs more than %d vector registers: interleave less, or load values later", available)
			}
			allocation[root] = reg.Vector.Lookup(reg.Index(free), reg.S512).ID()
		}
		allocation[id] = allocation[root]
	}
	return allocation, nil
}
