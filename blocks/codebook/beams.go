package codebook

import (
	"errors"

	"github.com/risflow/risflow/blocks/array"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.beams", "Points the surface and the receiver along chosen paths of a clustered channel, the strongest first.",
		beams{Selection: "bgcs", Beams: 2})
}

// beams is Algorithm 1 of Raeisi et al. (2024) and its benchmarks. A codeword is the steering vector of a
// path's departure from the surface, and its combiner that of the path's arrival.
type beams struct {
	Channel    graph.In[signal.Channel]
	Out        graph.Out[signal.Codebook]
	Selection  string `param:"selection" choices:"bgcs,simple,ssm,rcs,omp" help:"bgcs: the best clusters by their gain over both hops; simple: over the second hop; ssm: the strongest paths; rcs: a random cluster; omp: along the dominant singular vectors"`
	Beams      int    `param:"beams" min:"1" max:"256" pow2:"true" help:"codewords; 1 for rcs and omp"`
	Compensate bool   `param:"compensate" help:"the codeword also cancels the phase of the incident wave, which otherwise turns the beam away from its path"`

	choose             pathChoice
	surface, receiving *array.Directions // [codeword]
}

// A pathChoice gives the path along which each codeword leaves, and the path on which its combiner listens.
type pathChoice func(*graph.Frame) (leaves, listens vec.Int)

func (b *beams) Setup(s *graph.Setup) error {
	c := b.Channel.Get()
	if err := b.check(c); err != nil {
		return err
	}
	p := c.Paths
	switch b.Selection {
	case "bgcs", "simple":
		b.choose = bestClusters(s, c, b.Beams, b.Selection == "bgcs" && !b.Compensate)
	case "ssm":
		b.choose = strongestPaths(s, p, b.Beams)
	case "rcs":
		b.choose = randomCluster(s, c, !b.Compensate)
	case "omp":
		b.choose = dominantPaths(s, c)
	}
	b.surface, b.receiving = array.NewDirections(s, p.Departure.Array, b.Beams), array.NewDirections(s, p.Arrival.Array, b.Beams)
	b.surface.NeedVectors(s)
	b.receiving.NeedVectors(s)
	book := signal.NewCodebook(s, b.Beams, c.Elements)
	book.Patterns.Steering, book.Combiners = b.surface, vec.NewComplex(s, b.Beams*c.Rx)
	b.Out.Set(book)
	return nil
}

func (b *beams) check(c *signal.Channel) error {
	switch p := c.Paths; {
	case p == nil:
		return errors.New("it needs a channel made of paths, such as fading.clustered")
	case b.Beams > 1 && (b.Selection == "rcs" || b.Selection == "omp"):
		return graph.BadParam("beams", "%s finds one beam, not %d: set beams to 1, and raise the modulation to keep the rate", b.Selection, b.Beams)
	case b.Selection == "ssm" && b.Beams > p.Gains.Rows():
		return graph.BadParam("beams", "%d beams need as many paths, but clusters times paths is %d", b.Beams, p.Gains.Rows())
	case b.Selection != "ssm" && b.Beams > p.Clusters:
		return graph.BadParam("beams", "%d beams need as many clusters, but clusters is %d", b.Beams, p.Clusters)
	case b.Beams > c.Rx:
		return graph.BadParam("beams", "%d beams need as many receive antennas, but rx_side gives %d", b.Beams, c.Rx)
	}
	return nil
}

func (b *beams) Work(f *graph.Frame) error {
	c, book := b.Channel.Get(), b.Out.Get()
	leaves, listens := b.choose(f)
	vec.Take(b.surface.Steps, c.Paths.Departure.Steps, leaves)
	vec.Take(b.receiving.Steps, c.Paths.Arrival.Steps, listens)
	if b.Compensate {
		vec.Sub(b.surface.Steps, b.surface.Steps, c.Paths.Incidence.Steps)
	}
	b.surface.Update()
	b.receiving.Update()
	for k := range b.Beams {
		b.surface.Vector(book.Patterns.Layer(k), k)
		b.receiving.UnitVector(book.Combiners.Slice(k*c.Rx, c.Rx), k)
	}
	return nil
}
