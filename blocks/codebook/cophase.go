package codebook

import (
	"errors"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.cophase", "Aligns every element's path for one pair of antennas in each codeword.", cophase{Pairs: "first"})
}

// cophase gives element i the phase -arg(H[i,l] G[i,m]) to target transmit antenna l and receive antenna m.
type cophase struct {
	Channel graph.In[signal.Channel]
	Out     graph.Out[signal.Codebook]
	Pairs   string `param:"pairs" choices:"first,diagonal,all" help:"the pairs (tx, rx): only (0, 0); each (l, l); or each (l, m), labelled l rx + m"`
	Direct  bool   `param:"align_direct" help:"turn the reflected paths to the phase of the direct one"`

	targets []antennaPair
	turn    vec.Complex
}

type antennaPair struct{ tx, rx int }

func (b *cophase) Setup(s *graph.Setup) error {
	c := b.Channel.Get()
	if err := needElements(s, c); err != nil {
		return err
	}
	for tx := range c.Tx {
		for rx := range c.Rx {
			if b.Pairs == "all" || b.Pairs == "diagonal" && tx == rx || tx+rx == 0 {
				b.targets = append(b.targets, antennaPair{tx, rx})
			}
		}
	}
	if !signal.PowerOfTwo(len(b.targets)) {
		culprit := "tx"
		if signal.PowerOfTwo(c.Tx) {
			culprit = "rx"
		}
		return graph.BadParam(culprit, "%d transmit and %d receive antennas give %d pairs to choose from, and bits need a power of two",
			c.Tx, c.Rx, len(b.targets))
	}
	if b.Direct && !c.Direct.Empty() {
		b.turn = vec.NewComplex(s, 1)
	}
	book := signal.NewCodebook(s, len(b.targets), c.Elements)
	for _, target := range b.targets {
		book.Targets = append(book.Targets, target.rx)
	}
	b.Out.Set(book)
	return nil
}

func (b *cophase) Work(*graph.Frame) error {
	c := b.Channel.Get()
	for k, target := range b.targets {
		pattern := b.Out.Get().Patterns.Layer(k)
		vec.Cophase(pattern, c.Path(target.rx, target.tx))
		if !b.turn.Empty() {
			vec.Cophase(b.turn, c.Direct.Row(target.rx*c.Tx+target.tx))
			vec.MulConj(pattern, pattern, b.turn)
		}
	}
	return nil
}

func needElements(s *graph.Setup, c *signal.Channel) error {
	c.NeedCascade(s)
	if c.Cascade.Empty() {
		return errors.New("it needs a channel with a coefficient for each element of a surface")
	}
	return nil
}
