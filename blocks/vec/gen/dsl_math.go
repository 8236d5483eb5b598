package main

import "math"

// smallest is the least normal float32.
const smallest = 0x1p-126

// CConst is a complex constant.
func (k *Kernel) CConst(z complex128) C { return C{k.Const(real(z)), k.Const(imag(z))} }

// CAdd is x+y.
func (k *Kernel) CAdd(x, y C) C { return C{k.Add(x.Re, y.Re), k.Add(x.Im, y.Im)} }

// CSub is x-y.
func (k *Kernel) CSub(x, y C) C { return C{k.Sub(x.Re, y.Re), k.Sub(x.Im, y.Im)} }

// CScale is x*r.
func (k *Kernel) CScale(x C, r F) C { return C{k.Mul(x.Re, r), k.Mul(x.Im, r)} }

// CScaleAdd is x*r+z.
func (k *Kernel) CScaleAdd(x C, r F, z C) C { return C{k.FMA(x.Re, r, z.Re), k.FMA(x.Im, r, z.Im)} }

// CMul is x*y.
func (k *Kernel) CMul(x, y C) C {
	return C{k.FNMA(x.Im, y.Im, k.Mul(x.Re, y.Re)), k.FMA(x.Re, y.Im, k.Mul(x.Im, y.Re))}
}

// CMulConj is x*conj(y).
func (k *Kernel) CMulConj(x, y C) C {
	return C{k.FMA(x.Im, y.Im, k.Mul(x.Re, y.Re)), k.FNMA(x.Re, y.Im, k.Mul(x.Im, y.Re))}
}

// CMulAdd is x*y+z.
func (k *Kernel) CMulAdd(x, y, z C) C {
	z = k.CScaleAdd(x, y.Re, z)
	return C{k.FNMA(x.Im, y.Im, z.Re), k.FMA(x.Re, y.Im, z.Im)}
}

// CMulConjAdd is x*conj(y)+z.
func (k *Kernel) CMulConjAdd(x, y, z C) C {
	z = k.CScaleAdd(x, y.Re, z)
	return C{k.FMA(x.Im, y.Im, z.Re), k.FNMA(x.Re, y.Im, z.Im)}
}

// CMulSub is z-x*y.
func (k *Kernel) CMulSub(x, y, z C) C {
	return C{k.FMA(x.Im, y.Im, k.FNMA(x.Re, y.Re, z.Re)), k.FNMA(x.Re, y.Im, k.FNMA(x.Im, y.Re, z.Im))}
}

// CSelect is x where m holds, and y elsewhere.
func (k *Kernel) CSelect(m M, x, y C) C { return C{k.Select(m, x.Re, y.Re), k.Select(m, x.Im, y.Im)} }

// Abs2 is |x|^2.
func (k *Kernel) Abs2(x C) F { return k.FMA(x.Im, x.Im, k.Mul(x.Re, x.Re)) }

// Clamp limits x to [lo, hi]. NaN gives lo.
func (k *Kernel) Clamp(x, lo, hi F) F { return k.Min(k.Max(x, lo), hi) }

// FlipSign is -x where the top bit of sign is set, and x elsewhere.
func (k *Kernel) FlipSign(x F, sign I) F {
	return k.FromBits(k.XorAnd(k.Bits(x), sign, k.Word(signBit)))
}

// Fit approximates f on [lo, hi] by a polynomial that is close to the best one of its degree.
func (k *Kernel) Fit(x F, f func(float64) float64, lo, hi float64, degree int) F {
	c := chebyshev(f, lo, hi, degree)
	sum := k.Const(c[degree])
	for i := degree - 1; i >= 0; i-- {
		sum = k.FMA(sum, x, k.Const(c[i]))
	}
	return sum
}

// chebyshev gives the coefficients, lowest power first, of the polynomial that meets f at the Chebyshev nodes.
func chebyshev(f func(float64) float64, lo, hi float64, degree int) []float64 {
	n := degree + 1
	nodes, c := make([]float64, n), make([]float64, n)
	for i := range n {
		nodes[i] = (lo+hi)/2 + (hi-lo)/2*math.Cos(math.Pi*(float64(i)+0.5)/float64(n))
		c[i] = f(nodes[i])
	}
	for order := 1; order < n; order++ { // Newton's divided differences
		for i := degree; i >= order; i-- {
			c[i] = (c[i] - c[i-1]) / (nodes[i] - nodes[i-order])
		}
	}
	for i := degree - 1; i >= 0; i-- { // to powers of x
		for j := i; j < degree; j++ {
			c[j] -= nodes[i] * c[j+1]
		}
	}
	return c
}

