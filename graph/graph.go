package graph

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
)

// MaxBlocks is the most blocks that a graph may have.
const MaxBlocks = 256

// Graph describes blocks and the wires between them. The zero value is an empty graph.
// Its methods keep the first fault for [Graph.Check] and [Compile] to report.
type Graph struct {
	blocks  []*Block
	omitted []string
	chains  []string
	fault   *Error
}

// Block is one block of a graph.
type Block struct {
	Name   string
	Type   *Type
	Params Params // every parameter, in its plain form

	given  []string // the parameters that Add set
	unique bool     // made by AddValue, so that equal parameters do not make it equal to another
}

// Wire joins an output port to an input port.
type Wire struct {
	From, FromPort string
	To, ToPort     string
	Type           string
}

var blockName = regexp.MustCompile(`^[\pL_][\pL\pN_]*(-[\pL\pN_]+)*$`)

// Add adds a block of a registered type. Its name seeds its random numbers.
func (g *Graph) Add(name, blockType string, params Params) {
	t, err := Lookup(blockType)
	if err != nil {
		g.fail(&Error{Block: name, Err: err})
		return
	}
	g.add(&Block{Name: name, Type: t}, params)
}

// AddValue adds a block that need not be registered. Each running copy starts as a copy of the struct.
func (g *Graph) AddValue(name string, block any) {
	t, err := typeOf(fmt.Sprintf("%T", block), "", block)
	if err != nil {
		g.fail(&Error{Block: name, Err: err})
		return
	}
	params := Params{}
	for _, p := range t.Params {
		params[p.Name] = p.Default
	}
	g.add(&Block{Name: name, Type: t, unique: true}, params)
}

func (g *Graph) add(b *Block, params Params) {
	switch {
	case !blockName.MatchString(b.Name):
		g.fail(&Error{Block: b.Name, Err: errors.New("a name has only letters, digits, _ and -, and starts with a letter")})
	case g.block(b.Name) != nil:
		g.fail(&Error{Block: b.Name, Err: errors.New("two blocks have this name")})
	case len(g.blocks) == MaxBlocks:
		g.fail(&Error{Block: b.Name, Err: fmt.Errorf("a graph has at most %d blocks", MaxBlocks)})
		return
	}
	b.Params, b.given = Params{}, slices.Sorted(maps.Keys(params))
	for _, p := range b.Type.Params {
		b.Params[p.Name] = p.Default
	}
	for _, name := range b.given {
		p, err := b.Type.Param(name)
		if err == nil {
			b.Params[name], err = p.Parse(params[name])
		}
		if err != nil {
			g.fail(&Error{Block: b.Name, Param: name, Err: err})
		}
	}
	g.blocks = append(g.blocks, b)
}

// Omit declares a block that is left out, so that chains may still name it. A chain skips it:
// its neighbours are joined if their ports fit, and stay apart if not.
func (g *Graph) Omit(name string) { g.omitted = append(g.omitted, name) }

// Connect wires chains of blocks, such as "bits -> mapper -> noise" or "bits -> ber.sent".
// An arrow joins every open input to the output of the same type, so a port is named only
// where its type leaves a choice.
func (g *Graph) Connect(chains ...string) { g.chains = append(g.chains, chains...) }

// Blocks lists the blocks in the order that they were added.
func (g *Graph) Blocks() []*Block { return slices.Clone(g.blocks) }

// Check reports the first fault in the graph's names, values, wires or sizes, as an [*Error].
func (g *Graph) Check() error {
	_, err := Compile(g)
	return err
}

func (g *Graph) fail(fault *Error) {
	if g.fault == nil {
		g.fault = fault
	}
}

func (g *Graph) block(name string) *Block {
	for _, b := range g.blocks {
		if b.Name == name {
			return b
		}
	}
	return nil
}
