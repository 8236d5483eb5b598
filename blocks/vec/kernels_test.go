package vec

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

type z = complex128

// elementwise makes the case of a kernel whose oracle is a function of float64, uint32 or complex128 values.
func elementwise(name string, kernel, oracle any) kernelCase {
	f := reflect.ValueOf(oracle)
	return kernelCase{name: name, kernel: kernel, roles: "o" + strings.Repeat("i", f.Type().NumIn()), tolerance: 5e-7,
		oracle: func(in [][]z) []z {
			var args []reflect.Value
			for i, x := range in {
				if arg := reflect.ValueOf(x[0]); arg.Type() == f.Type().In(i) {
					args = append(args, arg)
				} else {
					args = append(args, reflect.ValueOf(real(x[0])).Convert(f.Type().In(i)))
				}
			}
			out := f.Call(args)[0]
			if out.CanComplex() {
				return []z{out.Complex()}
			}
			return []z{complex(out.Convert(reflect.TypeFor[float64]()).Float(), 0)}
		}}
}

func (c kernelCase) on(reals func(*rand.Rand) float64) kernelCase {
	c.reals = reals
	return c
}

func (c kernelCase) onInts(ints func(*rand.Rand) uint32) kernelCase {
	c.ints = ints
	return c
}

func (c kernelCase) within(relative float64) kernelCase {
	c.tolerance, c.relative = relative, true
	return c
}

func between(lo, hi float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 { return lo + (hi-lo)*r.Float64() }
}

func decades(lo, hi float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 { return math.Pow(10, between(lo, hi)(r)) }
}

func below(n uint32) func(*rand.Rand) uint32 {
	return func(r *rand.Rand) uint32 { return r.Uint32N(n) }
}

// fewValues makes ties common.
func fewValues(r *rand.Rand) float64 { return float64(r.IntN(5) - 2) }

func anyMask(r *rand.Rand) uint32 { return -r.Uint32N(2) }

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func maskOf(b bool) uint32 { return either(b, ^uint32(0), 0) }

func power(a z) float64 { return real(a)*real(a) + imag(a)*imag(a) }

func TestComplexKernels(t *testing.T) {
	const k, offset = 0.75 - 1.5i, 2 + 0.25i
	cophase := func(a z) z { return either(a == 0, 1, cmplx.Conj(a)/complex(cmplx.Abs(a), 0)) }
	cis := func(x float64) z { return cmplx.Rect(1, 2*math.Pi*math.Remainder(x, 1)) }
	turns := func(a z) float64 { return cmplx.Phase(a) / (2 * math.Pi) }
	testKernels(t, []kernelCase{
		elementwise("Add", Add, func(a, b z) z { return a + b }),
		elementwise("Sub", Sub, func(a, b z) z { return a - b }),
		elementwise("Mul", Mul, func(a, b z) z { return a * b }),
		elementwise("MulConj", MulConj, func(a, b z) z { return a * cmplx.Conj(b) }),
		elementwise("MulAdd", MulAdd, func(a, b, c z) z { return a*b + c }),
		elementwise("MulSub", MulSub, func(a, b, c z) z { return c - a*b }),
		elementwise("MulConjAdd", MulConjAdd, func(a, b, c z) z { return a*cmplx.Conj(b) + c }),
		elementwise("Conj", Conj, cmplx.Conj),
		elementwise("Scale", func(d, a Complex) { Scale(d, a, k) }, func(a z) z { return k * a }),
		elementwise("Affine", func(d, a Complex) { Affine(d, a, k, offset) }, func(a z) z { return k*a + offset }),
		elementwise("Mix", func(d, a, b Complex) { Mix(d, a, 0.5, b, -3) }, func(a, b z) z { return a/2 - 3*b }),
		elementwise("AddScaled", func(d, a, b Complex) { AddScaled(d, a, b, k) }, func(a, b z) z { return a + k*b }),
		elementwise("MulReal", MulReal, func(a, r z) z { return a * r }),
		elementwise("DivReal", DivReal, func(a, r z) z { return a / r }),
		elementwise("Abs2Add", Abs2Add, func(a z, b float64) float64 { return power(a) + b }),
		elementwise("Abs2", Abs2, power).within(2e-7),
		elementwise("Abs", Abs, cmplx.Abs).on(decades(-18, 18)).within(2e-7),
		elementwise("Distance2", Distance2, func(a, b z) float64 { return power(a - b) }),
		elementwise("Cophase", Cophase, cophase).within(4e-7),
		elementwise("Cophase of zeros", Cophase, cophase).on(fewValues).within(4e-7),
		elementwise("Cophase of any size", Cophase, cophase).on(decades(-18, 18)).within(4e-7),
		elementwise("Cis", Cis, cis).within(2e-7),
		elementwise("Cis of many turns", Cis, cis).on(between(-1e5, 1e5)).within(2e-7),
		elementwise("Turns", Turns, turns).within(4e-7),
		elementwise("Turns on the axes", Turns, turns).on(fewValues).within(4e-7),
		elementwise("Choose", Choose, func(m uint32, a, b z) z { return either(m != 0, a, b) }).onInts(anyMask),
		elementwise("CopyFrom", Complex.CopyFrom, func(a z) z { return a }),
		elementwise("Fill", func(d Complex) { d.Fill(k) }, func() z { return k }),
	})
}

