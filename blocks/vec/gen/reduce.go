package main

import "math"

func init() {
	f := family("reduce")
	const rows = "\nWith n rows of input for each row of output, row r covers rows r*n to r*n+n-1."

	f.Kernel("Sum(dst, a Complex)", "sets dst to sums of rows of a."+rows, func(k *Kernel) {
		k.Interleave(2, 2, 4)
		a, sum := k.Split("a"), k.ComplexVar(k.CConst(0))
		k.Loop(func() { k.Set(sum, k.CAdd(sum, a.Complex())) }, a)
		k.Store("dst", sum)
	})
	f.Kernel("SumReal(dst, a Real)", "sets dst to sums of rows of a."+rows, func(k *Kernel) {
		k.Interleave(4, 2, 4)
		a, sum := k.Split("a"), k.Var(k.Const(0))
		k.Loop(func() { k.Set(sum, k.Add(sum, a.Real())) }, a)
		k.Store("dst", sum)
	})
	f.Kernel("SumInt(dst, a Int)", "sets dst to sums of rows of a, modulo 2^32."+rows, func(k *Kernel) {
		k.Interleave(2, 2, 4)
		a, sum := k.Split("a"), k.IntVar(k.Word(0))
		k.Loop(func() { k.Set(sum, k.AddInt(sum, a.Int())) }, a)
		k.Store("dst", sum)
	})
	f.Kernel("Dot(dst, a, b Complex)", "sets dst to sums of a*b."+rows, func(k *Kernel) {
		byRe, byIm := partialDots(k)
		k.Store("dst", C{k.Sub(byRe.Re, byIm.Im), k.Add(byRe.Im, byIm.Re)})
	})
	f.Kernel("DotConj(dst, a, b Complex)", "sets dst to sums of a*conj(b)."+rows, func(k *Kernel) {
		byRe, byIm := partialDots(k)
		k.Store("dst", C{k.Add(byRe.Re, byIm.Im), k.Sub(byRe.Im, byIm.Re)})
	})
	f.Kernel("DotReal(dst, a, b Real)", "sets dst to sums of a*b."+rows, func(k *Kernel) {
		k.Interleave(4, 2, 4)
		a, b, sum := k.Split("a"), k.Split("b"), k.Var(k.Const(0))
		k.Loop(func() { k.Set(sum, k.FMA(a.Real(), b.Real(), sum)) }, a, b)
		k.Store("dst", sum)
	})
	f.Kernel("Energy(dst Real, a Complex)", "sets dst to sums of |a|^2."+rows, func(k *Kernel) {
		k.Interleave(4, 2, 2)
		a, sum := k.Split("a"), k.ComplexVar(k.CConst(0))
		k.Loop(func() {
			z := a.Complex()
			k.Set(sum, C{k.FMA(z.Re, z.Re, sum.Re), k.FMA(z.Im, z.Im, sum.Im)})
		}, a)
		k.Store("dst", k.Add(sum.Re, sum.Im))
	})

	const ties = "\nA tie goes to the lowest row, and NaN is passed over."
	f.Kernel("ArgMin(index Int, least, a Real)", "finds the least of each n rows of a, and its index from 0 to n-1."+rows+ties, func(k *Kernel) {
		a := k.Split("a")
		index, least := k.ArgMin(a.Real, a)
		k.Store("index", index)
		k.Store("least", least)
	})
	f.Kernel("ArgMax(index Int, greatest, a Real)", "finds the greatest of each n rows of a, and its index from 0 to n-1."+rows+ties, func(k *Kernel) {
		a := k.Split("a")
		index, least := k.ArgMin(func() F { return k.Neg(a.Real()) }, a)
		k.Store("index", index)
		k.Store("greatest", k.Neg(least))
	})
	f.Kernel("Nearest(index Int, distance2 Real, y, points Complex)",
		"finds, for each row of y, the nearest row of points and its squared distance."+ties, func(k *Kernel) {
			y, points := k.Complex("y"), k.Shared("points")
			argMin := k.ArgMin
			if k.Level == Portable {
				argMin = k.argMinByBits
			}
			index, least := argMin(func() F { return k.Abs2(k.CSub(y, points.Complex())) }, points)
			k.Store("index", index)
			k.Store("distance2", least)
		})

	count := func(name, what string, weight func(k *Kernel, wrong I) I) {
		f.Kernel(name+"(dst, a, b Int, mask uint32)", "sets dst to the number of "+what+"."+rows, func(k *Kernel) {
			a, b, sum := k.Split("a"), k.Split("b"), k.IntVar(k.Word(0))
			k.Loop(func() { k.Set(sum, k.AddInt(sum, weight(k, k.And(k.Xor(a.Int(), b.Int()), k.Int("mask"))))) }, a, b)
			k.Store("dst", sum)
		})
	}
	count("CountBits", "bits within mask in which a and b differ", (*Kernel).OnesCount)
	count("CountDiffering", "rows in which a and b differ within mask", func(k *Kernel, wrong I) I { return k.MinInt(wrong, k.Word(1)) })

	f.Kernel("sumPowers(dst, a Int)", "sets the four rows of dst to the sums of min(a, 1), a, a^2 and a^3 over the rows of a.", func(k *Kernel) {
		a := k.Shared("a")
		var sums [4]I
		for i := range sums {
			sums[i] = k.IntVar(k.Word(0))
		}
		k.Loop(func() {
			x := a.Int()
			square := k.MulInt(x, x)
			for i, term := range []I{k.MinInt(x, k.Word(1)), x, square, k.MulInt(square, x)} {
				k.Set(sums[i], k.AddInt(sums[i], term))
			}
		}, a)
		dst := k.Shared("dst")
		for _, sum := range sums {
			dst.Store(sum)
			dst.Next()
		}
	})
}

