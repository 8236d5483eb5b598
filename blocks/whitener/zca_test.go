package whitener

import (
	"flag"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/graphtest"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

// whiten runs the block on random beams of any norm, of which the last lies within closeness of the first.
func whiten(t *testing.T, branches, antennas int, closeness float32) (in, out *signal.Filter) {
	h := graphtest.New(t, "whitener.zca", nil)
	graphtest.Feed(h, "in", func(s *graph.Setup) *signal.Filter {
		in = signal.NewFilter(s, branches, antennas)
		vec.NewStream(s.Key()).Normal(in.Weights, 0, 1)
		vec.Mix(in.Of(branches-1), in.Of(branches-1), closeness, in.Of(0), 1-closeness)
		return in
	})
	h.Run(graphtest.Lanes)
	return in, graphtest.Output[signal.Filter](h, "out")
}

// realForm writes each weight as the real 2 x 2 block that multiplies as it does.
func realForm(f *signal.Filter, lane int) *mat.Dense {
	m := mat.NewDense(2*f.Branches, 2*f.Antennas, nil)
	for i := range f.Weights.Rows() {
		row, column, w := 2*(i/f.Antennas), 2*(i%f.Antennas), complex128(f.Weights.At(i, lane))
		m.Slice(row, row+2, column, column+2).(*mat.Dense).Copy(mat.NewDense(2, 2, []float64{real(w), -imag(w), imag(w), real(w)}))
	}
	return m
}

// With unit rows U S V^T, the whitened filter is U V^T.
func TestAgreesWithFloat64(t *testing.T) {
	const epsilon, multiple = 0x1p-23, 8
	for _, level := range vec.Levels() {
		restore := vec.UseLevel(level)
		for _, size := range [][2]int{{1, 4}, {2, 2}, {2, 64}, {4, 9}, {8, 9}, {8, 64}, {16, 20}} {
			for _, closeness := range []float32{1, 0.05} {
				in, out := whiten(t, size[0], size[1], closeness)
				worst := 0.0
				for lane := range graphtest.Lanes {
					unit := realForm(in, lane)
					for i := range 2 * in.Branches {
						row := unit.RowView(i).(*mat.VecDense)
						row.ScaleVec(1/row.Norm(2), row)
					}
					var svd mat.SVD
					var u, v, miss mat.Dense
					if !svd.Factorize(unit, mat.SVDThin) {
						t.Fatal("the oracle failed")
					}
					svd.UTo(&u)
					svd.VTo(&v)
					miss.Mul(&u, v.T())
					miss.Sub(&miss, realForm(out, lane))
					condition := svd.Cond() * svd.Cond() // of the correlation matrix
					worst = max(worst, max(mat.Max(&miss), -mat.Min(&miss))/condition/epsilon)
				}
				if t.Logf("%s %v %g: %.2f", level, size, closeness, worst); !(worst < multiple) {
					t.Errorf("%s, %v, closeness %g: error of %.1f times condition number times precision", level, size, closeness, worst)
				}
			}
		}
		restore()
	}
}

// White noise at the antennas leaves a filter W with covariance W W^H, which must be the identity.
func TestWhitenedNoiseIsWhite(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		branches := rapid.IntRange(1, 8).Draw(r, "branches")
		antennas := rapid.IntRange(2*branches+2, 40).Draw(r, "antennas")
		_, out := whiten(t, branches, antennas, rapid.Float32Range(0.2, 1).Draw(r, "closeness"))
		var covariance mat.SymDense
		covariance.SymOuterK(1, realForm(out, rapid.IntRange(0, graphtest.Lanes-1).Draw(r, "lane")))
		identity := mat.NewDiagDense(2*branches, slices.Repeat([]float64{1}, 2*branches))
		if !mat.EqualApprox(&covariance, identity, 1e-3) {
			r.Fatalf("covariance\n%.4f", mat.Formatted(&covariance))
		}
	})
}

func TestBeamsThatCoincideStayFinite(t *testing.T) {
	_, out := whiten(t, 4, 16, 0)
	for i := range out.Weights.Rows() * graphtest.Lanes {
		if size := cmplx.Abs(complex128(out.Weights.At(i/graphtest.Lanes, i%graphtest.Lanes))); math.IsNaN(size) || size > 1 {
			t.Fatalf("a weight of size %v, in a branch whose norm is at most 1", size)
		}
	}
}
