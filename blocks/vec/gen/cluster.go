package main

import "math"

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

	f.Kernel("centroid(dst, points Complex, member Int, cluster uint32)", "is Centroids for one cluster.",
		func(k *Kernel) {
			k.Interleave(2, 1, 1)
			cluster, points, member := k.Int("cluster"), k.Shared("points"), k.Shared("member")
			sum, count := k.ComplexVar(k.CConst(0)), k.Var(k.Const(0))
			k.Loop(func() {
				inside := k.Select(k.Equal(member.Int(), cluster), k.Const(1), k.Const(0))
				k.Set(sum, k.CScaleAdd(points.Complex(), inside, sum))
				k.Set(count, k.Add(count, inside))
			}, points, member)
			size := k.Max(count, k.Const(1))
			k.Store("dst", k.CSelect(k.Less(count, k.Const(1)), k.Complex("dst"), C{k.Div(sum.Re, size), k.Div(sum.Im, size)}))
		})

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
