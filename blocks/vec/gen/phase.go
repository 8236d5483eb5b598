package main

import "math"

func init() {
	f := family("phase")
	// offIfZero keeps the meaning of a coefficient of 0, which has no phase.
	offIfZero := func(k *Kernel, a C, level I) I {
		return k.SelectInt(k.Less(k.Abs2(a), k.Const(1e-12)), k.Int("off"), level)
	}

	f.Kernel("NearestPhase(dst Int, a, phasors Complex, off uint32)",
		"finds the row of phasors, which have magnitude 1, nearest in phase to a; or off, where a is 0."+
			"\nA tie, up to rounding, goes to the lowest row.", func(k *Kernel) {
			k.Interleave(2, 1, 1)
			a, phasors := k.Complex("a"), k.Shared("phasors")
			best, toBeat, row := k.IntVar(k.Word(0)), k.Var(k.Const(math.Inf(-1))), k.IntVar(k.Word(0))
			k.Loop(func() {
				p := phasors.Complex()
				cosine := k.FMA(a.Re, p.Re, k.Mul(a.Im, p.Im))
				k.Set(best, k.SelectInt(k.Less(toBeat, cosine), row, best))
				k.Set(toBeat, k.Max(toBeat, k.Add(cosine, k.Const(3e-7))))
				k.Set(row, k.AddInt(row, k.Word(1)))
			}, phasors)
			k.Store("dst", offIfZero(k, a, best))
		})

	f.Kernel("RoundPhase(dst Int, a Complex, levels float32, off uint32)",
		"is NearestPhase for evenly spaced phases from 0 on, whose number is a power of two.", func(k *Kernel) {
			a, levels := k.Complex("a"), k.Real("levels")
			level := k.Truncate(k.Floor(k.FMA(k.Turns(a), levels, k.Const(0.5-1e-4))))
			k.Store("dst", offIfZero(k, a, k.And(level, k.SubInt(k.Truncate(levels), k.Word(1)))))
		})

	f.Kernel("Below(dst, a Int, limit uint32)", "sets the mask dst where a < limit, both unsigned.", func(k *Kernel) {
		limit := k.Int("limit")
		k.Store("dst", k.SelectInt(k.Equal(k.MinInt(k.Int("a"), limit), limit), k.Word(0), k.Word(math.MaxUint32)))
	})

	f.Kernel("Unit(dst, a Complex)", "sets dst = a/|a|, and 0 where a is 0.", func(k *Kernel) {
		a := k.Complex("a")
		k.Store("dst", k.CScale(a, k.InvSqrt(k.Max(k.Abs2(a), k.Const(1e-36)))))
	})

	f.Kernel("AmplitudeDip(dst, a Complex, cos, sin, least, steepness float32)",
		"scales a, of magnitude 1 or 0, by least + (1-least) ((sin(arg a - phi) + 1)/2)^steepness, given phi's cos and sin.",
		func(k *Kernel) {
			a := k.Complex("a")
			sine := k.FNMA(a.Re, k.Real("sin"), k.Mul(a.Im, k.Real("cos")))
			base := k.Max(k.FMA(sine, k.Const(0.5), k.Const(0.5)), k.Const(1e-30))
			rise := k.Exp(k.Mul(k.Log(base), k.Real("steepness")))
			k.Store("dst", k.CScale(a, k.FMA(k.Sub(k.Const(1), rise), k.Real("least"), rise)))
		})
}
