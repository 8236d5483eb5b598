package flow

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

// recipe is a flow as its file gives it: a graph with parameters left open.
type recipe struct {
	*node
	name       string
	params     []*param
	slots      []*slot
	chains     []*node
	registered []*graph.Type
}

func readRecipe(name string, root *node) (*recipe, error) {
	r := &recipe{node: root, name: name, registered: graph.Types()}
	if _, err := root.entries("title", "description", "params", "blocks", "connect", "sweep", "stop", "plot"); err != nil {
		return nil, err
	}
	declared, paramsErr := root.get("params").entries()
	blocks, blocksErr := root.get("blocks").entries()
	switch err := cmp.Or(paramsErr, blocksErr); {
	case err != nil:
		return nil, err
	case blocks == nil:
		return nil, root.errorf("a flow needs blocks, and a figure needs curves")
	case len(blocks) > graph.MaxBlocks:
		return nil, root.get("blocks").errorf("blocks: a graph has at most %d blocks", graph.MaxBlocks)
	}
	for _, n := range declared {
		p, err := readParam(n)
		if err != nil {
			return nil, err
		}
		r.params = append(r.params, p)
	}
	for _, n := range blocks {
		s, err := r.readSlot(n)
		if err != nil {
			return nil, err
		}
		r.slots = append(r.slots, s)
	}
	for _, p := range r.params {
		given, _ := p.initial.words()
		swept, _ := root.get("sweep").get(p.Name).words()
		p.inherit(append(given, swept...))
	}
	for _, s := range r.slots {
		for _, a := range s.alternatives {
			if err := a.parseTests(); err != nil {
				return nil, err
			}
		}
	}
	for _, n := range root.get("connect").each() {
		if !n.is(scalar) {
			return nil, n.errorf("connect: expected a list of chains, such as: - bits -> mapper")
		}
		r.chains = append(r.chains, n)
	}
	return r, nil
}

func (r *recipe) param(name string) *param {
	if i := slices.IndexFunc(r.params, func(p *param) bool { return p.Name == name }); i >= 0 {
		return r.params[i]
	}
	return nil
}

func (r *recipe) slot(name string) *slot {
	if i := slices.IndexFunc(r.slots, func(s *slot) bool { return s.key == name }); i >= 0 {
		return r.slots[i]
	}
	return nil
}

// use finds the parameter behind a $name. Sweeping a name is enough to declare it.
func (r *recipe) use(name string, at *node) (*param, error) {
	if p := r.param(name); p != nil {
		return p, nil
	}
	axes, err := r.get("sweep").entries()
	if err != nil {
		return nil, err
	}
	for _, n := range axes {
		if slices.Contains(tiedNames(n.key), name) {
			r.params = append(r.params, newParam(name, name, n.origin))
			return r.param(name), nil
		}
	}
	return nil, at.errorf("$%s is not under params: %w", name, graph.UnknownName("parameter", name, r.flowNames()))
}

func tiedNames(key string) []string {
	names := strings.Split(key, ",")
	for i := range names {
		names[i] = strings.TrimPrefix(strings.TrimSpace(names[i]), "$")
	}
	return names
}

func (r *recipe) flowNames() (names []string) {
	for _, p := range r.params {
		names = append(names, p.Name)
	}
	return names
}

var errAmbiguous = errors.New("several blocks have this parameter")

// find resolves a name that a user sets: the flow's parameter, BLOCK.PARAM, or a parameter that only one block has.
func (r *recipe) find(name string) (*param, error) {
	if p := r.param(name); p != nil {
		return p, nil
	}
	if block, inner, dotted := strings.Cut(name, "."); dotted {
		if s := r.slot(block); s != nil {
			return blockParam(block, inner, s.types())
		}
		var blocks []string
		for _, s := range r.slots {
			blocks = append(blocks, s.key)
		}
		return nil, graph.UnknownName("block", block, blocks)
	}
	var owners []string
	var found *param
	for _, s := range r.slots {
		if slices.Contains(paramNames(s.types()), name) {
			found, _ = blockParam(s.key, name, s.types())
			found.Name, owners = name, append(owners, found.id)
		}
	}
	switch len(owners) {
	case 0:
		return nil, r.unknown(name)
	case 1:
		return found, nil
	}
	return nil, fmt.Errorf("%w: write %s", errAmbiguous, strings.Join(owners, " or "))
}

// unknown offers the nearest name that can be set. Of a block's parameters it leaves out those
// that the flow gives a name of its own.
func (r *recipe) unknown(name string) error {
	names := r.flowNames()
	for _, s := range r.slots {
		for _, inner := range paramNames(s.types()) {
			if !slices.ContainsFunc(r.params, func(p *param) bool { return slices.Contains(p.targets, s.key+"."+inner) }) {
				names = append(names, inner)
			}
		}
	}
	return graph.UnknownName("parameter", name, distinct(names))
}

// addExtra writes a caller's block into a flow's tree.
func addExtra(root *node, extra Extra) error {
	at := origin{where: extra.Flag, flag: true}
	blocks, connect := root.get("blocks"), root.get("connect")
	if !blocks.is(mapping) || connect == nil {
		return nil // the flow has a fault of its own to report
	}
	if blocks.get(extra.Name) != nil {
		return at.errorf("the flow already has a block named %s", extra.Name)
	}
	block := nodeOf(map[string]any(extra.Params))
	block.key, block.items = extra.Name, append([]*node{pair("type", extra.Type)}, block.items...)
	for _, item := range block.items {
		item.text = escapeDollar(item.text)
	}
	chain := nodeOf(extra.Connect)
	block.setOrigin(at)
	chain.setOrigin(at)
	blocks.items = append(blocks.items, block)
	written := *connect // it may be a lone chain
	connect.kind, connect.items = list, append(written.each(), chain)
	return nil
}

func (n *node) setOrigin(at origin) {
	n.origin = at
	for _, item := range n.items {
		item.setOrigin(at)
	}
}
