package signal

import (
	"fmt"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// Link is a channel's gain between each pair of antennas under each of some patterns.
// The sums over elements are most of a scheme's arithmetic, so blocks that ask for the same channel
// and patterns get the same Link, and it is worked out once in each frame.
type Link struct {
	Patterns int
	Values   vec.Complex // [rx][tx][pattern]

	channel *Channel
	sums    *layerSums
	steps   []step
	frame   uint64
}

// step sets dst to a + b, or to a - b.
type step struct {
	dst, a, b vec.Complex
	subtract  bool
}

// Through returns, in Setup, the channel's link under the patterns. Nil stands for no surface.
func (c *Channel) Through(s *graph.Setup, p *Patterns) (*Link, error) {
	switch {
	case c.links[p] != nil:
		return c.links[p], nil
	case p == nil && c.Elements > 0:
		return nil, fmt.Errorf("the channel has a surface of %d elements, but no controller is connected", c.Elements)
	case p == nil:
		return &Link{Patterns: 1, Values: c.Direct, channel: c}, nil
	case p.Elements != c.Elements:
		return nil, fmt.Errorf("the patterns have %d elements, but the channel has %d", p.Elements, c.Elements)
	}
	l := &Link{Patterns: p.Count, channel: c, sums: newLayerSums(s, c, p)}
	if p.Pick == nil && p.DenseLayers() == p.Count {
		l.Values = l.sums.dense
	} else {
		l.Values = vec.NewComplex(s, c.Rx*c.Tx*p.Count)
		l.planSteps(s, p)
	}
	if c.links == nil {
		c.links = map[*Patterns]*Link{}
	}
	c.links[p] = l
	return l, nil
}

// Of returns the gains between two antennas, [pattern].
func (l *Link) Of(rx, tx int) vec.Complex {
	return l.Values.Slice((rx*l.channel.Tx+tx)*l.Patterns, l.Patterns)
}

// Update brings Values up to date with the frame.
func (l *Link) Update(f *graph.Frame) {
	if l.sums == nil || l.frame == f.ID() {
		return
	}
	l.frame = f.ID()
	l.sums.update()
	for i := range l.steps {
		if st := &l.steps[i]; st.subtract {
			vec.Sub(st.dst, st.a, st.b)
		} else {
			vec.Add(st.dst, st.a, st.b)
		}
	}
	if direct := l.channel.Direct; !direct.Empty() {
		for pair := range direct.Rows() {
			gains := l.Values.Slice(pair*l.Patterns, l.Patterns)
			vec.Add(gains, gains, direct.Row(pair))
		}
	}
}

// planSteps lists the additions that make each pattern's gain from the sums of its groups.
// It starts from the pattern before where few groups differ, which makes nested patterns a prefix sum.
func (l *Link) planSteps(s *graph.Setup, p *Patterns) {
	pairs, zero := l.channel.Rx*l.channel.Tx, vec.NewComplex(s, 1)
	for pattern := range p.Count {
		var fresh, changes []step
		for group := range p.Groups {
			layer := p.LayerOf(pattern, group)
			fresh = l.sums.appendTerm(fresh, layer, group, false)
			if pattern > 0 && p.LayerOf(pattern-1, group) != layer {
				changes = l.sums.appendTerm(changes, layer, group, false)
				changes = l.sums.appendTerm(changes, p.LayerOf(pattern-1, group), group, true)
			}
		}
		sum, terms := zero, fresh
		switch {
		case pattern > 0 && len(changes) < len(fresh)-1:
			sum, terms = l.Values.Every(pattern-1, p.Count, pairs), changes
		case len(fresh) > 1:
			sum, terms = fresh[0].b, fresh[1:]
		}
		if len(terms) == 0 {
			terms = []step{{b: zero}}
		}
		for _, term := range terms {
			term.dst, term.a = l.Values.Every(pattern, p.Count, pairs), sum
			l.steps, sum = append(l.steps, term), term.dst
		}
	}
}

// layerSums holds the sum of cascade times coefficient over each group's elements, for each layer.
type layerSums struct {
	channel  *Channel
	patterns *Patterns
	pairs    int
	dense    vec.Complex // [pair][layer][group]
	plain    vec.Complex // [pair][group] the cascade alone, which a flat layer only scales
	flat     vec.Complex // [pair][group][layer]
	byPath   *pathSums   // in place of the cascade, if the channel can stay sparse
}

func newLayerSums(s *graph.Setup, c *Channel, p *Patterns) *layerSums {
	sums := &layerSums{channel: c, patterns: p, pairs: c.Rx * c.Tx}
	sums.dense = vec.NewComplex(s, sums.pairs*p.DenseLayers()*p.Groups)
	if c.sparse && p.Groups == 1 && p.Flat.Empty() {
		sums.byPath = newPathSums(s, c.Paths, p, sums.dense)
		return sums
	}
	c.NeedCascade(s)
	if !p.Flat.Empty() {
		sums.plain = vec.NewComplex(s, sums.pairs*p.Groups)
		sums.flat = vec.NewComplex(s, sums.pairs*p.Groups*p.Flat.Rows())
	}
	return sums
}

// appendTerm adds one group's share of a pattern's gain, [pair], unless the group is off.
func (ls *layerSums) appendTerm(terms []step, layer, group int, subtract bool) []step {
	dense, flat, groups := ls.patterns.DenseLayers(), ls.patterns.Flat.Rows(), ls.patterns.Groups
	switch {
	case layer < dense:
		return append(terms, step{b: ls.dense.Every(layer*groups+group, dense*groups, ls.pairs), subtract: subtract})
	case layer < dense+flat:
		return append(terms, step{b: ls.flat.Every(group*flat+layer-dense, groups*flat, ls.pairs), subtract: subtract})
	}
	return terms
}

func (ls *layerSums) update() {
	if ls.byPath != nil {
		ls.byPath.update()
		return
	}
	p, cascade := ls.patterns, ls.channel.Cascade
	if layers := p.DenseLayers(); layers > 0 && p.Groups == 1 {
		vec.Dots(ls.dense, cascade, p.Dense, p.Elements)
	} else {
		for i := range ls.pairs * layers {
			vec.Dot(ls.dense.Slice(i*p.Groups, p.Groups), cascade.Slice(i/layers*p.Elements, p.Elements), p.Layer(i%layers))
		}
	}
	if layers := p.Flat.Rows(); layers > 0 {
		vec.Sum(ls.plain, cascade)
		for i := range ls.plain.Rows() {
			vec.Mul(ls.flat.Slice(i*layers, layers), p.Flat, ls.plain.Row(i))
		}
	}
}