// partialDots sums a*re(b) and a*im(b): four chains of additions in place of two.
func partialDots(k *Kernel) (byRe, byIm C) {
	k.Interleave(2, 1, 1)
	a, b := k.Split("a"), k.Split("b")
	byRe, byIm = k.ComplexVar(k.CConst(0)), k.ComplexVar(k.CConst(0))
	k.Loop(func() {
		x, y := a.Complex(), b.Complex()
		k.Set(byRe, k.CScaleAdd(x, y.Re, byRe))
		k.Set(byIm, k.CScaleAdd(x, y.Im, byIm))
	}, a, b)
	return byRe, byIm
}

// ArgMin loops over the tables, and gives the first step at which cost is least, and that cost. If no cost is below
// infinity, it gives 0 and infinity.
func (k *Kernel) ArgMin(cost func() F, tables ...Cursor) (index I, least F) {
	k.Interleave(2, 2, 1)
	index, least = k.IntVar(k.Word(0)), k.Var(k.Const(math.Inf(1)))
	row := k.IntVar(k.Word(0))
	k.Loop(func() {
		x := cost()
		k.Set(index, k.SelectInt(k.Less(x, least), row, index))
		k.Set(least, k.Min(x, least))
		k.Set(row, k.AddInt(row, k.Word(1)))
	}, tables...)
	return index, least
}

// argMinByBits is ArgMin for costs that are never negative. Those order as their bits do, and Go
// picks between integers without a branch.
func (k *Kernel) argMinByBits(cost func() F, tables ...Cursor) (I, F) {
	k.Interleave(1, 1, 2)
	index, least, row := k.IntVar(k.Word(0)), k.IntVar(k.Word(math.Float32bits(float32(math.Inf(1))))), k.IntVar(k.Word(0))
	k.Loop(func() {
		lower := k.MinInt(k.Bits(cost()), least)
		k.Set(index, k.SelectInt(k.Equal(lower, least), index, row))
		k.Set(least, lower)
		k.Set(row, k.AddInt(row, k.Word(1)))
	}, tables...)
	return index, k.FromBits(least)
}
