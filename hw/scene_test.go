package hw

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func openSourceRIS(t *testing.T) Scene {
	cell, err := OpenSourceRISCell(5.5e9)
	if err != nil {
		t.Fatal(err)
	}
	return Scene{Layout: Layout{Rows: 16, Columns: 16, Bits: 1, PitchAcross: 0.020, PitchDown: 0.013}, Cell: cell, FrequencyHz: 5.5e9}
}

// The measured lobes are from github.com/RISurfaces/Python_RIS: the board turns between two fixed
// antennas, 2 m away and 23 degrees to either side.
func TestStripesThrowTheMeasuredLobes(t *testing.T) {
	scene := openSourceRIS(t)
	for digits, measured := range map[string]float64{"F0": 9.9, "0F": 9.9, "CC": 20.7, "33": 20.7, "AA": 47.7, "55": 47.7} {
		p, err := scene.Layout.ParseHex("0x" + strings.Repeat(digits, 32))
		if err != nil {
			t.Fatal(err)
		}
		for _, side := range []float64{-1, 1} {
			lobe, most := 0.0, 0.0
			for turn := 5.0; turn < 66; turn += 0.1 { // past the specular lobe, up to grazing
				scene.Transmitter = Place{AzimuthDeg: side*turn - 23, DistanceM: 2}
				if size := cmplx.Abs(scene.Gain(p, Place{AzimuthDeg: side*turn + 23, DistanceM: 2})); size > most {
					lobe, most = turn, size
				}
			}
			t.Logf("stripes %s, side %+g: %.1f degrees, measured %.1f", digits, side, lobe, measured)
			if math.Abs(lobe-measured) > 2 {
				t.Fail()
			}
		}
	}
}

func TestSteeringPeaksAtTheTarget(t *testing.T) {
	scene := openSourceRIS(t)
	scene.Cell, scene.Transmitter = UniformQuantiser(3).Cell(), Place{-20, 5, 1}
	p := scene.Steer(Place{35, -15, 0})
	gain := func(azimuth, elevation float64) float64 {
		return cmplx.Abs(scene.Gain(p, Place{azimuth, elevation, 0}))
	}
	if others := max(gain(32, -15), gain(38, -15), gain(35, -19), gain(35, -11), gain(-35, -15), gain(35, 15)); gain(35, -15) <= others {
		t.Errorf("%g at the target, %g beside it", gain(35, -15), others)
	}
	focus, err := ParsePoint("0.1, -0.1, 0.4")
	if err != nil {
		t.Fatal(err)
	}
	far := Place{focus.AzimuthDeg, focus.ElevationDeg, 0}
	if focused, aimed := cmplx.Abs(scene.Gain(scene.Steer(focus), focus)), cmplx.Abs(scene.Gain(scene.Steer(far), focus)); focused < 1.5*aimed {
		t.Errorf("focusing gives %g, a far-field beam %g", focused, aimed)
	}
}

func TestAxesAndPathLoss(t *testing.T) {
	scene := openSourceRIS(t)
	scene.Transmitter = Place{DistanceM: 100}
	topRight, _ := ParsePoint("0.15,0.0975,0.01")
	paths := scene.Paths(topRight)
	if strongest := slices.MaxFunc(paths, func(a, b complex128) int { return int(1e12 * (cmplx.Abs(a) - cmplx.Abs(b))) }); strongest != paths[15] {
		t.Error("the top-right element is not number 15")
	}
	// A metal plate in the far field: the radar equation with a cross-section of 4 pi A^2/lambda^2.
	scene.Cell = UniformQuantiser(1).Cell()
	got, want := cmplx.Abs(scene.Gain(make(Pattern, 256), Place{DistanceM: 200})), 0.32*0.208/(4*math.Pi*100*200)
	if math.Abs(got/want-1) > 1e-3 {
		t.Errorf("a plate gives %g, want %g", got, want)
	}
}

