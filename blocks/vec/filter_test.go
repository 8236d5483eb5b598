package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFilterMatchesTheSumAndIgnoresTheLane(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	x := make([]float32, 1000)
	for i := range x {
		x[i] = float32(random.NormFloat64())
	}
	for _, level := range Levels() {
		restore := UseLevel(level)
		for _, size := range [][3]int{{1, 1, 1}, {15, 2, 1}, {65, 49, 1}, {200, 16, 4}, {333, 8, 64}} {
			n, taps, spacing := size[0], x[900:900+size[1]], size[2]
			got, shifted := make([]float32, n, n+15), make([]float32, n-1, n+15)
			FIR(got, x, taps, spacing)
			for i := range got {
				want := 0.0
				for k, tap := range taps {
					want += float64(tap) * float64(x[i+k*spacing])
				}
				if math.Abs(float64(got[i])-want) > 2e-5 {
					t.Fatalf("%s %v: output %d is %v, want %v", level, size, i, got[i], want)
				}
			}
			if FIR(shifted, x[1:], taps, spacing); !slices.Equal(shifted, got[1:]) {
				t.Errorf("%s %v: a result depends on its lane", level, size)
			}
		}
		restore()
	}
}
