package codebook

import (
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.groups", "Switches groups of aligned elements on and off, with Gray labels.", groups{Groups: 4, Scheme: "rgnim"})
}

// groups holds the L patterns of Zhao et al. (ICC 2023, Table I), aligned by their eq. 14.
type groups struct {
	Channel graph.In[signal.Channel]
	Out     graph.Out[signal.Codebook]
	Groups  int    `param:"groups" min:"1" max:"1024" pow2:"true" help:"groups of neighbouring elements, and so codewords"`
	Scheme  string `param:"scheme" choices:"rgnim,rim" help:"codeword j turns on groups 0 to j (rgnim), or all but group j (rim)"`
}

func (b *groups) Setup(s *graph.Setup) error {
	c := b.Channel.Get()
	if err := needElements(s, c); err != nil {
		return err
	}
	switch {
	case c.Elements%b.Groups != 0:
		return graph.BadParam("groups", "%d groups do not divide %d elements", b.Groups, c.Elements)
	case b.Scheme == "rim" && b.Groups == 1:
		return graph.BadParam("groups", "rim turns one group off, so it needs at least 2")
	}
	const aligned, off = 0, 1
	patterns := &signal.Patterns{
		Elements: c.Elements, Count: b.Groups, Groups: b.Groups, Dense: vec.NewComplex(s, c.Elements), Off: true,
		Pick: func(j, group int) int {
			if b.Scheme == "rgnim" && group > j || b.Scheme == "rim" && group == j {
				return off
			}
			return aligned
		},
	}
	b.Out.Set(&signal.Codebook{Size: b.Groups, Slots: 1, Patterns: patterns, Labels: signal.GrayLabels(b.Groups)})
	return nil
}

func (b *groups) Work(*graph.Frame) error {
	vec.Cophase(b.Out.Get().Patterns.Dense, b.Channel.Get().Path(0, 0))
	return nil
}
