package detector

import (
	"math"
	"slices"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("detector.sic", "Picks a candidate, then detects its streams by ordered zero forcing and cancellation.", sic{Search: "exhaustive"})
}

// sic holds Algorithms 1 (exhaustive), 2 (greedy) and 3 (the cancellation) of Khaleel and Basar.
type sic struct {
	Signal  graph.In[signal.Samples]
	Nulling graph.In[nullingPlan]
	Out     graph.Out[signal.Bits]
	Search  string `param:"search" choices:"exhaustive,greedy,residual" help:"a candidate is scored by how near its first stream lies to a point (exhaustive); the same among those that aim at the loudest antenna (greedy); or by what is left once all streams are cancelled (residual)"`

	// The search works on a row for each candidate, the final detection on one for each use.
	search, final *canceller
	score         vec.Real // [candidate]
	least         vec.Real
	chosen        vec.Int     // [use] the candidate, and later its label
	plan          nullingPlan // the chosen candidates', with a row for each use
	indexLabels   vec.IntList
	labels        vec.Int // [stream][use]
	mask          vec.Int // [use]

	// For the greedy search.
	power            vec.Real // [branch]
	targets, aimed   vec.Int  // [candidate]
	loudest          vec.Int
	loudness, barred vec.Real
}

func (b *sic) Setup(s *graph.Setup) error {
	in, g := b.Signal.Get(), b.Nulling.Get().Gains
	if err := g.CheckAgainst(in); err != nil {
		return err
	}
	b.final, b.labels, b.mask = newCanceller(s, in, in.Uses), vec.NewInt(s, in.Streams*in.Uses), vec.NewInt(s, in.Uses)
	b.Out.Set(signal.NewBits(s, in))
	if b.plan = *b.Nulling.Get(); g.Candidates == 1 {
		return nil
	}
	b.search, b.score, b.least = newCanceller(s, in, g.Candidates), vec.NewReal(s, g.Candidates), vec.NewReal(s, 1)
	b.chosen, b.indexLabels = vec.NewInt(s, in.Uses), vec.NewIntList(g.Labels)
	rows := in.Streams * in.Branches * in.Uses
	b.plan.Filters, b.plan.Columns, b.plan.Streams = vec.NewComplex(s, rows), vec.NewComplex(s, rows), vec.NewInt(s, in.Streams*in.Uses)
	if b.Search != "greedy" {
		return nil
	}
	if g.Targets == nil || slices.Max(g.Targets) >= in.Branches {
		return graph.BadParam("search", "greedy needs codewords that each aim at one of the receiver's antennas")
	}
	b.power, b.loudest, b.loudness = vec.NewReal(s, slices.Max(g.Targets)+1), vec.NewInt(s, 1), vec.NewReal(s, 1)
	b.targets, b.aimed, b.barred = vec.NewInt(s, g.Candidates), vec.NewInt(s, g.Candidates), vec.NewReal(s, 1)
	b.barred.Fill(float32(math.Inf(1)))
	for candidate, branch := range g.Targets {
		b.targets.Row(candidate).Fill(uint32(branch))
	}
	return nil
}

func (b *sic) Work(*graph.Frame) error {
	in := b.Signal.Get()
	received := vectorAt(in.Values, 0, in.Branches, in.Uses)
	if b.search != nil {
		for use := range in.Uses {
			b.scoreCandidates(received.one(use))
			vec.ArgMin(b.chosen.Row(use), b.least, b.score)
		}
		b.takeChosen()
		vec.LookupInt(b.chosen, b.indexLabels, b.chosen)
	}
	b.final.run(&b.plan, received)
	batch := b.plan.Streams.Rows() / in.Streams
	for stream := range in.Streams {
		labels := b.labels.Slice(stream*in.Uses, in.Uses)
		labels.CopyFrom(b.final.found(0))
		for stage := 1; stage < in.Streams; stage++ {
			vec.EqualTo(b.mask, b.plan.Streams.Slice(stage*batch, batch), uint32(stream))
			vec.ChooseInt(labels, b.mask, b.final.found(stage), labels)
		}
	}
	b.Out.Get().Pack(b.labels, b.chosen)
	return nil
}

func (b *sic) scoreCandidates(received vector) {
	if b.Search == "residual" {
		b.search.run(b.Nulling.Get(), received)
		b.search.rest.energy(b.score)
		return
	}
	b.search.decide(b.Nulling.Get(), 0, received)
	vec.Distance2(b.score, b.search.estimate, b.search.symbol)
	if b.Search == "greedy" {
		vec.Abs2(b.power, received.entries.Slice(0, b.power.Rows()))
		vec.ArgMax(b.loudest, b.loudness, b.power)
		vec.Equal(b.aimed, b.targets, b.loudest)
		vec.ChooseReal(b.score, b.aimed, b.score, b.barred)
	}
}

func (b *sic) takeChosen() {
	all, uses := b.Nulling.Get(), b.chosen.Rows()
	n := all.Gains.Candidates
	for k := range all.Filters.Rows() / n {
		vec.Take(b.plan.Filters.Slice(k*uses, uses), all.Filters.Slice(k*n, n), b.chosen)
		vec.Take(b.plan.Columns.Slice(k*uses, uses), all.Columns.Slice(k*n, n), b.chosen)
	}
	for stage := range all.Gains.Streams {
		vec.TakeInt(b.plan.Streams.Slice(stage*uses, uses), all.Streams.Slice(stage*n, n), b.chosen)
	}
}

// canceller nulls, slices and cancels one stream after another, on a batch of rows.
type canceller struct {
	modulation       signal.Modulation
	points           vec.List
	rest             vector // the signal less the streams found so far
	estimate, symbol vec.Complex
	labels           vec.Int // [stage][batch]
}

func newCanceller(s *graph.Setup, in *signal.Samples, batch int) *canceller {
	return &canceller{
		modulation: in.Modulation, points: vec.NewList(in.Modulation.Points()),
		rest:     vectorAt(vec.NewComplex(s, in.Branches*batch), 0, in.Branches, batch),
		estimate: vec.NewComplex(s, batch), symbol: vec.NewComplex(s, batch), labels: vec.NewInt(s, in.Streams*batch),
	}
}

func (c *canceller) found(stage int) vec.Int { return c.labels.Slice(stage*c.rest.batch, c.rest.batch) }

func (c *canceller) run(plan *nullingPlan, received vector) {
	for stage := range plan.Gains.Streams {
		c.decide(plan, stage, received)
		column := stageOf(plan, plan.Columns, stage)
		for branch := range column.length {
			vec.MulSub(c.rest.entry(branch), column.entry(branch), c.symbol, received.entry(branch))
		}
		received = c.rest
	}
}

func (c *canceller) decide(plan *nullingPlan, stage int, received vector) {
	stageOf(plan, plan.Filters, stage).filter(c.estimate, received)
	slice(c.found(stage), c.estimate, c.modulation)
	vec.Lookup(c.symbol, c.points, c.found(stage))
}

func stageOf(plan *nullingPlan, plane vec.Complex, stage int) vector {
	return vectorAt(plane, stage, plan.Gains.Branches, plan.Streams.Rows()/plan.Gains.Streams)
}
