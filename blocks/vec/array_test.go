package vec

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func phasor(turns float64) z { return cmplx.Rect(1, 2*math.Pi*turns) }

func TestArrayKernels(t *testing.T) {
	testKernels(t, []kernelCase{{
		name: "Laplace", roles: "oi", tolerance: 5e-7,
		kernel: func(dst Real, words Int) { Laplace(dst, words, 2) },
		ints:   func(r *rand.Rand) uint32 { return r.Uint32N(2)<<31 | r.Uint32()>>(1+r.IntN(32)) },
		oracle: func(in [][]z) []z {
			w := word(in[0][0])
			return []z{complex(either(w>>31 == 0, 2.0, -2.0)*math.Log((float64(w<<1>>1)+0.5)/(1<<31)), 0)}
		},
	}, {
		name: "Cosines", roles: "oi", tolerance: 5e-7,
		kernel: func(dst, angles Complex) { Cosines(dst, angles, 0.5, 0.75) },
		oracle: func(in [][]z) []z {
			flat, radius := phasor(real(in[0][0])), imag(phasor(imag(in[0][0])))
			return []z{complex(0.5*radius*real(flat), 0.75*radius*imag(flat))}
		},
	}, {
		name: "ArrayFactor", roles: "oit", table: 12, tolerance: 1e-5,
		kernel: func(dst, steps, weights Complex) {
			ArrayFactor(dst, steps, weights.Every(0, min(weights.rows-1, 1), 12), 4)
		},
		oracle: func(in [][]z) []z {
			var sum z
			for i := range 12 {
				sum += in[1][i%len(in[1])] * phasor(float64(i/4)*real(in[0][0])+float64(i%4)*imag(in[0][0]))
			}
			return []z{sum}
		},
	}})
}

// The differences run through every decade down to zero, also across the seam where half a turn meets minus half a turn.
func TestDirichletNearItsSingularities(t *testing.T) {
	const rows, lanes = 400, 64
	line := func(n int, turns Real) *ArrayLine {
		l := NewArrayLine(Heap(lanes), n, turns.Rows())
		HalfPhasors(l.One, l.All, turns, float32(n))
		return &l
	}
	atEachLevel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 2))
		to, from := NewReal(Heap(lanes), 1), NewReal(Heap(lanes), rows)
		for lane := range lanes {
			centre := either(lane < 16, float32(lane-8)/4, 4*r.Float32()-2)
			to.Set(0, lane, centre)
			for row := range rows {
				offset := either(row < 4, 0, r.NormFloat64()*math.Pow(10, -9*r.Float64()))
				from.Set(row, lane, centre+float32(offset+float64(row%2)))
			}
		}
		for _, n := range []int{1, 2, 7, 10, 33, 256} {
			bound := 2 * 3.4e-7 / math.Cbrt(8e-6/float64(n*n)) // what rounding costs each axis at the border
			got := NewReal(Heap(lanes), rows)
			Dirichlet(got, line(n, from), line(1, from), line(n, to), line(1, to), 0)
			worst := 0.0
			for i := range rows * lanes {
				a, b := float64(from.At(i/lanes, i%lanes)), float64(to.At(0, i%lanes))
				d := math.Pi * (a - math.RoundToEven(a) - b + math.RoundToEven(b))
				want := float64(n) * math.Cos(float64(n)*d) / math.Cos(d)
				if math.Abs(math.Sin(d)) > 1e-9 {
					want = math.Sin(float64(n)*d) / math.Sin(d)
				}
				worst = max(worst, math.Abs(float64(got.At(i/lanes, i%lanes))-want)/float64(n))
			}
			if t.Logf("%d elements: error %.2g", n, worst); !(worst < bound) {
				t.Errorf("%d elements: error of %.2g of the peak, want below %.2g", n, worst, bound)
			}
		}
	})
}
