package detector

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/graphtest"
)

const candidates = 2

// nullingOf runs the block on random gains whose last column lies within closeness of the first.
func nullingOf(t *testing.T, branches, streams int, closeness float32) *nullingPlan {
	h := graphtest.New(t, "detector.nulling", nil)
	graphtest.Feed(h, "gains", func(s *graph.Setup) *signal.Gains {
		g := (&signal.Gains{Streams: streams, Slots: 1, Candidates: candidates}).Reshaped(s, branches)
		vec.NewStream(s.Key()).Normal(g.Values, 0, 1)
		for branch := range branches {
			last := g.Of(branch, streams-1, 0)
			vec.Mix(last, last, closeness, g.Of(branch, 0, 0), 1-closeness)
		}
		return g
	})
	h.Run(graphtest.Lanes)
	return graphtest.Output[nullingPlan](h, "out")
}

// pseudoInverse works in float64, on the real form of a complex matrix. It returns the rows, and the condition number.
func pseudoInverse(t *testing.T, at func(row, column int) complex64, rows, columns int) ([][]complex128, float64) {
	a, identity := mat.NewDense(2*rows, 2*columns, nil), mat.NewDense(2*rows, 2*rows, nil)
	for r := range rows {
		for c := range columns {
			z := complex128(at(r, c))
			a.Set(r, c, real(z))
			a.Set(r, columns+c, -imag(z))
			a.Set(rows+r, c, imag(z))
			a.Set(rows+r, columns+c, real(z))
		}
		identity.Set(r, r, 1)
		identity.Set(rows+r, rows+r, 1)
	}
	var w mat.Dense
	if err := w.Solve(a, identity); err != nil {
		t.Fatal(err)
	}
	inverse := make([][]complex128, columns)
	for c := range columns {
		for r := range rows {
			inverse[c] = append(inverse[c], complex(w.At(c, r), w.At(columns+c, r)))
		}
	}
	return inverse, mat.Cond(a, 2)
}

func norm(v []complex128) (sum float64) {
	for _, z := range v {
		sum = math.Hypot(sum, cmplx.Abs(z))
	}
	return sum
}

func TestNullingAgreesWithFloat64(t *testing.T) {
	const epsilon, multiple = 0x1p-23, 4
	for _, level := range vec.Levels() {
		for _, size := range [][2]int{{1, 1}, {2, 2}, {4, 2}, {4, 4}, {8, 8}} {
			for _, closeness := range []float32{1, 1e-2, 1e-4} {
				t.Run(fmt.Sprint(level, size, closeness), func(t *testing.T) {
					defer vec.UseLevel(level)()
					branches, streams := size[0], size[1]
					n := nullingOf(t, branches, streams, closeness)
					for i := range candidates * graphtest.Lanes {
						candidate, lane := i%candidates, i/candidates
						var order []int
						for stage := range streams {
							order = append(order, int(n.Streams.At(stage*candidates+candidate, lane)))
						}
						if sorted := slices.Compact(slices.Sorted(slices.Values(order))); len(sorted) != streams {
							t.Fatalf("order %v", order)
						}
						tolerance := 0.0
						for stage := range streams {
							gain := func(branch, k int) complex64 { return n.Gains.Of(branch, order[stage+k], 0).At(candidate, lane) }
							want, condition := pseudoInverse(t, gain, branches, streams-stage)
							tolerance = max(tolerance, multiple*epsilon*condition)
							difference := slices.Clone(want[0])
							for branch := range branches {
								row := (stage*branches+branch)*candidates + candidate
								difference[branch] -= cmplx.Conj(complex128(n.Filters.At(row, lane)))
								if n.Columns.At(row, lane) != gain(branch, 0) {
									t.Fatalf("stage %d has another stream's column", stage)
								}
							}
							if got := norm(difference) / norm(want[0]); !(got <= tolerance) {
								t.Errorf("stage %d is off by %.2g, beyond %.2g", stage, got, tolerance)
							}
							for _, other := range want[1:] {
								if norm(other) < norm(want[0])*(1-2*tolerance) {
									t.Errorf("stage %d passed over a stream of less norm", stage)
								}
							}
						}
					}
				})
			}
		}
	}
}

func TestASingularChannelGivesValidDecisions(t *testing.T) {
	for _, search := range []string{"exhaustive", "residual"} {
		singular := nullingOf(t, 2, 2, 0)
		singular.Gains.Labels = signal.NaturalLabels(candidates)
		h := graphtest.New(t, "detector.sic", graph.Params{"search": search})
		graphtest.Feed(h, "nulling", func(*graph.Setup) *nullingPlan { return singular })
		graphtest.Feed(h, "signal", func(s *graph.Setup) *signal.Samples {
			received := signal.NewSamples(s, signal.Format{Modulation: signal.QAM(16), Streams: 2, Indices: candidates, Uses: 1}, 2, 1)
			received.Values.Fill(1)
			return received
		})
		h.Run(graphtest.Lanes)
		decided := graphtest.Output[signal.Bits](h, "out")
		for _, word := range decided.Limbs[0].Values(0) {
			if word<<decided.Bits() != 0 {
				t.Errorf("%s: %032b is longer than a word", search, word)
			}
		}
	}
}
