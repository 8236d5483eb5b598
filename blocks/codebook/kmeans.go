package codebook

import (
	"math"
	"slices"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.kmeans", "Clusters the candidates and takes from each cluster the one farthest from the others.",
		kmeans{design: defaultDesign, Passes: 100})
	graph.Register("codebook.max-min", "As kmeans, then moves each point as far as it can from its nearest neighbour.",
		kmeans{design: defaultDesign, Passes: 100, sweeps: 3})
}

// kmeans is Algorithm 1 of Liu et al. (arXiv 2207.09766).
type kmeans struct {
	design
	Passes int `param:"passes" min:"1" max:"10000" help:"most passes of assigning and averaging"`

	sweeps int

	centroids        vec.Complex // [point]
	member, previous vec.Int     // [candidate] its cluster
	own              vec.Complex // [candidate] its centroid
	distance, total  vec.Real    // [candidate]
	empty            vec.Int     // [point] a mask
	changes, spare   vec.Int
	barred           vec.Real
}

func (b *kmeans) Setup(s *graph.Setup) error {
	// A frame goes on until its slowest trial has converged, so wide frames waste passes.
	s.LimitLanes(32)
	n := b.In.Get().Count()
	b.centroids, b.own = vec.NewComplex(s, b.Points), vec.NewComplex(s, n)
	b.member, b.previous, b.empty = vec.NewInt(s, n), vec.NewInt(s, n), vec.NewInt(s, b.Points)
	b.distance, b.total = vec.NewReal(s, n), vec.NewReal(s, n)
	b.changes, b.spare, b.barred = vec.NewInt(s, 1), vec.NewInt(s, 1), vec.NewReal(s, 1)
	b.barred.Fill(float32(math.Inf(-1)))
	return b.design.Setup(s)
}

func (b *kmeans) Work(f *graph.Frame) error {
	b.startFarApart(f)
	b.cluster(f)
	b.chooseMembers()
	b.fillEmptyClusters(f)
	b.spreadApart()
	return b.finish()
}

// startFarApart is eqs. 4 and 5: a random candidate, then each time the one farthest from its nearest centroid.
func (b *kmeans) startFarApart(f *graph.Frame) {
	all := b.In.Get().Points
	drawDistinct(b.chosen.Row(0), all.Rows(), b.random, f, b.top)
	vec.Take(b.points.Row(0), all, b.chosen.Row(0))
	b.score.Fill(float32(math.Inf(1)))
	for slot := 1; slot < b.Points; slot++ {
		vec.Distance2(b.distance, all, b.points.Row(slot-1))
		vec.Min(b.score, b.score, b.distance)
		b.chooseBest(slot, b.score)
	}
	b.centroids.CopyFrom(b.points)
}

// cluster is eqs. 6 and 7. Further passes leave a trial that has converged as it is.
func (b *kmeans) cluster(f *graph.Frame) {
	all := b.In.Get().Points
	for pass := range b.Passes {
		b.member, b.previous = b.previous, b.member
		vec.Nearest(b.member, b.distance, all, b.centroids)
		vec.CountDiffering(b.changes, b.member, b.previous, math.MaxUint32)
		if pass > 0 && !anySet(b.changes, f) {
			return
		}
		vec.Centroids(b.centroids, all, b.member)
	}
}

// chooseMembers is eq. 8: the member with the largest sum of distances to the other centroids.
func (b *kmeans) chooseMembers() {
	all, inside := b.In.Get().Points, b.previous
	vec.SumDistances(b.total, all, b.centroids)
	vec.Take(b.own, b.centroids, b.member)
	vec.Distance2(b.distance, all, b.own)
	vec.Sqrt(b.distance, b.distance)
	vec.SubReal(b.distance, b.total, b.distance)
	for slot := range b.Points {
		vec.EqualTo(inside, b.member, uint32(slot))
		vec.ChooseReal(b.score, inside, b.distance, b.barred)
		vec.ArgMax(b.chosen.Row(slot), b.top, b.score)
		vec.Less(b.empty.Row(slot), b.barred, b.top)
	}
	vec.EqualTo(b.empty, b.empty, 0)
	vec.Or(b.chosen, b.chosen, b.empty) // no candidate has this number
}

func (b *kmeans) fillEmptyClusters(f *graph.Frame) {
	for slot := range b.Points {
		if !anySet(b.empty.Row(slot), f) {
			continue
		}
		vec.SumDistances(b.score, b.In.Get().Points, b.centroids.Row(slot))
		vec.SubReal(b.score, b.total, b.score)
		vec.Exclude(b.score, b.numbers, b.chosen)
		vec.ArgMax(b.spare, b.top, b.score)
		vec.ChooseInt(b.chosen.Row(slot), b.empty.Row(slot), b.spare, b.chosen.Row(slot))
	}
}

// spreadApart gives each slot in turn the free candidate farthest from the nearest other slot.
func (b *kmeans) spreadApart() {
	all := b.In.Get().Points
	for turn := range b.sweeps * b.Points {
		// Doubling another slot takes this one out of the reckoning.
		slot := turn % b.Points
		b.chosen.Row(slot).CopyFrom(b.chosen.Row(slot ^ 1))
		vec.Take(b.points, all, b.chosen)
		vec.Nearest(b.member, b.score, all, b.points)
		vec.Exclude(b.score, b.numbers, b.chosen)
		b.chooseBest(slot, b.score)
	}
}

func anySet(row vec.Int, f *graph.Frame) bool {
	return slices.ContainsFunc(row.Values(0)[f.From:f.To], func(v uint32) bool { return v != 0 })
}
