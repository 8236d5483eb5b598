package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// link is one arrow of a chain. Its ports are empty where the user named none.
type link struct {
	from, to         *Block
	fromPort, toPort string
	chain            string
	bypass           bool // it skips an omitted block, and may come to nothing
}

// Wires works out which ports the chains join. It refuses open ports.
func (g *Graph) Wires() ([]Wire, error) {
	if g.fault != nil {
		return nil, g.fault
	}
	if len(g.blocks) == 0 {
		return nil, &Error{Err: errors.New("the graph has no blocks")}
	}
	var links []link
	for _, chain := range g.chains {
		parsed, err := g.parseChain(chain)
		if err != nil {
			return nil, &Error{Chain: chain, Err: err}
		}
		links = append(links, parsed...)
	}
	// Named inputs go first, since each one that is taken narrows the choice for the rest.
	rank := func(l link) int {
		switch {
		case l.bypass:
			return 2
		case l.toPort == "":
			return 1
		}
		return 0
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(rank(a), rank(b)) })
	var wires wiring
	for _, l := range links {
		if err := wires.join(l); err != nil {
			return nil, &Error{Chain: l.chain, Err: err}
		}
	}
	for _, check := range []func(*Block) error{wires.checkInputs, wires.checkOutputs} {
		for _, b := range g.blocks {
			if err := check(b); err != nil {
				return nil, &Error{Block: b.Name, Err: err}
			}
		}
	}
	return wires, nil
}

// wirings keeps the wires of graphs that differ only in their parameters, as the points of a sweep mostly do.
type wirings map[string]wiring

func (known wirings) of(g *Graph) (wires wiring, err error) {
	names := make([]string, 0, 2*len(g.blocks))
	for _, b := range g.blocks {
		names = append(names, b.Name, b.Type.Name)
	}
	shape := strings.Join(slices.Concat(names, []string{"->"}, g.omitted, []string{"->"}, g.chains), "\x00")
	if known[shape] == nil || g.fault != nil || slices.ContainsFunc(g.blocks, func(b *Block) bool { return b.unique }) {
		known[shape], err = g.Wires()
	}
	return known[shape], err
}

func (g *Graph) parseChain(chain string) ([]link, error) {
	steps := strings.Split(strings.ReplaceAll(chain, "→", "->"), "->")
	if len(steps) < 2 {
		return nil, errors.New("a connection joins blocks with ->, as in: bits -> mapper")
	}
	var links []link
	next := link{chain: chain}
	for i, step := range steps {
		name, portName, named := strings.Cut(strings.TrimSpace(step), ".")
		b := g.block(name)
		switch {
		case name == "":
			return nil, errors.New("an arrow lacks a block at one end")
		case b == nil && slices.Contains(g.omitted, name):
			next.bypass = true
			continue
		case b == nil:
			return nil, UnknownName("block", name, g.blockNames())
		}
		var input, output string
		if named {
			port, err := b.Type.port(portName, i > 0, i < len(steps)-1)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			if port.Input {
				input = portName
			} else {
				output = portName
			}
		}
		if next.from != nil {
			next.to, next.toPort = b, input
			links = append(links, next)
		}
		next = link{from: b, fromPort: output, chain: chain}
	}
	return links, nil
}

func (g *Graph) blockNames() []string {
	names := slices.Clone(g.omitted)
	for _, b := range g.blocks {
		names = append(names, b.Name)
	}
	return names
}

func (t *Type) port(name string, inputs, outputs bool) (Port, error) {
	var names []string
	for _, p := range t.Ports {
		if p.Input && inputs || !p.Input && outputs {
			if p.Name == name {
				return p, nil
			}
			names = append(names, p.Name)
		}
	}
	return Port{}, UnknownName("port", name, names)
}

// ports lists the inputs or the outputs: all of them, or only the one named.
func (t *Type) ports(input bool, name string) []Port {
	return slices.DeleteFunc(slices.Clone(t.Ports), func(p Port) bool {
		return p.Input != input || name != "" && p.Name != name
	})
}

func describePorts(ports []Port) string {
	if len(ports) == 0 {
		return "nothing"
	}
	var words []string
	for _, p := range ports {
		words = append(words, fmt.Sprintf("%s (%s)", p.Name, p.Wire))
	}
	return strings.Join(words, ", ")
}

type wiring []Wire

func (w wiring) into(block, port string) *Wire {
	for i := range w {
		if w[i].To == block && w[i].ToPort == port {
			return &w[i]
		}
	}
	return nil
}

func (w *wiring) join(l link) error {
	inputs, outputs := l.to.Type.ports(true, l.toPort), l.from.Type.ports(false, l.fromPort)
	var added wiring
	var taken *Wire
	for _, in := range inputs {
		fitting := slices.DeleteFunc(slices.Clone(outputs), func(out Port) bool { return !in.takes(out) })
		if len(fitting) == 0 {
			continue
		}
		if old := w.into(l.to.Name, in.Name); old != nil {
			if taken == nil || old.From == l.from.Name {
				taken = old
			}
			continue
		}
		if len(fitting) > 1 {
			return fmt.Errorf("%s gives %s: name one, as in %s.%s", l.from.Name, describePorts(fitting), l.from.Name, fitting[0].Name)
		}
		if i := slices.IndexFunc(added, func(a Wire) bool { return a.FromPort == fitting[0].Name }); i >= 0 {
			return fmt.Errorf("%s takes %s at both %s and %s: name one, as in %s.%s",
				l.to.Name, in.Wire, added[i].ToPort, in.Name, l.to.Name, in.Name)
		}
		added = append(added, Wire{l.from.Name, fitting[0].Name, l.to.Name, in.Name, fitting[0].Wire})
	}
	*w = append(*w, added...)
	switch {
	case len(added) > 0, l.bypass, taken != nil && taken.From == l.from.Name:
		return nil
	case taken != nil:
		return fmt.Errorf("%s.%s is already fed by %s", taken.To, taken.ToPort, taken.From)
	}
	return fmt.Errorf("no ports fit: %s gives %s, and %s takes %s", l.from.Name, describePorts(outputs), l.to.Name, describePorts(inputs))
}

func (w wiring) checkInputs(b *Block) error {
	for _, in := range b.Type.ports(true, "") {
		if !in.Optional && w.into(b.Name, in.Name) == nil {
			return fmt.Errorf("input %s (%s) is not connected", in.Name, in.Wire)
		}
	}
	return nil
}

// checkOutputs lets a block leave some outputs unused, but not all.
func (w wiring) checkOutputs(b *Block) error {
	outputs := slices.DeleteFunc(b.Type.ports(false, ""), func(p Port) bool { return p.Optional })
	if len(outputs) > 0 && !slices.ContainsFunc(w, func(wire Wire) bool { return wire.From == b.Name }) {
		return fmt.Errorf("output %s is not connected", describePorts(outputs))
	}
	return nil
}
