package vec

import (
	"math"
	"slices"
	"strings"
	"testing"
)

var nan, inf = float32(math.NaN()), float32(math.Inf(1))

func TestSpecialValues(t *testing.T) {
	clamp := func(dst, a Real) { Clamp(dst, a, -1, 1) }
	atEachLevel(t, func(t *testing.T) {
		x := NewReal(Heap(16), 1)
		for _, c := range []struct {
			name     string
			kernel   func(dst, a Real)
			in, want []float32
		}{
			{"Log", Log, []float32{1, 0, 1e-42, -1, inf, nan}, []float32{0, -inf, -inf, nan, inf, nan}},
			{"Exp", Exp, []float32{0, -87.4, -1e30, -inf, 88.8, 1e30, inf, nan}, []float32{1, 0, 0, 0, inf, inf, inf, nan}},
			{"Q", Q, []float32{11.6, 1e30, inf, -12, -inf, nan}, []float32{0, 0, 0, 1, 1, nan}},
			{"InvSqrt", InvSqrt, []float32{0, 4, inf, -1}, []float32{inf, 0.5, 0, nan}},
			{"Clamp", clamp, []float32{nan, inf, -inf}, []float32{-1, 1, -1}},
		} {
			copy(x.Values(0), c.in)
			c.kernel(x, x)
			if got := x.Values(0)[:len(c.in)]; slices.Compare(got, c.want) != 0 {
				t.Errorf("%s of %v is %v, want %v", c.name, c.in, got, c.want)
			}
		}
	})
}

func TestQuarterTurnsAreExact(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		turns, unit := NewReal(Heap(16), 1), NewComplex(Heap(16), 1)
		for lane := range 16 {
			turns.Set(0, lane, float32(lane-8)/4)
		}
		Cis(unit, turns)
		for lane := range 16 {
			if got, want := unit.At(0, lane), []complex64{1, 1i, -1, -1i}[lane%4]; got != want {
				t.Errorf("Cis(%v) = %v", turns.At(0, lane), got)
			}
		}
	})
}

func TestWildInputGivesValidIndices(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		s := Heap(16)
		y, index, best := NewComplex(s, 1), NewInt(s, 1), NewReal(s, 1)
		wild := []float32{nan, inf, -inf, 3e38}
		for lane := range 16 {
			y.Set(0, lane, complex(wild[lane/4], wild[lane%4]))
		}
		for name, slice := range map[string]func(){
			"SliceQAM": func() { SliceQAM(index, y, 4) },
			"SlicePSK": func() { SlicePSK(index, y, 16) },
			"Nearest":  func() { Nearest(index, best, y, NewComplex(s, 16)) },
		} {
			if slice(); slices.Max(index.Values(0)) >= 16 {
				t.Errorf("%s gives %v", name, index.Values(0))
			}
		}

		a := NewReal(s, 4)
		a.Fill(nan)
		a.Set(2, 0, 5)
		for _, find := range []func(Int, Real, Real){ArgMin, ArgMax} {
			if find(index, best, a); index.At(0, 0) != 2 || best.At(0, 0) != 5 || index.At(0, 1) != 0 {
				t.Errorf("among NaNs, found %v at %v", best.Values(0), index.Values(0))
			}
		}
	})
}

