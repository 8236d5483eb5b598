package flow

import (
	"maps"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

// Outline is what a file holds, for a person to read. Values are text, as a user would type them.
type Outline struct {
	Params []graph.Param // of all its flows; Default is text, or nil if there is none
	Curves []CurveOutline
	Blocks []BlockOutline // of a flow: a figure has none
	Chains []string
}

// CurveOutline is a flow with its settings.
type CurveOutline struct {
	Name, Flow string
	Set        []string // NAME=VALUE for what is not the flow's default
	Sweep      []string // NAME=VALUES
}

// BlockOutline is a block, or one of its alternatives.
type BlockOutline struct {
	Name, Type string
	Settings   []string
	Condition  string
}

// Outline describes the file.
func (f *File) Outline() (o Outline) {
	for _, c := range f.curves() {
		o.Curves = append(o.Curves, c.outline())
		for _, p := range c.recipe.params {
			if !slices.ContainsFunc(o.Params, func(known graph.Param) bool { return known.Name == p.Name }) {
				o.Params = append(o.Params, p.outline())
			}
		}
	}
	if f.figure {
		return o
	}
	r := f.recipes()[0]
	for _, s := range r.slots {
		for _, a := range s.alternatives {
			o.Blocks = append(o.Blocks, a.outline(s.key))
		}
	}
	for _, chain := range r.chains {
		o.Chains = append(o.Chains, chain.text)
	}
	return o
}

// Settable lists what a setting can name: the flows' own parameters, then every BLOCK.PARAM.
func (f *File) Settable() []graph.Param {
	params := f.Outline().Params
	for _, r := range f.recipes() {
		for _, s := range r.slots {
			for _, name := range paramNames(s.types()) {
				p, _ := blockParam(s.key, name, s.types())
				if !slices.ContainsFunc(params, func(known graph.Param) bool { return known.Name == p.Name }) {
					params = append(params, p.Param)
				}
			}
		}
	}
	return params
}

func (p *param) outline() graph.Param {
	described := p.Param
	if plain, err := p.parse(p.initial); err == nil && p.Role == "" {
		described.Default = textOf(plain)
	} else if words, _ := p.initial.words(); !p.initial.is(null) {
		described.Default = strings.Join(words, ",")
	}
	return described
}

func (c *curve) outline() CurveOutline {
	o := CurveOutline{Name: c.Name, Flow: c.recipe.name}
	for _, id := range slices.Sorted(maps.Keys(c.pinned)) {
		if v := c.pinned[id]; !v.initial {
			o.Set = append(o.Set, v.param.Name+"="+textOf(v.plain))
		}
	}
	for _, a := range c.axes {
		n := a.node()
		rows := make([]string, len(n.items))
		for i, row := range n.items {
			rows[i] = row.inline()
		}
		text := strings.Join(rows, ",")
		// A range is the shorter way to say it, if it gives the very same values.
		if len(rows) > 3 {
			first, _ := graph.ParseNumber(rows[0])
			second, _ := graph.ParseNumber(rows[1])
			short := rows[0] + ":" + textOf(float32(second-first)) + ":" + rows[len(rows)-1]
			if again, _ := expandRange(short, maxPoints); slices.Equal(again, rows) {
				text = short
			}
		}
		o.Sweep = append(o.Sweep, n.key+"="+text)
	}
	return o
}

func (a *alternative) outline(name string) BlockOutline {
	o := BlockOutline{Name: name, Type: a.typeName}
	for _, s := range a.settings {
		o.Settings = append(o.Settings, s.key+"="+s.inline())
	}
	for _, key := range []string{"when", "unless"} {
		if n := a.get(key); n != nil {
			o.Condition = strings.TrimSpace(o.Condition + " " + key + " " + n.inline())
		}
	}
	return o
}

// Sample returns the graph of one point without making the others: the first point of a curve, or of
// the first curve if the name is empty. Its wires are checked, but not its sizes or its files.
func (f *File) Sample(curveName string) (*graph.Graph, error) {
	var names []string
	for _, c := range f.curves() {
		if names = append(names, c.Name); c.Name != curveName && curveName != "" {
			continue
		}
		at := place{curve: c, values: c.firstValues()}
		for _, p := range c.recipe.params {
			if _, given := at.values[p.id]; !given && p.Role != "" {
				at.values[p.id] = value{param: p, plain: ""}
			}
		}
		g, err := at.build()
		if err != nil {
			return nil, err
		}
		if _, err := g.Wires(); err != nil {
			return nil, f.explain(err, at, g)
		}
		return g, nil
	}
	return nil, f.origin.errorf("%w", graph.UnknownName("curve", curveName, names))
}