func TestRealKernels(t *testing.T) {
	q := func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
	testKernels(t, []kernelCase{
		elementwise("AddReal", AddReal, func(a, b float64) float64 { return a + b }),
		elementwise("SubReal", SubReal, func(a, b float64) float64 { return a - b }),
		elementwise("Product", Product, func(a, b float64) float64 { return a * b }),
		elementwise("Quotient", Quotient, func(a, b float64) float64 { return a / b }).within(1e-7),
		elementwise("ProductAdd", ProductAdd, func(a, b, c float64) float64 { return a*b + c }),
		elementwise("AffineReal", func(d, a Real) { AffineReal(d, a, 3, -2) }, func(a float64) float64 { return 3*a - 2 }),
		elementwise("Min", Min, math.Min),
		elementwise("Max", Max, math.Max),
		elementwise("Clamp", func(d, a Real) { Clamp(d, a, -0.5, 1) }, func(a float64) float64 { return min(max(a, -0.5), 1) }),
		elementwise("Sqrt", Sqrt, math.Sqrt).on(decades(-37, 38)).within(1e-7),
		elementwise("InvSqrt", InvSqrt, func(a float64) float64 { return 1 / math.Sqrt(a) }).on(decades(-37, 38)).within(2e-7),
		elementwise("Log", Log, math.Log).on(decades(-37, 38)).within(3e-7),
		elementwise("Log near 1", Log, math.Log).on(between(0.5, 2)).within(3e-7),
		elementwise("Exp", Exp, math.Exp).on(between(-87, 88.7)).within(2e-7),
		elementwise("Q", Q, q).on(between(-12, 11.4)).within(1e-5),
		elementwise("Floor", Floor, func(a float64) uint32 { return uint32(int32(math.Floor(a))) }).on(between(-1e3, 1e3)),
		elementwise("Float", Float, func(a uint32) float64 { return float64(int32(a)) }),
		elementwise("Less", Less, func(a, b float64) uint32 { return maskOf(a < b) }).on(fewValues),
		elementwise("ChooseReal", ChooseReal, func(m uint32, a, b z) z { return either(m != 0, a, b) }).onInts(anyMask),
		elementwise("CopyFrom", Real.CopyFrom, func(a z) z { return a }),
		elementwise("Fill", func(d Real) { d.Fill(-2.5) }, func() z { return -2.5 }),
	})
}

func TestIntKernels(t *testing.T) {
	testKernels(t, []kernelCase{
		elementwise("Xor", Xor, func(a, b uint32) uint32 { return a ^ b }),
		elementwise("And", And, func(a, b uint32) uint32 { return a & b }),
		elementwise("Or", Or, func(a, b uint32) uint32 { return a | b }),
		elementwise("AddInt", AddInt, func(a, b uint32) uint32 { return a + b }),
		elementwise("AffineInt", func(d, a Int) { AffineInt(d, a, 77777, 5) }, func(a uint32) uint32 { return 77777*a + 5 }),
		elementwise("BitField", func(d, a Int) { BitField(d, a, 7, 5) }, func(a uint32) uint32 { return a >> 7 & 31 }),
		elementwise("BitField of all", func(d, a Int) { BitField(d, a, 0, 32) }, func(a uint32) uint32 { return a }),
		elementwise("BitField of none", func(d, a Int) { BitField(d, a, 3, 0) }, func(uint32) uint32 { return 0 }),
		elementwise("Deposit", func(d, a, f Int) { Deposit(d, a, f, 9) }, func(a, f uint32) uint32 { return a | f<<9 }),
		elementwise("ShiftLeft", func(d, a Int) { ShiftLeft(d, a, 3) }, func(a uint32) uint32 { return a << 3 }),
		elementwise("ShiftLeft by 32", func(d, a Int) { ShiftLeft(d, a, 32) }, func(uint32) uint32 { return 0 }),
		elementwise("Equal", Equal, func(a, b uint32) uint32 { return maskOf(a == b) }).onInts(below(3)),
		elementwise("EqualTo", func(d, a Int) { EqualTo(d, a, 2) }, func(a uint32) uint32 { return maskOf(a == 2) }).onInts(below(3)),
		elementwise("ChooseInt", ChooseInt, func(m, a, b uint32) uint32 { return m&a | ^m&b }).onInts(anyMask),
		elementwise("CopyFrom", Int.CopyFrom, func(a uint32) uint32 { return a }),
		elementwise("Fill", func(d Int) { d.Fill(0xffc00001) }, func() uint32 { return 0xffc00001 }),
	})
}