func TestMisuseIsNamed(t *testing.T) {
	s := Heap(16)
	a, n := NewComplex(s, 4), NewInt(s, 4)
	for want, misuse := range map[string]func(){
		"row 4 is outside a plane of 4 rows": func() { a.Row(4) },
		"row -1 is outside":                  func() { a.At(-1, 0) },
		"lane 16 is outside":                 func() { a.Set(0, 16, 0) },
		"3 rows from 2 do not fit":           func() { a.Slice(2, 3) },
		"row 5 is outside":                   func() { a.Every(1, 2, 3) },
		"row 6 is outside":                   func() { a.Every(6, -3, 2) },
		"Fold needs one row":                 func() { n.Fold() },
		"24 lanes is not a multiple of 16":   func() { Heap(24) },
		"dst is 4x16, a is 4x16, b is 2x16":  func() { Add(a, a, a.Slice(0, 2)) },
		"b is 0x0":                           func() { Add(a, a, Complex{}) },
		"values is 3x1":                      func() { a.SetColumn(0, make([]complex64, 3)) },
		"Dots with n = 3":                    func() { Dots(a, a, a, 3) },
		"vec.PowerSums":                      func() { PowerSums(n.Row(0), 17, 1) },
		"empty":                              func() { Lookup(a, List{}, n) },
		"3 is not a power of two":            func() { SliceQAM(n, a, 3) },
		"first trial 8":                      func() { NewStream([2]uint64{}).Bits(n, 8) },
		"must come from NewStream":           func() { Stream{}.Bits(n, 0) },
		`unknown kernel level "sse"`:         func() { UseLevel("sse") },
	} {
		if got := panicOf(misuse); !strings.Contains(got, want) {
			t.Errorf("panic %q, want %q in it", got, want)
		}
	}
}

func TestViewsShareMemory(t *testing.T) {
	a := NewComplex(Heap(32), 6)
	a.SetColumn(17, []complex64{0, 1 + 1i, 2, 3 + 3i, 4, 5 + 5i})
	for _, c := range []struct {
		view Complex
		want []complex64
	}{
		{a.Row(3), []complex64{3 + 3i}},
		{a.Slice(6, 0), nil},
		{a.Slice(1, 5).Every(0, 2, 3), []complex64{1 + 1i, 3 + 3i, 5 + 5i}},
		{a.Every(4, -2, 3), []complex64{4, 2, 0}},
		{a.Every(2, 0, 2), []complex64{2, 2}},
	} {
		if got := c.view.Column(nil, 17); !slices.Equal(got, c.want) {
			t.Errorf("column %v, want %v", got, c.want)
		}
	}
	a.Im().Row(2).Fold().Set(1, 1, 7)
	if a.At(2, 17) != 2+7i || RealOf(a.Re().Values(4), 16).At(1, 1) != 4 {
		t.Errorf("parts and folds lead elsewhere: %v", a.Column(nil, 17))
	}
	if uintptr(a.data)%64 != 0 {
		t.Errorf("plane at %p is not aligned", a.data)
	}
}

type dryRun struct{}

func (dryRun) Lanes() int           { return 0 }
func (dryRun) Floats(int) []float32 { return nil }

// everyPath calls each function that is more than a generated wrapper.
func everyPath(s Space) func() {
	a, b, n := NewComplex(s, 30), NewComplex(s, 30), NewInt(s, 30)
	list, stream := NewList(make([]complex64, 300)), NewStream([2]uint64{1, 2})
	return func() {
		stream.From(3).Normal(a, 16, 1)
		stream.AddNormal(a, a, 16, 1)
		stream.Uniform(b.Im(), 0)
		stream.Bits(n, 0)
		Mul(b.Every(1, 2, 3), a.Slice(2, 3), a.Row(29))
		Lookup(b, list, n)
		Take(b, a, n)
		Dots(b.Slice(0, 25), a, a, 6)
		SliceQAM(n, a, 4)
		SlicePSK(n, a, 8)
		PowerSums(n.Row(0), s.Lanes(), 7)
		n.Row(0).Fold().Fill(1)
		clear(n.Values(2))
	}
}

func TestNoAllocation(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, s := range []Space{Heap(128), dryRun{}} {
			if n := testing.AllocsPerRun(3, everyPath(s)); n != 0 {
				t.Errorf("%v allocations with %d lanes", n, s.Lanes())
			}
		}
	})
}

func TestFindLevel(t *testing.T) {
	for _, c := range []struct {
		name    string
		want    int
		problem string
	}{{"", avx2, ""}, {"portable", portable, ""}, {"avx512", avx2, "cannot run the avx512"}, {"neon", avx2, "runs portable, avx2"}} {
		got, err := findLevel(c.name, avx2)
		if got != c.want || (err == nil) != (c.problem == "") || err != nil && !strings.Contains(err.Error(), c.problem) {
			t.Errorf("%q gives %d, %v", c.name, got, err)
		}
	}
}
