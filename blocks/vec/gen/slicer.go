package main

func init() {
	f := family("slicer")
	f.Kernel("SliceBPSK(dst Int, y Complex)", "sets dst to 1 where the real part of y is negative, and to 0 elsewhere.", func(k *Kernel) {
		k.Store("dst", k.SelectInt(k.Less(k.Complex("y").Re, k.Const(0)), k.Word(1), k.Word(0)))
	})
	f.Kernel("slicePSK(dst Int, y Complex, order float32, last uint32)", "is SlicePSK, with last = order-1.", func(k *Kernel) {
		point := k.And(k.Truncate(k.Round(k.Mul(k.Turns(k.Complex("y")), k.Real("order")))), k.Int("last"))
		k.Store("dst", k.Xor(point, k.ShiftRight(point, 1)))
	})
	f.Kernel("sliceQAM(dst Int, y Complex, scale, middle, last float32, shift, within, flip uint32)",
		"is SliceQAM. It counts levels from the top, so that a tie goes to the lower one.", func(k *Kernel) {
			level := func(x F) I {
				return k.Truncate(k.Clamp(k.FNMA(x, k.Real("scale"), k.Real("middle")), k.Const(0), k.Real("last")))
			}
			y := k.Complex("y")
			both := k.Xor(k.Or(k.ShiftLeftBy(level(y.Re), k.Int("shift")), level(y.Im)), k.Int("flip"))
			k.Store("dst", k.XorAnd(both, k.ShiftRight(both, 1), k.Int("within")))
		})
}