func TestLookupAndTake(t *testing.T) {
	var cases []kernelCase
	for _, n := range []uint32{1, 2, 8, 9, 13, 16, 17, 25, 64, 65, 256, 257, 700} {
		values, reals, ints := make([]complex64, n), make([]float32, n), make([]uint32, n)
		for i := range n {
			values[i], reals[i], ints[i] = complex(float32(i), -1-float32(i)), float32(i)/2, 3*i+1
		}
		list, realList, intList := NewList(values), NewRealList(reals), NewIntList(ints)
		index := func(r *rand.Rand) uint32 { return either(r.IntN(8) == 0, r.Uint32(), r.Uint32N(n+1)) }
		cases = append(cases,
			elementwise(fmt.Sprint("Lookup ", n), func(d Complex, i Int) { Lookup(d, list, i) },
				func(i uint32) complex64 { return values[min(i, n-1)] }).onInts(index),
			elementwise(fmt.Sprint("LookupReal ", n), func(d Real, i Int) { LookupReal(d, realList, i) },
				func(i uint32) float32 { return reals[min(i, n-1)] }).onInts(index),
			elementwise(fmt.Sprint("LookupInt ", n), func(d, i Int) { LookupInt(d, intList, i) },
				func(i uint32) uint32 { return ints[min(i, n-1)] }).onInts(index))
		for _, take := range []any{Take, TakeReal, TakeInt} {
			if n <= 25 {
				cases = append(cases, kernelCase{name: fmt.Sprintf("%T %d", take, n), kernel: take, roles: "oti", table: int(n), ints: index,
					oracle: func(in [][]z) []z { return []z{in[0][min(word(in[1][0]), n-1)]} }})
			}
		}
	}
	testKernels(t, cases)
}

// firstLeast gives the first index at which cost is least, and that cost.
func firstLeast(values []z, cost func(z) float64) (index int, least float64) {
	for i, v := range values {
		if i == 0 || cost(v) < least {
			index, least = i, cost(v)
		}
	}
	return index, least
}

func TestSlicers(t *testing.T) {
	gray := func(k int) int { return k ^ k>>1 }
	nearest := func(points []z) func(z) int {
		return func(y z) int {
			label, _ := firstLeast(points, func(p z) float64 { return power(y - p) })
			return label
		}
	}
	cases := []kernelCase{elementwise("SliceBPSK", SliceBPSK, nearest([]z{1, -1})).on(fewValues)}
	for _, n := range []int{2, 4, 8, 16, 64} {
		qam, psk, energy := make([]z, n*n), make([]z, n), 0.0
		for i := range n {
			psk[gray(i)] = cmplx.Rect(1, 2*math.Pi*float64(i)/float64(n))
			for q := range n {
				qam[gray(i)*n+gray(q)] = complex(float64(2*i+1-n), float64(2*q+1-n))
				energy += power(qam[gray(i)*n+gray(q)])
			}
		}
		for i := range qam {
			qam[i] /= complex(math.Sqrt(energy)/float64(n), 0)
		}
		cases = append(cases,
			elementwise(fmt.Sprint("SliceQAM ", n), func(d Int, y Complex) { SliceQAM(d, y, n) }, nearest(qam)),
			elementwise(fmt.Sprint("SlicePSK ", n), func(d Int, y Complex) { SlicePSK(d, y, n) }, nearest(psk)))
	}
	testKernels(t, cases)
}

