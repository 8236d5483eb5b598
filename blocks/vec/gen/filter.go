package main

func init() {
	family("filter").Kernel("weigh(dst, a Real, taps []float32)", "sets dst to the sum of the rows of a, each times its tap.",
		func(k *Kernel) {
			k.Interleave(4, 4, 4)
			a, taps := k.Shared("a"), k.Shared("taps")
			sum := k.Var(k.Const(0))
			k.Loop(func() { k.Set(sum, k.FMA(a.Real(), taps.Real(), sum)) }, a, taps)
			k.Store("dst", sum)
		})
}
