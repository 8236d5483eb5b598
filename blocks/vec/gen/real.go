package main

import "math"

func init() {
	f := family("real")
	unary := func(name, result string, op func(*Kernel, F) F) {
		f.Kernel(name+"(dst, a Real)", "sets dst to "+result+".", func(k *Kernel) { k.Store("dst", op(k, k.Real("a"))) })
	}
	binary := func(name, result string, op func(*Kernel, F, F) F) {
		f.Kernel(name+"(dst, a, b Real)", "sets dst to "+result+".", func(k *Kernel) {
			k.Store("dst", op(k, k.Real("a"), k.Real("b")))
		})
	}
	binary("AddReal", "a+b", (*Kernel).Add)
	binary("SubReal", "a-b", (*Kernel).Sub)
	binary("Product", "a*b", (*Kernel).Mul)
	binary("Quotient", "a/b", (*Kernel).Div)
	binary("Min", "the lesser of a and b, or to b if either is NaN", (*Kernel).Min)
	binary("Max", "the greater of a and b, or to b if either is NaN", (*Kernel).Max)
	unary("Sqrt", "the square root of a", (*Kernel).Sqrt)
	unary("InvSqrt", "1/sqrt(a)", func(k *Kernel, a F) F { return k.Div(k.Const(1), k.Sqrt(a)) })
	unary("Exp", "e^a, and to 0 where that would be denormal", (*Kernel).Exp)
	unary("Q", "the probability that a standard normal exceeds a, to a relative error of 1e-5, and to 0 below 1e-30", (*Kernel).Q)
	unary("Log", "the natural logarithm of a. A denormal counts as 0", func(k *Kernel, a F) F {
		y := k.Select(k.Less(a, k.Const(math.Inf(1))), k.Log(a), a)
		y = k.Select(k.Less(a, k.Const(smallest)), k.Const(math.Inf(-1)), y)
		return k.Select(k.Less(a, k.Const(0)), k.Const(math.NaN()), y)
	})

	f.Kernel("ProductAdd(dst, a, b, c Real)", "sets dst to a*b+c.", func(k *Kernel) {
		k.Store("dst", k.FMA(k.Real("a"), k.Real("b"), k.Real("c")))
	})
	f.Kernel("AffineReal(dst, a Real, k, offset float32)", "sets dst to k*a+offset.", func(k *Kernel) {
		k.Store("dst", k.FMA(k.Real("a"), k.Real("k"), k.Real("offset")))
	})
	f.Kernel("Clamp(dst, a Real, lo, hi float32)", "sets dst to a, limited to [lo, hi]. NaN gives lo.", func(k *Kernel) {
		k.Store("dst", k.Clamp(k.Real("a"), k.Real("lo"), k.Real("hi")))
	})
	f.Kernel("Floor(dst Int, a Real)", "sets dst to a rounded down, in two's complement. Outside the range of int32 it is any value.", func(k *Kernel) {
		k.Store("dst", k.Truncate(k.Floor(k.Real("a"))))
	})
	f.Kernel("Float(dst Real, a Int)", "sets dst to a, read as two's complement.", func(k *Kernel) {
		k.Store("dst", k.Float(k.Int("a")))
	})
	f.Kernel("Less(dst Int, a, b Real)", "sets dst to the mask of a < b.", func(k *Kernel) {
		k.Store("dst", k.Mask(k.Less(k.Real("a"), k.Real("b"))))
	})
}
