package graph

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

type (
	frameWorker interface{ Work(*Frame) error }
	trialWorker interface{ Trial(*Trial) error }
)

// identity is equal for blocks that give the same output: same name, type, parameters and inputs.
type identity [sha256.Size]byte

// node is a block with its inputs resolved.
type node struct {
	*Block
	id     identity
	inputs []input
}

type input struct {
	port   *Port
	from   *node
	output string
}

// source names one output of one node.
type source struct {
	id   identity
	port string
}

// passedPort is where a node keeps what it gave to [Setup.PassDown]. No real port has this name.
const passedPort = ""

// sorted returns the graph's nodes, each after those that feed it. It refuses a cycle.
func (g *Graph) sorted(wires wiring) ([]*node, error) {
	var order []*node
	done := map[string]*node{}
	var visit func(name string, path []string) (*node, error)
	visit = func(name string, path []string) (*node, error) {
		if n := done[name]; n != nil {
			return n, nil
		}
		if i := slices.Index(path, name); i >= 0 {
			cycle := append(slices.Clone(path[i:]), name)
			slices.Reverse(cycle)
			return nil, &Error{Block: name, Err: fmt.Errorf("the wires form a cycle: %s", strings.Join(cycle, " -> "))}
		}
		n := &node{Block: g.block(name)}
		for i := range n.Type.Ports {
			port := &n.Type.Ports[i]
			if wire := wires.into(name, port.Name); wire != nil && port.Input {
				from, err := visit(wire.From, append(path, name))
				if err != nil {
					return nil, err
				}
				n.inputs = append(n.inputs, input{port, from, wire.FromPort})
			}
		}
		n.identify()
		done[name], order = n, append(order, n)
		return n, nil
	}
	for _, b := range g.blocks {
		if _, err := visit(b.Name, nil); err != nil {
			return nil, err
		}
	}
	return order, nil
}

func (n *node) identify() {
	text := append(make([]byte, 0, 256), n.Name+" "+n.Type.Name...)
	for i := range n.Type.Params {
		if p := &n.Type.Params[i]; slices.Contains(n.given, p.Name) && !reflect.DeepEqual(n.Params[p.Name], p.Default) {
			text = fmt.Appendf(text, " %s=%#v", p.Name, n.Params[p.Name])
		}
	}
	if n.unique {
		text = fmt.Appendf(text, " %p", n.Block)
	}
	for _, in := range n.inputs {
		text = append(append(text, " "+in.port.Name+" "+in.output+" "...), in.from.id[:]...)
	}
	n.id = sha256.Sum256(text)
}

// upstream lists the node and all that feed it, nearest first.
func (n *node) upstream() []*node {
	found := []*node{n}
	for i := 0; i < len(found); i++ {
		for _, in := range found[i].inputs {
			if !slices.Contains(found, in.from) {
				found = append(found, in.from)
			}
		}
	}
	return found
}

// build makes one instance of the block, binds its inputs, sets it up and adds its outputs to wires.
func (n *node) build(s *Setup, wires map[source]any) (block any, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case tooLarge:
			err = BadParam(n.mostRaised(), "%v", cause)
		default:
			err = fmt.Errorf("panic in Setup: %v", cause)
		}
		if err != nil {
			err = n.blame(err)
		}
	}()
	value := n.Type.instance()
	if err := n.setParams(value); err != nil {
		return nil, err
	}
	var inputs []any
	for _, in := range n.inputs {
		inputs = append(inputs, wires[source{in.from.id, in.output}])
		value.FieldByIndex(in.port.field).Addr().Interface().(inlet).bind(inputs[len(inputs)-1])
	}
	s.passed, s.inherited = map[string]float64{}, map[string]float64{}
	wires[source{n.id, passedPort}] = s.passed
	for _, feeder := range n.upstream()[1:] {
		for name, amount := range wires[source{feeder.id, passedPort}].(map[string]float64) {
			s.inherited[name] += amount
		}
	}
	block = value.Addr().Interface()
	if b, ok := block.(interface{ Setup(*Setup) error }); ok {
		if err := b.Setup(s); err != nil {
			return nil, err
		}
	}
	for _, port := range n.Type.Ports {
		if port.Input {
			continue
		}
		wire := value.FieldByIndex(port.field).Addr().Interface().(outlet).finish(s, inputs)
		if wire == nil {
			return nil, errors.New("its Setup method must set output " + port.Name)
		}
		wires[source{n.id, port.Name}] = wire
	}
	return block, nil
}

func (n *node) setParams(block reflect.Value) error {
	for _, p := range n.Type.Params {
		if slices.Contains(n.given, p.Name) {
			typed, err := p.convert(n.Params[p.Name])
			if err != nil {
				return BadParam(p.Name, "%w", err)
			}
			block.FieldByIndex(p.field).Set(typed)
		}
	}
	return nil
}

// blame names the block that an error from Setup belongs to.
func (n *node) blame(err error) *Error {
	fault := asError(err)
	fault.Block = n.Name
	for _, owner := range n.upstream() {
		if _, ok := owner.Params[fault.Param]; ok {
			fault.Block = owner.Name
			return fault
		}
	}
	fault.Param = ""
	return fault
}

// mostRaised guesses which size made a block too large: the one farthest above its default.
func (n *node) mostRaised() (name string) {
	most := 1.0
	for _, owner := range n.upstream() {
		for _, p := range owner.Type.Params {
			if size, ok := owner.Params[p.Name].(int); ok {
				if ratio := float64(size) / float64(max(p.Default.(int), 1)); ratio > most {
					most, name = ratio, p.Name
				}
			}
		}
	}
	return name
}
