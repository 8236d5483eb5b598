package vec

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func TestPhaseKernels(t *testing.T) {
	const off = 99
	level := func(a z, levels float64) z {
		if a == 0 {
			return off
		}
		// Ties between 0 and the last level are not among the inputs; all others go down.
		return whole(uint32(math.Ceil(cmplx.Phase(a)/(2*math.Pi)*levels-0.5-1e-9+levels)) % uint32(levels))
	}
	nearestOfEight := func(dst Int, a Complex) {
		phasors := NewComplex(Heap(a.Lanes()), 8)
		for k := range 8 {
			phasors.Row(k).Fill(complex64(cmplx.Rect(1, float64(k)*math.Pi/4)))
		}
		NearestPhase(dst, a, phasors, off)
	}
	sin, cos := math.Sincos(1.35)
	dip := elementwise("AmplitudeDip", func(dst, a Complex) { Unit(dst, a); AmplitudeDip(dst, dst, float32(cos), float32(sin), 0.2, 1.6) }, func(a z) z {
		return cmplx.Rect(0.2+0.8*math.Pow((math.Sin(cmplx.Phase(a)-1.35)+1)/2, 1.6), cmplx.Phase(a))
	})
	testKernels(t, []kernelCase{
		elementwise("NearestPhase", nearestOfEight, func(a z) z { return level(a, 8) }).on(fewValues),
		elementwise("RoundPhase", func(dst Int, a Complex) { RoundPhase(dst, a, 16, off) }, func(a z) z { return level(a, 16) }).on(fewValues),
		elementwise("Unit", Unit, func(a z) z { return either(a == 0, 0, cmplx.Rect(1, cmplx.Phase(a))) }).on(fewValues),
		elementwise("Below", func(dst, a Int) { Below(dst, a, 3e9) }, func(a uint32) uint32 { return maskOf(a < 3e9) }),
		dip,
	})
}

func TestClusterKernels(t *testing.T) {
	swap := func(in [][]z) []z { return either(in[2][0] != 0, []z{in[1][0], in[0][0]}, []z{in[0][0], in[1][0]}) }
	testKernels(t, []kernelCase{
		{name: "Swap", kernel: Swap, roles: "uui", ints: anyMask, oracle: swap},
		{name: "SwapInt", kernel: func(a, b Int, by Real) {
			mask, zero := NewInt(Heap(a.Lanes()), by.Rows()), NewReal(Heap(a.Lanes()), 1)
			Less(mask, by, zero)
			SwapInt(a, b, mask)
		}, roles: "uui", oracle: func(in [][]z) []z { return swap([][]z{in[0], in[1], {whole(maskOf(real(in[2][0]) < 0))}}) }},
		{name: "OrderPair", kernel: OrderPair, roles: "uuuu", reals: fewValues, oracle: func(in [][]z) []z {
			first := either(real(in[0][0]) < real(in[1][0]), 1, 0)
			return []z{in[first][0], in[1-first][0], in[2+first][0], in[3-first][0]}
		}},
		{name: "SumDistances", kernel: SumDistances, roles: "oit", table: 5, tolerance: 1e-6, oracle: func(in [][]z) []z {
			total := 0.0
			for _, point := range in[1] {
				total += cmplx.Abs(in[0][0] - point)
			}
			return []z{complex(total, 0)}
		}},
		{name: "Exclude", kernel: Exclude, roles: "uit", table: 3, ints: below(6), oracle: func(in [][]z) []z {
			return []z{either(slices.Contains(in[2], in[1][0]), complex(math.Inf(-1), 0), in[0][0])}
		}},
		{name: "StepOver", kernel: func(a Int, taken Real) {
			limit := NewInt(Heap(a.Lanes()), taken.Rows())
			Floor(limit, taken)
			StepOver(a, limit)
		}, roles: "ui", ints: below(5), reals: between(0, 5), oracle: func(in [][]z) []z {
			return []z{in[0][0] + either[z](real(in[0][0]) >= math.Floor(real(in[1][0])), 1, 0)}
		}},
	})
}

func TestCentroids(t *testing.T) {
	const rows, lanes, old = 9, 48, 7
	atEachLevel(t, func(t *testing.T) {
		for _, clusters := range []int{3, 4, 7, 70} {
			dst, points, member := NewComplex(Heap(lanes), clusters), NewComplex(Heap(lanes), rows), NewInt(Heap(lanes), rows)
			random := NewStream([2]uint64{1, 2})
			random.Normal(points, 0, 1)
			random.Bits(member, 0)
			BitField(member, member, 0, 3) // some belong to no cluster
			dst.Fill(old)
			Centroids(dst, points, member)
			for i := range clusters * lanes {
				cluster, lane := i/lanes, i%lanes
				var sum, count z
				for row := range rows {
					if int(member.At(row, lane)) == cluster {
						sum, count = sum+z(points.At(row, lane)), count+1
					}
				}
				if got, want := z(dst.At(cluster, lane)), either(count == 0, old, sum/count); !(cmplx.Abs(got-want) < 1e-6) {
					t.Fatalf("cluster %d, lane %d: %v, want %v", cluster, lane, got, want)
				}
			}
		}
	})
}