func TestBestMatchesExhaustiveSearch(t *testing.T) {
	// Small whole numbers give the ties, repeats and straight edges that a hull finds hardest.
	part := rapid.OneOf(rapid.Map(rapid.IntRange(-2, 2), func(i int) float64 { return float64(i) }), rapid.Float64Range(-2, 2))
	point := rapid.Custom(func(t *rapid.T) complex128 { return complex(part.Draw(t, "re"), part.Draw(t, "im")) })
	rapid.Check(t, func(t *rapid.T) {
		r := Response{point.Draw(t, "fixed"), rapid.SliceOfN(rapid.SliceOfN(point, 1, 5), 1, 5).Draw(t, "terms")}
		gains := []complex128{r.Fixed}
		for _, terms := range r.Terms {
			var next []complex128
			for _, gain := range gains {
				for _, term := range terms {
					next = append(next, gain+term)
				}
			}
			gains = next
		}
		best := cmplx.Abs(r.Gain(r.Best()))
		for _, gain := range gains {
			if cmplx.Abs(gain) > best+1e-9 {
				t.Fatalf("best is %g, but %g is possible", best, cmplx.Abs(gain))
			}
		}
	})
}

func TestOrientations(t *testing.T) {
	// The board's own elements 0 to 5, as they are then seen from the front.
	for orientation, want := range map[Orientation]Pattern{
		Upright: {0, 1, 2, 3, 4, 5}, UpsideDown: {5, 4, 3, 2, 1, 0}, Mirrored: {2, 1, 0, 5, 4, 3},
		TurnedRight: {3, 0, 4, 1, 5, 2}, TurnedLeft: {2, 5, 1, 4, 0, 3}, Transposed: {0, 2, 4, 1, 3, 5},
	} {
		layout, wiring, err := Mount{Orientations: []Orientation{orientation}}.Surface(small)
		turned := orientation == TurnedLeft || orientation == TurnedRight
		if got := wiring.FromWire(Pattern{0, 1, 2, 3, 4, 5}); err != nil || !slices.Equal(got, want) || turned != (layout.Rows == 3 && layout.PitchAcross == 0.01) {
			t.Errorf("%s: %v in %+v, %v", orientation, got, layout, err)
		}
	}
}

func TestTiles(t *testing.T) {
	layout, wiring, err := Mount{Rows: 1, Columns: 2, Gap: 0.1, Orientations: []Orientation{Upright, UpsideDown}}.Surface(small)
	if want := (Wiring{0, 1, 2, 6, 7, 8, 11, 10, 9, 5, 4, 3}); err != nil || !slices.Equal(wiring, want) {
		t.Fatalf("wiring %v, %v", wiring, err)
	}
	if x, y := layout.Position(3); !near(complex(x, y), 0.06+0.005i) {
		t.Errorf("element 3 is at %g, %g", x, y)
	}
	for cause, m := range map[string]Mount{
		"limit of 16384":      {Rows: maxElements, Columns: maxElements},
		"unknown orientation": {Orientations: []Orientation{"sideways"}},
		"make no grid":        {Columns: 2, Orientations: []Orientation{Upright, TurnedLeft}},
		"one for each":        {Columns: 3, Orientations: []Orientation{Upright, Upright}},
		"gap":                 {Gap: math.NaN()},
	} {
		_, _, err := m.Surface(small)
		wantError(t, err, cause)
	}
}

func TestGroups(t *testing.T) {
	for shape, want := range map[string][][]int{"rows": {{0, 1, 2}, {3, 4, 5}}, "Columns": {{0, 3}, {1, 4}, {2, 5}}, "2x2": {{0, 1, 3, 4}, {2, 5}}} {
		if got, err := small.Groups(shape); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: %v, %v", shape, got, err)
		}
	}
	groups := openSourceRIS(t).Layout.Split(8)
	if len(groups) != 8 || len(groups[7]) != 32 || len(small.Split(100)) != 6 {
		t.Errorf("split into %v", groups)
	}
}

func FuzzParsePlace(f *testing.F) {
	for _, text := range []string{"30", "-20, 5, 2", "90", "NaN", "1,2,3,4", "0,0,1e-300"} {
		f.Add(text)
	}
	scene := Scene{Layout: small, Cell: UniformQuantiser(1).Cell(), FrequencyHz: 1e9}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range []func(string) (Place, error){ParsePlace, ParsePoint} {
			if place, err := parse(text); err == nil && !finite(cmplx.Abs(scene.Gain(scene.Steer(place), place))) {
				t.Errorf("%v has no finite gain", place)
			}
		}
	})
}
