package main

import "math"

func init() {
	f := family("array")

	f.Kernel("Laplace(dst Real, words Int, scale float32)",
		"turns random words into Laplace variates, whose standard deviation is scale times the root of 2.", func(k *Kernel) {
			words := k.Int("words")
			uniform := k.FMA(k.Float(k.And(words, k.Word(signBit-1))), k.Const(0x1p-31), k.Const(0x1p-32))
			k.Store("dst", k.FlipSign(k.Mul(k.Log(uniform), k.Real("scale")), words))
		})

	f.Kernel("Cosines(dst, angles Complex, kx, ky float32)",
		"sets dst to sin(el) (kx cos(az) + j ky sin(az)) for angles az + j el, in turns.", func(k *Kernel) {
			angles := k.Complex("angles")
			flat := k.CScale(k.Cis(angles.Re), k.Cis(angles.Im).Im)
			k.Store("dst", C{k.Mul(flat.Re, k.Real("kx")), k.Mul(flat.Im, k.Real("ky"))})
		})

	f.Kernel("HalfPhasors(one, all Complex, turns Real, n float32)",
		"sets one to exp(j pi x) and all to exp(j pi n x), for a whole n up to 1024, where x is turns less the\n"+
			"nearest whole number. Near x = 0 and x = 0.5 even the parts that vanish keep their relative precision.", func(k *Kernel) {
			const edge = 0.5 - 0x1p-25 // x = 0.5 and x = -0.5 must not meet in Dirichlet
			turns := k.Real("turns")
			x := k.Mul(k.Clamp(k.Sub(turns, k.Round(turns)), k.Const(-edge), k.Const(edge)), k.Const(0.5))
			// The coarse part has so few bits that its product with n is exact.
			coarse := k.Mul(k.Round(k.Mul(x, k.Const(0x1p13))), k.Const(0x1p-13))
			fine := k.rotation(k.Mul(k.Sub(x, coarse), k.Real("n")), 2*math.Pi, 1.0/16, 1, 2)
			k.Store("all", k.CMul(k.Cis(k.Mul(coarse, k.Real("n"))), fine))
			k.Store("one", k.Cis(x))
		})

	f.Kernel("dirichlet(dst Real, oneX, allX, oneY, allY, toOneX, toAllX, toOneY, toAllY Complex, nx, ny, near float32)",
		"is Dirichlet, with differences below near times their terms taken as zero.", dirichlet)

	f.Kernel("WeightedSum(dst, a Complex, u, v Real)", "sets dst, which has one row, to the sum over rows of a*u*v.", func(k *Kernel) {
		a, u, v, sum := k.Shared("a"), k.Shared("u"), k.Shared("v"), k.ComplexVar(k.CConst(0))
		k.Loop(func() { k.Set(sum, k.CScaleAdd(a.Complex(), k.Mul(u.Real(), v.Real()), sum)) }, a, u, v)
		k.Store("dst", sum)
	})

	f.Kernel("arrayFactor(dst, steps, reversed Complex, nx, ny int)", "is ArrayFactor by Horner's rule, from the last weight.", func(k *Kernel) {
		k.Interleave(2, 1, 1)
		steps := k.Complex("steps")
		zx, zy := k.Cis(steps.Re), k.Cis(steps.Im)
		weights, sum := k.Shared("reversed"), k.ComplexVar(k.CConst(0))
		k.Repeat("nx", func() {
			line := k.ComplexVar(k.CConst(0))
			k.Repeat("ny", func() {
				k.Set(line, k.CMulAdd(line, zy, weights.Complex()))
				weights.Next()
			})
			k.Set(sum, k.CMulAdd(sum, zx, line))
		})
		k.Store("dst", sum)
	})

	f.Kernel("JacobiAngle(cos Real, sin Complex, first, second Real, off Complex)",
		"finds the rotation that makes the Hermitian matrix [first off; conj(off) second] diagonal, when JacobiRotate\n"+
			"applies it to the rows and its conjugate to the columns. An off that is only rounding, or below 1e-9, counts as zero.", func(k *Kernel) {
			first, second, off := k.Real("first"), k.Real("second"), k.Complex("off")
			// Rotating for rounding errors would only add more, and what is smaller still would soon turn denormal.
			negligible := k.FMA(k.Abs(k.Mul(first, second)), k.Const(0x1p-47), k.Const(1e-18))
			power, half := k.Abs2(off), k.Mul(k.Sub(first, second), k.Const(0.5))
			root := k.FlipSign(k.Sqrt(k.FMA(half, half, power)), k.Bits(half))
			tan := k.CScale(off, k.Select(k.Less(power, negligible), k.Const(0), k.Div(k.Const(1), k.Add(half, root))))
			cos := k.Div(k.Const(1), k.Sqrt(k.Add(k.Abs2(tan), k.Const(1))))
			k.Store("cos", cos)
			k.Store("sin", k.CScale(tan, cos))
		})

	f.Kernel("JacobiRotate(a, b Complex, cos Real, sin Complex)", "sets a to cos*a + sin*b, and b to cos*b - conj(sin)*a.", func(k *Kernel) {
		a, b, cos, sin := k.Complex("a"), k.Complex("b"), k.Real("cos"), k.Complex("sin")
		k.Store("a", k.CMulAdd(b, sin, k.CScale(a, cos)))
		k.Store("b", k.CMulSub(a, C{sin.Re, k.Neg(sin.Im)}, k.CScale(b, cos)))
	})
}

func dirichlet(k *Kernel) {
	// line gives the numerator and denominator along one axis, and the cursors that it reads.
	line := func(axis, n string) (func() (num, den F), []Cursor) {
		one, all, toAll := k.Shared("one"+axis), k.Shared("all"+axis), k.Shared("toAll"+axis)
		to := k.Shared("toOne" + axis).Complex()
		limit := k.FMA(k.Abs(k.Mul(to.Re, to.Im)), k.Real("near"), k.Const(math.Sqrt(math.Sqrt(smallest))))
		farEnd := toAll.Complex
		if k.Level == AVX512 { // only it has the registers to keep these
			kept := toAll.Complex()
			farEnd = func() C { return kept }
		}
		return func() (num, den F) {
			den = k.CMulConj(one.Complex(), to).Im
			num = k.CMulConj(all.Complex(), farEnd()).Im
			singular := k.Less(k.Abs(den), limit)
			return k.seldom(singular, k.Real(n), num), k.seldom(singular, k.Const(1), den)
		}, []Cursor{one, all}
	}
	alongX, cursorsX := line("X", "nx")
	alongY, cursorsY := line("Y", "ny")
	dst := k.Shared("dst")
	k.Loop(func() {
		numX, denX := alongX()
		numY, denY := alongY()
		dst.Store(k.Div(k.Mul(numX, numY), k.Mul(denX, denY)))
	}, append(append(cursorsX, cursorsY...), dst)...)
}

// seldom is Select for a condition that hardly ever holds, where a branch suits portable code better.
func (k *Kernel) seldom(m M, x, y F) F { return F{k.blend("branchFloat", m, x.value, y.value)} }