// Log is the natural logarithm of a positive, normal, finite x.
func (k *Kernel) Log(x F) F {
	// x = 2^exponent * (1+f), with 1+f between sqrt(1/2) and sqrt(2).
	low := k.Word(math.Float32bits(math.Sqrt2 / 2))
	shifted := k.SubInt(k.Bits(x), low)
	exponent := k.Float(k.ShiftRightSigned(shifted, 23))
	f := k.Sub(k.FromBits(k.AddInt(k.And(shifted, k.Word(1<<23-1)), low)), k.Const(1))
	ratio := k.Fit(f, func(f float64) float64 { return math.Log1p(f) / f }, math.Sqrt2/2-1, math.Sqrt2-1, 8)
	return k.FMA(exponent, k.Const(math.Ln2), k.Mul(f, ratio))
}

// Exp is e^x, and 0 where that would be denormal.
func (k *Kernel) Exp(x F) F {
	const ln2High = 355.0 / 512 // few bits, so that its multiples are exact
	n := k.Round(k.Mul(x, k.Const(math.Log2E)))
	r := k.FNMA(n, k.Const(math.Ln2-ln2High), k.FNMA(n, k.Const(ln2High), x))
	ratio := k.Fit(r, func(r float64) float64 { return math.Expm1(r) / r }, -math.Ln2/2, math.Ln2/2, 5)
	y := k.FromBits(k.AddInt(k.Bits(k.FMA(ratio, r, k.Const(1))), k.ShiftLeft(k.Truncate(n), 23)))
	y = k.Select(k.Less(x, k.Const(88.72283)), y, k.Add(x, k.Const(math.Inf(1))))
	return k.Select(k.Less(x, k.Const(-87.3365)), k.Const(0), y)
}

// Q is the probability that a standard normal exceeds x, and 0 where that is below about 1e-30.
func (k *Kernel) Q(x F) F {
	// Q(z) exp(z^2/2) falls as 1/z, so it is smooth in t = 1/(1+slope*z).
	const slope, last = 0.25, 11.5
	z := k.Min(k.Const(last), k.Abs(x))
	t := k.Div(k.Const(1), k.FMA(k.Const(slope), z, k.Const(1)))
	smooth := k.Fit(k.Sub(t, k.Const(0.625)), func(u float64) float64 {
		t := u + 0.625
		z := (1/t - 1) / slope
		return math.Erfc(z/math.Sqrt2) / 2 * math.Exp(z*z/2) / t
	}, 1/(1+slope*last)-0.625, 0.375, 8)
	tail := k.Mul(k.Mul(smooth, t), k.Exp(k.Mul(k.Mul(z, z), k.Const(-0.5))))
	tail = k.Select(k.Less(k.Const(last-0.01), z), k.Const(0), tail)
	return k.Select(k.Less(x, k.Const(0)), k.Sub(k.Const(1), tail), tail)
}

// rotation is size*exp(j*rate*x) for |x| <= limit, where rate*limit is at most a right angle.
func (k *Kernel) rotation(x F, rate, limit, size float64, sineDegree int) C {
	square := k.Mul(x, x)
	cos := k.Fit(square, func(s float64) float64 { return size * math.Cos(rate*math.Sqrt(s)) }, 0, limit*limit, 4)
	sin := k.Fit(square, func(s float64) float64 {
		return size * math.Sin(rate*math.Sqrt(s)) / math.Sqrt(s)
	}, 0, limit*limit, sineDegree)
	return C{cos, k.Mul(sin, x)}
}

// Cis is exp(j 2 pi turns), for |turns| below 2^29. It is exact at quarter turns.
func (k *Kernel) Cis(turns F) C {
	quarters := k.Round(k.Mul(turns, k.Const(4)))
	z := k.rotation(k.FNMA(quarters, k.Const(0.25), turns), 2*math.Pi, 0.125, 1, 3)
	n := k.Truncate(quarters)
	z = k.CSelect(k.HasBit(n, 0), C{k.Neg(z.Im), z.Re}, z)
	half := k.ShiftLeft(n, 30)
	return C{k.FlipSign(z.Re, half), k.FlipSign(z.Im, half)}
}

// Turns is arg(z)/(2 pi), in [-0.5, 0.5], and 0 for 0.
func (k *Kernel) Turns(z C) F {
	re, im := k.Abs(z.Re), k.Abs(z.Im)
	tan := k.Div(k.Min(re, im), k.Max(k.Max(re, im), k.Const(smallest)))
	turns := k.Mul(tan, k.Fit(k.Mul(tan, tan), func(s float64) float64 {
		return math.Atan(math.Sqrt(s)) / math.Sqrt(s) / (2 * math.Pi)
	}, 0, 1, 8))
	turns = k.Select(k.Less(re, im), k.Sub(k.Const(0.25), turns), turns)
	turns = k.Select(k.Less(z.Re, k.Const(0)), k.Sub(k.Const(0.5), turns), turns)
	return k.FlipSign(turns, k.Bits(z.Im))
}

// Cophase is conj(z)/|z|, and 1 where |z|^2 underflows.
func (k *Kernel) Cophase(z C) C {
	power := k.Abs2(z)
	unit := k.CScale(C{z.Re, k.Neg(z.Im)}, k.InvSqrt(power))
	return k.CSelect(k.Less(power, k.Const(smallest)), k.CConst(1), unit)
}
