package main

import (
	"fmt"
	"math"
)

func init() {
	f := family("cluster")
	f.Kernel("OrderPair(high, low Real, highTag, lowTag Int)",
		"exchanges high and low, with their tags, where high is the less: one step of a sorting network.", func(k *Kernel) {
			high, low, highTag, lowTag := k.Real("high"), k.Real("low"), k.Int("highTag"), k.Int("lowTag")
			wrong := k.Less(high, low)
			k.Store("high", k.Select(wrong, low, high))
			k.Store("low", k.Select(wrong, high, low))
			k.Store("highTag", k.SelectInt(wrong, lowTag, highTag))
			k.Store("lowTag", k.SelectInt(wrong, highTag, lowTag))
		})

	for _, clusters := range []int{1, 4} {
		f.Kernel(fmt.Sprintf("centroids%d(dst, points Complex, member Int, first uint32)", clusters),
			fmt.Sprintf("is Centroids for the %d rows of dst, which are the clusters from first on.", clusters), func(k *Kernel) {
				// Without 32 registers, the clusters are done in parts.
				together := min(clusters, map[Level]int{AVX512: 4, AVX2: 2, Portable: 1}[k.Level])
				dst := k.Shared("dst")
				for done := 0; done < clusters; done += together {
					centroids(k, dst, done, together)
				}
			})
	}

	f.Kernel("SumDistances(dst Real, a, points Complex)", "sets dst to the sum of the distances from a to every row of points.", func(k *Kernel) {
		a, points, sum := k.Complex("a"), k.Shared("points"), k.Var(k.Const(0))
		k.Loop(func() { k.Set(sum, k.Add(sum, k.Sqrt(k.Abs2(k.CSub(a, points.Complex()))))) }, points)
		k.Store("dst", sum)
	})

	f.Kernel("Exclude(score Real, number, taken Int)", "sets score to minus infinity where number equals any row of taken.", func(k *Kernel) {
		number, taken, score := k.Int("number"), k.Shared("taken"), k.Var(k.Real("score"))
		k.Loop(func() { k.Set(score, k.Select(k.Equal(number, taken.Int()), k.Const(math.Inf(-1)), score)) }, taken)
		k.Store("score", score)
	})

	f.Kernel("StepOver(a, taken Int)", "adds 1 to a where it is at least taken.", func(k *Kernel) {
		a, taken := k.Int("a"), k.Int("taken")
		k.Store("a", k.SelectInt(k.Equal(k.MinInt(a, taken), taken), k.AddInt(a, k.Word(1)), a))
	})
}

// centroids averages several clusters in one pass, since loading the points is most of the work.
func centroids(k *Kernel, dst Cursor, done, together int) {
	numbers, sums, counts := make([]I, together), make([]C, together), make([]F, together)
	for i := range together {
		numbers[i] = k.AddInt(k.Int("first"), k.Word(uint32(done+i)))
		sums[i], counts[i] = k.ComplexVar(k.CConst(0)), k.Var(k.Const(0))
	}
	points, member, zero := k.Shared("points"), k.Shared("member"), k.Var(k.Const(0))
	k.Loop(func() {
		point, cluster := points.Complex(), member.Int()
		for i := range together {
			inside := k.Select(k.Equal(cluster, numbers[i]), k.Const(1), zero)
			k.Set(sums[i], k.CScaleAdd(point, inside, sums[i]))
			k.Set(counts[i], k.Add(counts[i], inside))
		}
	}, points, member)
	for i, sum := range sums {
		size := k.Max(counts[i], k.Const(1))
		dst.Store(k.CSelect(k.Less(counts[i], k.Const(1)), dst.Complex(), C{k.Div(sum.Re, size), k.Div(sum.Im, size)}))
		dst.Next()
	}
}