func TestReductions(t *testing.T) {
	var cases []kernelCase
	for _, n := range []int{1, 2, 9} {
		sum := func(name string, kernel any, roles string, term func(a, b z) z) kernelCase {
			return kernelCase{name: fmt.Sprint(name, " ", n), kernel: kernel, roles: roles, table: n, tolerance: 2e-6,
				oracle: func(in [][]z) []z {
					var total z
					if roles[0] == 'u' {
						total, in = in[0][0], in[1:]
					}
					for i := range n {
						total += term(in[0][i], in[len(in)-1][i])
					}
					return []z{total}
				}}
		}
		least := func(name string, kernel any, roles string, sign float64, cost func(first, v z) float64) kernelCase {
			return kernelCase{name: fmt.Sprint(name, " ", n), kernel: kernel, roles: roles, table: n, reals: fewValues,
				oracle: func(in [][]z) []z {
					i, c := firstLeast(in[len(in)-1], func(v z) float64 { return sign * cost(in[0][0], v) })
					return []z{whole(uint32(i)), complex(sign*c, 0)}
				}}
		}
		first, product := func(a, _ z) z { return a }, func(a, b z) z { return a * b }
		value := func(_, v z) float64 { return real(v) }
		const mask = 0xbf7ffef5
		cases = append(cases,
			sum("Sum", Sum, "os", first),
			sum("SumReal", SumReal, "os", first),
			sum("SumInt", SumInt, "os", first).onInts(below(1<<28)),
			sum("Dot", Dot, "oss", product),
			sum("DotConj", DotConj, "oss", func(a, b z) z { return a * cmplx.Conj(b) }),
			sum("DotReal", DotReal, "oss", product),
			sum("Energy", Energy, "os", func(a, _ z) z { return complex(power(a), 0) }),
			sum("CountBits", func(d, a, b Int) { CountBits(d, a, b, mask) }, "oss",
				func(a, b z) z { return whole(uint32(bits.OnesCount32((word(a) ^ word(b)) & mask))) }),
			sum("CountDiffering", func(d, a, b Int) { CountDiffering(d, a, b, 5) }, "oss",
				func(a, b z) z { return either[z]((word(a)^word(b))&5 != 0, 1, 0) }),
			least("ArgMin", ArgMin, "oos", 1, value),
			least("ArgMax", ArgMax, "oos", -1, value),
			least("Nearest", Nearest, "ooit", 1, func(y, p z) float64 { return power(y - p) }))
	}
	testKernels(t, cases)
}

func TestDots(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 2))
		for size := range 3 * 10 * 6 {
			countA, countB, n := size/18, size/3%6, []int{3, 23, 70}[size%3] // one stretch, and several
			c := kernelCase{kernel: Sum, roles: "o"}
			plane := func(rows int) guarded { return c.operands(r, layout{rows: rows, lanes: 48, strided: true})[0] }
			dst, a, b := plane(countA*countB), plane(countA*n), plane(countB*n)
			Dots(Complex{dst.view}, Complex{a.view}, Complex{b.view}, n)
			for i := range dst.view.rows * 48 {
				row, lane := i/48, i%48
				var want z
				for k := range n {
					want += a.at(row/countB*n+k, lane) * b.at(row%countB*n+k, lane)
				}
				if got := dst.at(row, lane); !(cmplx.Abs(got-want) < 4e-6*float64(n)/3) {
					t.Fatalf("%d by %d, row %d, lane %d: %v, want %v", countA, countB, row, lane, got, want)
				}
			}
			guards := 0
			for _, v := range dst.memory {
				guards += either(v == -777, 1, 0)
			}
			if guards != len(dst.memory)-dst.view.rows*2*48 {
				t.Fatalf("%d by %d wrote outside dst", countA, countB)
			}
		}
	})
}

func TestMoments(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 2))
		counts := NewInt(Heap(4096), 1)
		for _, largest := range []uint32{0, 1, 8, 255, 256, 700, 1023, 1024, 12000} {
			for _, n := range []int{0, 1, 63, 64, 100, 4095, 4096} {
				for _, full := range []bool{false, true} {
					var want [4]float64
					for lane := range 4096 {
						c := either(full, largest, r.Uint32N(largest+1))
						counts.Set(0, lane, c)
						for p := range want {
							want[p] += either(lane < n && c > 0, math.Pow(float64(c), float64(p)), 0)
						}
					}
					var got [4]float64
					if got[0], got[1], got[2], got[3] = PowerSums(counts, n, largest); got != want {
						t.Errorf("%d counts up to %d: %v, want %v", n, largest, got, want)
					}
				}
			}
		}
	})
}

// Counts must not depend on the width of a frame, so neither may rounding.
func TestDotsRoundAlikeAtAnyWidth(t *testing.T) {
	const n, countA, countB = 150, 7, 3
	atEachLevel(t, func(t *testing.T) {
		products := func(lanes int) Complex {
			a, b, dst := NewComplex(Heap(lanes), countA*n), NewComplex(Heap(lanes), countB*n), NewComplex(Heap(lanes), countA*countB)
			random := NewStream([2]uint64{1, 2})
			other := random.Fork(1)
			random.Normal(a, 0, 1)
			other.Normal(b, 0, 1)
			Dots(dst, a, b, n)
			return dst
		}
		narrow, wide := products(16), products(80)
		for i := range narrow.Rows() * narrow.Lanes() {
			if row, lane := i/narrow.Lanes(), i%narrow.Lanes(); narrow.At(row, lane) != wide.At(row, lane) {
				t.Fatalf("product %d of trial %d is %v or %v", row, lane, narrow.At(row, lane), wide.At(row, lane))
			}
		}
	})
}
