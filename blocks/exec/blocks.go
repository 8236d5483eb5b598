package exec

import (
	"errors"

	"github.com/risflow/risflow/blocks/internal/fields"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("exec.detector", "Has another program decide the bits, from the signal and its gains.", detector{program: defaults})
	graph.Register("exec.samples", "Has another program change the samples, as an impairment does.", samples{program: defaults})
	graph.Register("exec.codebook", "Has another program design the patterns, from the channel.", codebook{program: defaults, Size: 1})
}

type detector struct {
	Signal graph.In[signal.Samples]
	Gains  graph.In[signal.Gains] `port:"optional" help:"open for a detector that needs no channel knowledge"`
	Out    graph.Out[signal.Bits]
	program
}

func (b *detector) Setup(s *graph.Setup) error {
	in := b.Signal.Get()
	l, inputs := linkOf(in), fields.Of(in)
	if gains := b.Gains.Get(); gains != nil {
		if err := gains.CheckAgainst(in); err != nil {
			return err
		}
		l.Labels, l.Keyed, inputs = gains.Labels, gains.Keyed, append(inputs, fields.Of(gains)...)
	}
	b.Out.Set(signal.NewBits(s, in))
	return b.setup(s, l, inputs, fields.Of(b.Out.Get())[0])
}

type samples struct {
	In  graph.In[signal.Samples]
	Out graph.Out[signal.Samples]
	program
}

func (b *samples) Setup(s *graph.Setup) error {
	in := b.In.Get()
	b.Out.Set(in.Like(s))
	return b.setup(s, linkOf(in), fields.Of(in), fields.Of(b.Out.Get())[0])
}

type codebook struct {
	Channel graph.In[signal.Channel]
	Out     graph.Out[signal.Codebook]
	Size    int `param:"codewords" min:"1" max:"65536" pow2:"true" help:"patterns that it returns for each trial, labelled in natural binary"`
	program
}

func (b *codebook) Setup(s *graph.Setup) error {
	c := b.Channel.Get()
	if c.NeedCascade(s); c.Cascade.Empty() {
		return errors.New("it needs a channel with a coefficient for each element of a surface")
	}
	book := signal.NewCodebook(s, b.Size, c.Elements)
	b.Out.Set(book)
	l := linkOf(&signal.Samples{GainDB: c.GainDB})
	inputs := []fields.Field{fields.Complex("cascade", c.Cascade, c.Rx, c.Tx, c.Elements)}
	if !c.Direct.Empty() {
		inputs = append(inputs, fields.Complex("direct", c.Direct, c.Rx, c.Tx))
	}
	return b.setup(s, l, inputs, fields.Complex("patterns", book.Patterns.Dense, b.Size, c.Elements))
}
