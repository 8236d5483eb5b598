package main

func init() {
	f := family("complex")
	binary := func(name, result string, op func(*Kernel, C, C) C) {
		f.Kernel(name+"(dst, a, b Complex)", "sets dst to "+result+".", func(k *Kernel) {
			k.Store("dst", op(k, k.Complex("a"), k.Complex("b")))
		})
	}
	ternary := func(name, result string, op func(*Kernel, C, C, C) C) {
		f.Kernel(name+"(dst, a, b, c Complex)", "sets dst to "+result+".", func(k *Kernel) {
			k.Store("dst", op(k, k.Complex("a"), k.Complex("b"), k.Complex("c")))
		})
	}
	binary("Add", "a+b", (*Kernel).CAdd)
	binary("Sub", "a-b", (*Kernel).CSub)
	binary("Mul", "a*b", (*Kernel).CMul)
	binary("MulConj", "a*conj(b)", (*Kernel).CMulConj)
	ternary("MulAdd", "a*b+c", (*Kernel).CMulAdd)
	ternary("MulSub", "c-a*b", (*Kernel).CMulSub)
	ternary("MulConjAdd", "a*conj(b)+c", (*Kernel).CMulConjAdd)

	f.Kernel("Conj(dst, a Complex)", "sets dst to conj(a).", func(k *Kernel) {
		a := k.Complex("a")
		k.Store("dst", C{a.Re, k.Neg(a.Im)})
	})
	f.Kernel("Scale(dst, a Complex, k complex64)", "sets dst to k*a.", func(k *Kernel) {
		k.Store("dst", k.CMul(k.Complex("a"), k.Complex("k")))
	})
	f.Kernel("Affine(dst, a Complex, k, offset complex64)", "sets dst to k*a+offset.", func(k *Kernel) {
		k.Store("dst", k.CMulAdd(k.Complex("a"), k.Complex("k"), k.Complex("offset")))
	})
	f.Kernel("Mix(dst, a Complex, ka float32, b Complex, kb float32)", "sets dst to ka*a+kb*b.", func(k *Kernel) {
		k.Store("dst", k.CScaleAdd(k.Complex("a"), k.Real("ka"), k.CScale(k.Complex("b"), k.Real("kb"))))
	})
	f.Kernel("AddScaled(dst, a, b Complex, k complex64)", "sets dst to a+k*b.", func(k *Kernel) {
		k.Store("dst", k.CMulAdd(k.Complex("b"), k.Complex("k"), k.Complex("a")))
	})
	f.Kernel("MulReal(dst, a Complex, r Real)", "sets dst to a*r.", func(k *Kernel) {
		k.Store("dst", k.CScale(k.Complex("a"), k.Real("r")))
	})
	f.Kernel("DivReal(dst, a Complex, r Real)", "sets dst to a/r.", func(k *Kernel) {
		k.Store("dst", k.CScale(k.Complex("a"), k.Div(k.Const(1), k.Real("r"))))
	})
	f.Kernel("Abs2Add(dst Real, a Complex, b Real)", "sets dst to |a|^2 + b.", func(k *Kernel) {
		a := k.Complex("a")
		k.Store("dst", k.FMA(a.Im, a.Im, k.FMA(a.Re, a.Re, k.Real("b"))))
	})
	f.Kernel("Abs2(dst Real, a Complex)", "sets dst to |a|^2.", func(k *Kernel) {
		k.Store("dst", k.Abs2(k.Complex("a")))
	})
	f.Kernel("Abs(dst Real, a Complex)", "sets dst to |a|, for |a| of 0 or from 1e-18 to 1e18.", func(k *Kernel) {
		k.Store("dst", k.Sqrt(k.Abs2(k.Complex("a"))))
	})
	f.Kernel("Distance2(dst Real, a, b Complex)", "sets dst to |a-b|^2.", func(k *Kernel) {
		k.Store("dst", k.Abs2(k.CSub(k.Complex("a"), k.Complex("b"))))
	})
	f.Kernel("Cophase(dst, a Complex)", "sets dst to conj(a)/|a|, for |a| from 1e-18 to 1e18, and to 1 where a is 0.", func(k *Kernel) {
		k.Store("dst", k.Cophase(k.Complex("a")))
	})
	f.Kernel("Cis(dst Complex, turns Real)", "sets dst to exp(j 2 pi turns), for |turns| below 2^29. Quarter turns are exact.", func(k *Kernel) {
		k.Store("dst", k.Cis(k.Real("turns")))
	})
	f.Kernel("Turns(dst Real, a Complex)", "sets dst to arg(a)/(2 pi), in [-0.5, 0.5], and to 0 where a is 0.", func(k *Kernel) {
		k.Interleave(2, 2, 1)
		k.Store("dst", k.Turns(k.Complex("a")))
	})
	f.Kernel("Choose(dst Complex, mask Int, a, b Complex)", "sets dst to a where mask is all ones, and to b where it is zero.", func(k *Kernel) {
		k.Store("dst", k.CSelect(k.HasBit(k.Int("mask"), 31), k.Complex("a"), k.Complex("b")))
	})
	f.Kernel("fillComplex(dst Complex, v complex64)", "sets dst to v.", func(k *Kernel) { k.Store("dst", k.Complex("v")) })
	f.Kernel("copyComplex(dst, src Complex)", "sets dst to src.", func(k *Kernel) { k.Store("dst", k.Complex("src")) })
}
