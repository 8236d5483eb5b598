package codebook

import (
	"github.com/risflow/risflow/blocks/array"
	"github.com/risflow/risflow/blocks/internal/eigen"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// bestClusters keeps each cluster's best path, and then the best clusters (Raeisi et al., eqs. 13 and 14).
func bestClusters(s *graph.Setup, c *signal.Channel, beams int, deflected bool) pathChoice {
	p := c.Paths
	scorer := newPathScorer(s, c, p.Departure.Steps, p.Arrival.Directions, deflected)
	clusters, best, chosen := newRanking(s, p.Clusters), vec.NewInt(s, p.Clusters), vec.NewInt(s, beams)
	firsts := rowNumbers(s, p.Clusters)
	vec.AffineInt(firsts, firsts, uint32(p.Gains.Rows()/p.Clusters), 0)
	return func(*graph.Frame) (leaves, listens vec.Int) {
		vec.ArgMax(best, clusters.values, scorer.score())
		vec.AddInt(best, best, firsts)
		clusters.sort()
		vec.TakeInt(chosen, best, clusters.rows.Slice(0, beams))
		return chosen, chosen
	}
}

// strongestPaths is spatial scattering modulation, which pays no heed to clusters.
func strongestPaths(s *graph.Setup, p *signal.Paths, beams int) pathChoice {
	paths := newRanking(s, p.Gains.Rows())
	return func(*graph.Frame) (leaves, listens vec.Int) {
		vec.Abs2(paths.values, p.Gains)
		paths.sort()
		return paths.rows.Slice(0, beams), paths.rows.Slice(0, beams)
	}
}

// randomCluster takes the best path of one random cluster.
func randomCluster(s *graph.Setup, c *signal.Channel, deflected bool) pathChoice {
	p, random := c.Paths, vec.NewStream(s.Key())
	n := p.Gains.Rows() / p.Clusters
	departure, arrival := vec.NewComplex(s, n), array.NewDirections(s, p.Arrival.Array, n)
	scorer := newPathScorer(s, c, departure, arrival, deflected)
	numbers, members := rowNumbers(s, n), vec.NewInt(s, n)
	first, chosen, scratch := vec.NewInt(s, 1), vec.NewInt(s, 1), vec.NewReal(s, 1)
	return func(f *graph.Frame) (leaves, listens vec.Int) {
		drawDistinct(first, p.Clusters, random, f, scratch)
		vec.AffineInt(first, first, uint32(n), 0)
		vec.AddInt(members, numbers, first)
		vec.Take(departure, p.Departure.Steps, members)
		vec.Take(arrival.Steps, p.Arrival.Steps, members)
		arrival.Update()
		vec.ArgMax(chosen, scratch, scorer.score())
		vec.AddInt(chosen, chosen, first)
		return chosen, chosen
	}
}

// dominantPaths is the one iteration of orthogonal matching pursuit that one RF chain allows: at each end,
// the path whose steering vector is nearest to the second hop's dominant singular vector.
func dominantPaths(s *graph.Setup, c *signal.Channel) pathChoice {
	c.NeedCascade(s)
	p, singular := c.Paths, eigen.NewDominant(s, c.Rx, c.Elements)
	matches, powers := vec.NewComplex(s, p.Gains.Rows()), vec.NewReal(s, p.Gains.Rows())
	chosen, greatest := vec.NewInt(s, 2), vec.NewReal(s, 1)
	nearest := func(path vec.Int, at array.Planar, weights, steps vec.Complex) vec.Int {
		at.Factor(matches, weights, steps)
		vec.Abs2(powers, matches)
		vec.ArgMax(path, greatest, powers)
		return path
	}
	return func(*graph.Frame) (leaves, listens vec.Int) {
		// An estimate may know only the cascade. Its singular vectors are the second hop's, turned by the incidence.
		singular.Find(c.Cascade)
		vec.Sub(matches, p.Departure.Steps, p.Incidence.Steps)
		leaves = nearest(chosen.Row(0), p.Departure.Array, singular.Right, matches)
		vec.Conj(singular.Left, singular.Left)
		return leaves, nearest(chosen.Row(1), p.Arrival.Array, singular.Left, p.Arrival.Steps)
	}
}

// pathScorer finds the power that each candidate path's own codeword and combiner would get, from all
// paths together (eq. 12), up to a factor that the candidates share.
type pathScorer struct {
	channel   *signal.Channel
	departure vec.Complex       // [candidate]
	arrival   *array.Directions // [candidate], kept up to date by the caller
	deflected bool              // the codeword does not cancel the incidence, which adds to its direction

	gains  vec.Complex // [candidate]
	powers vec.Real

	// For a sparse channel.
	leaving               *array.Directions // [candidate]
	centred               vec.Complex       // [path] gains between the middles of the arrays
	atSurface, atReceiver vec.Real          // [path]

	// For an estimate, which has a coefficient for each element.
	steps, heard, entry vec.Complex // [candidate]
}

func newPathScorer(s *graph.Setup, c *signal.Channel, departure vec.Complex, arrival *array.Directions, deflected bool) *pathScorer {
	p, n := c.Paths, departure.Rows()
	ps := &pathScorer{
		channel: c, departure: departure, arrival: arrival, deflected: deflected,
		gains: vec.NewComplex(s, n), powers: vec.NewReal(s, n),
	}
	if !c.Sparse() {
		arrival.NeedVectors(s)
		ps.steps, ps.heard, ps.entry = vec.NewComplex(s, n), vec.NewComplex(s, n), vec.NewComplex(s, n)
		return ps
	}
	ps.leaving = array.NewDirections(s, p.Departure.Array, n)
	for _, d := range []*array.Directions{ps.leaving, arrival, p.Departure.Directions, p.Arrival.Directions} {
		d.NeedOverlaps(s)
	}
	paths := p.Gains.Rows()
	ps.centred, ps.atSurface, ps.atReceiver = vec.NewComplex(s, paths), vec.NewReal(s, paths), vec.NewReal(s, paths)
	return ps
}

func (ps *pathScorer) score() vec.Real {
	if ps.channel.Sparse() {
		ps.sumPaths()
	} else {
		ps.sumElements()
	}
	vec.Abs2(ps.powers, ps.gains)
	return ps.powers
}

func (ps *pathScorer) sumPaths() {
	p := ps.channel.Paths
	ps.leaving.Steps.CopyFrom(ps.departure)
	if ps.deflected {
		vec.Add(ps.leaving.Steps, ps.departure, p.Incidence.Steps)
	}
	ps.leaving.Update()
	vec.Mul(ps.centred, p.Gains, p.Arrival.Centre)
	vec.MulConj(ps.centred, ps.centred, p.Departure.Centre)
	for k := range ps.gains.Rows() {
		p.Departure.Overlaps(ps.atSurface, ps.leaving, k)
		p.Arrival.Overlaps(ps.atReceiver, ps.arrival, k)
		vec.WeightedSum(ps.gains.Row(k), ps.centred, ps.atSurface, ps.atReceiver)
	}
}

func (ps *pathScorer) sumElements() {
	c := ps.channel
	ps.steps.CopyFrom(ps.departure)
	if !ps.deflected {
		vec.Sub(ps.steps, ps.departure, c.Paths.Incidence.Steps)
	}
	ps.gains.Fill(0)
	for rx := range c.Rx {
		c.Paths.Departure.Array.Factor(ps.heard, c.Path(rx, 0), ps.steps)
		ps.arrival.Entry(ps.entry, rx)
		vec.MulConjAdd(ps.gains, ps.heard, ps.entry, ps.gains)
	}
}
