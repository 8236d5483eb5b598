package vec

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func benchLevels(b *testing.B, name string, perOp int, unit string, op func()) {
	for _, level := range Levels() {
		b.Run(level+"/"+name, func(b *testing.B) {
			defer UseLevel(level)()
			measure(b, perOp, unit, op)
		})
	}
}

func measure(b *testing.B, perOp int, unit string, op func()) {
	for b.Loop() {
		op()
	}
	b.ReportMetric(float64(b.N)*float64(perOp)/b.Elapsed().Seconds(), unit+"/s")
}

func BenchmarkNormal(b *testing.B) {
	const normals = 8192
	stream := NewStream([2]uint64{1, 2})
	for _, lanes := range []int{16, 32, 64, 1024} {
		dst, trial := NewComplex(Heap(lanes), normals/2/lanes), int64(0)
		benchLevels(b, fmt.Sprint("lanes=", lanes), normals, "normals", func() {
			stream.Normal(dst, trial, 1)
			trial += int64(lanes)
		})
	}
	b.Run("math/rand/v2", func(b *testing.B) {
		r, dst := rand.New(rand.NewPCG(1, 2)), make([]float32, normals)
		measure(b, normals, "normals", func() {
			for i := range dst {
				dst[i] = float32(r.NormFloat64())
			}
		})
	})
}

// BenchmarkCall shows the cost of a call on the smallest plane.
func BenchmarkCall(b *testing.B) {
	a := NewComplex(Heap(16), 4)
	benchLevels(b, "MulAdd", 1, "calls", func() { MulAdd(a.Row(0), a.Row(1), a.Row(2), a.Row(3)) })
}

func BenchmarkDots(b *testing.B) {
	const n = 256
	for _, lanes := range []int{16, 32, 64} {
		for _, count := range []int{4, 16} {
			s := Heap(lanes)
			dst, x, y := NewComplex(s, count*count), NewComplex(s, count*n), NewComplex(s, count*n)
			x.Fill(1)
			y.Fill(1i)
			benchLevels(b, fmt.Sprintf("%dx%[1]d/lanes=%d", count, lanes), 8*count*count*n*lanes, "flop", func() { Dots(dst, x, y, n) })
		}
	}
}

func BenchmarkTake(b *testing.B) {
	s := Heap(64)
	dst, index := NewComplex(s, 8), NewInt(s, 8)
	for _, n := range []int{4, 12, 13, 24, 25, 64, 256, 1024} {
		for i := range 8 * 64 {
			index.Set(i/64, i%64, rand.Uint32N(uint32(n)))
		}
		table, list := NewComplex(s, n), NewList(make([]complex64, n))
		benchLevels(b, fmt.Sprint("table=", n), 8*64, "values", func() { Take(dst, table, index) })
		benchLevels(b, fmt.Sprint("list=", n), 8*64, "values", func() { Lookup(dst, list, index) })
	}
}

const layoutElements = 64

// BenchmarkLayout runs one small link with a trial in each lane, and one trial at a time: draw two hops, cophase
// the surface, sum the cascade, and solve a 2x2 system that has this gain in a corner.
func BenchmarkLayout(b *testing.B) {
	for lanes := 16; lanes <= 4096; lanes *= 2 {
		benchLevels(b, fmt.Sprint("lanes=", lanes), lanes, "trials", linkOnPlanes(lanes))
	}
	r := rand.New(rand.NewPCG(1, 2))
	b.Run("single/math/rand/v2", func(b *testing.B) {
		measure(b, 1, "trials", linkOnSlices(func(dst []complex64) {
			for i := range dst {
				dst[i] = complex(float32(r.NormFloat64()), float32(r.NormFloat64()))
			}
		}))
	})
	// With draws that cost nothing, what is left is the layout's own cost.
	drawn := NewComplex(Heap(16), 2*layoutElements+5)
	NewStream([2]uint64{1, 2}).Normal(drawn, 0, 1)
	column := drawn.Column(nil, 0)
	b.Run("single/free_draws", func(b *testing.B) {
		measure(b, 1, "trials", linkOnSlices(func(dst []complex64) { copy(dst, column) }))
	})
}

func linkOnPlanes(lanes int) func() {
	const n = layoutElements
	s, stream, trial := Heap(lanes), NewStream([2]uint64{1, 2}), int64(0)
	drawn, cascade, pattern := NewComplex(s, 2*n+5), NewComplex(s, n), NewComplex(s, n)
	gain, det, x, size := NewComplex(s, 1), NewComplex(s, 1), NewComplex(s, 2), NewReal(s, 1)
	one := NewReal(s, 1)
	one.Fill(1)
	return func() {
		stream.Normal(drawn, trial, 1)
		trial += int64(lanes)
		Mul(cascade, drawn.Slice(0, n), drawn.Slice(n, n))
		Cophase(pattern, cascade)
		Dot(gain, cascade, pattern)
		b, c, d, y0, y1 := drawn.Row(2*n), drawn.Row(2*n+1), drawn.Row(2*n+2), drawn.Row(2*n+3), drawn.Row(2*n+4)
		Mul(det, gain, d)
		MulSub(det, b, c, det)
		Mul(x.Row(0), d, y0)
		MulSub(x.Row(0), b, y1, x.Row(0))
		Mul(x.Row(1), gain, y1)
		MulSub(x.Row(1), c, y0, x.Row(1))
		Abs2(size, det)
		Quotient(size, one, size)
		MulConj(x, x, det)
		MulReal(x, x, size)
	}
}

func linkOnSlices(draw func([]complex64)) func() {
	const n = layoutElements
	drawn, cascade, pattern, x := make([]complex64, 2*n+5), make([]complex64, n), make([]complex64, n), make([]complex64, 2)
	// Go multiplies complex64 in double precision, which would be unfair to this side.
	mul := func(a, b complex64) complex64 {
		return complex(real(a)*real(b)-imag(a)*imag(b), real(a)*imag(b)+imag(a)*real(b))
	}
	return func() {
		draw(drawn)
		for i := range cascade {
			cascade[i] = mul(drawn[i], drawn[n+i])
		}
		for i, c := range cascade {
			scale := 1 / float32(math.Sqrt(float64(real(c)*real(c)+imag(c)*imag(c))))
			pattern[i] = complex(real(c)*scale, -imag(c)*scale)
		}
		var gain complex64
		for i, c := range cascade {
			gain += mul(c, pattern[i])
		}
		b, c, d, y0, y1 := drawn[2*n], drawn[2*n+1], drawn[2*n+2], drawn[2*n+3], drawn[2*n+4]
		inverse := 1 / (mul(gain, d) - mul(b, c))
		x[0], x[1] = mul(mul(d, y0)-mul(b, y1), inverse), mul(mul(gain, y1)-mul(c, y0), inverse)
	}
}
