package tune

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/meter"
)

func board(t *testing.T, frequencyHz float64) hw.Scene {
	cell, err := hw.OpenSourceRISCell(frequencyHz)
	if err != nil {
		t.Fatal(err)
	}
	layout := hw.Layout{Rows: 16, Columns: 16, Bits: 1, PitchAcross: 0.020, PitchDown: 0.013}
	return hw.Scene{Layout: layout, Cell: cell, FrequencyHz: frequencyHz, Transmitter: hw.Place{DistanceM: 2}}
}

func gaussian(random *rand.Rand) complex128 {
	return complex(random.NormFloat64(), random.NormFloat64()) / math.Sqrt2
}

// link has CN(0,1) paths; direct and noise are amplitudes on that scale.
func link(scene hw.Scene, direct, noise float64, seed uint64) (hw.Response, Measure) {
	random := rand.New(rand.NewPCG(seed, 7))
	paths := make([]complex128, scene.Layout.Elements())
	for i := range paths {
		paths[i] = gaussian(random)
	}
	truth := scene.Cell.Response(cmplx.Rect(direct, 2*math.Pi*random.Float64()), paths)
	return truth, func(_ context.Context, p hw.Pattern) (meter.Reading, error) {
		return meter.FromField(truth.Gain(p) + complex(noise, 0)*gaussian(random)), nil
	}
}

func powerOnly(measure Measure) Measure {
	return func(ctx context.Context, p hw.Pattern) (meter.Reading, error) {
		reading, err := measure(ctx, p)
		return meter.Reading{Milliwatts: reading.Milliwatts}, err
	}
}

func search(t *testing.T, o Options, measure Measure) (Result, error) {
	s, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	if o.Method != "hadamard" {
		measure = powerOnly(measure)
	}
	result, err := s.Run(t.Context(), make(hw.Pattern, o.Scene.Layout.Elements()), measure, func(Step) error { return nil })
	if result.Readings > s.Readings {
		t.Errorf("took %d readings, after promising %d", result.Readings, s.Readings)
	}
	return result, err
}

func shortfallDB(truth hw.Response, p hw.Pattern) float64 {
	return 20 * math.Log10(cmplx.Abs(truth.Gain(truth.Best()))/cmplx.Abs(truth.Gain(p)))
}

func TestEndsWithinOneDecibelOfTheBest(t *testing.T) {
	channels := uint64(8)
	if os.Getenv("RISFLOW_LONG") != "" {
		channels = 300
	}
	ideal := board(t, 5.5e9)
	ideal.Cell = hw.UniformQuantiser(1).Cell()
	scenes := map[string]hw.Scene{"ideal": ideal, "5.5 GHz": board(t, 5.5e9), "5.15 GHz": board(t, 5.15e9)}
	for _, method := range []string{"greedy", "hadamard"} {
		for _, noise := range []float64{0, 1} {
			var losses []float64
			readings := 0
			for name, scene := range scenes {
				for _, direct := range []float64{0, 16, 100} {
					for seed := range channels {
						truth, measure := link(scene, direct, noise, seed)
						result, err := search(t, Options{Method: method, Scene: scene, Seed: 1}, measure)
						if err != nil {
							t.Fatal(err)
						}
						loss := shortfallDB(truth, result.Best.Pattern)
						if loss > 1 || result.Readings > 2000 {
							t.Errorf("%s, cell %s, direct %g, noise %g, seed %d: %.2f dB short after %d readings", method, name, direct, noise, seed, loss, result.Readings)
						}
						losses, readings = append(losses, loss), max(readings, result.Readings)
					}
				}
			}
			slices.Sort(losses)
			t.Logf("%s, noise %g: %d runs, median %.3f dB short, worst %.3f dB, at most %d readings", method, noise, len(losses), losses[len(losses)/2], slices.Max(losses), readings)
		}
	}
}

func TestElementsOfSeveralBits(t *testing.T) {
	for _, method := range []string{"greedy", "hadamard"} {
		for _, bits := range []int{2, 3} {
			scene := hw.Scene{Layout: hw.Layout{Rows: 6, Columns: 10, Bits: bits}, Cell: hw.UniformQuantiser(bits).Cell()}
			truth, measure := link(scene, 5, 0.01, 1)
			result, err := search(t, Options{Method: method, Scene: scene}, measure)
			if loss := shortfallDB(truth, result.Best.Pattern); err != nil || loss > 1 {
				t.Errorf("%s, %d bits: %.2f dB short, error %v", method, bits, loss, err)
			}
		}
	}
}

func TestGroupsSwitchTogether(t *testing.T) {
	scene := board(t, 5.5e9)
	truth, measure := link(scene, 5, 0, 1)
	most := 0.0
	for choice := range 16 { // every pattern of the four quarters
		p := make(hw.Pattern, 256)
		for i := range p {
			p[i] = uint8(choice >> (i/128*2 + i%16/8) & 1)
		}
		most = max(most, cmplx.Abs(truth.Gain(p)))
	}
	for _, method := range []string{"greedy", "hadamard"} {
		result, err := search(t, Options{Method: method, Scene: scene, Groups: "8x8"}, measure)
		if got := cmplx.Abs(truth.Gain(result.Best.Pattern)); err != nil || got != most {
			t.Errorf("%s: amplitude %g, want %g; error %v", method, got, most, err)
		}
	}
}

func TestSteerFindsTheReceiver(t *testing.T) {
	scene := board(t, 5.5e9)
	scene.Transmitter.AzimuthDeg = -20
	receiver := hw.Place{AzimuthDeg: 42, ElevationDeg: -12, DistanceM: 2}
	truth := scene.Cell.Response(1e-4i, scene.Paths(receiver))
	sweep := Grid{AzimuthDeg: 60, ElevationDeg: 30, StepDeg: 3, DistanceM: 2}
	result, err := search(t, Options{Method: "steer", Scene: scene, Grid: sweep}, func(_ context.Context, p hw.Pattern) (meter.Reading, error) {
		return meter.FromField(truth.Gain(p)), nil
	})
	if err != nil {
		t.Fatal(err)
	}
	found := *result.Direction
	if loss := shortfallDB(truth, result.Best.Pattern); loss > 1 || math.Abs(found.AzimuthDeg-42) > 3 || math.Abs(found.ElevationDeg+12) > 3 {
		t.Errorf("found %v, %.2f dB short", found, loss)
	}
}

func TestAFailureKeepsTheBestSoFar(t *testing.T) {
	scene := board(t, 5.5e9)
	_, measure := link(scene, 0, 0, 1)
	broken := errors.New("broken")
	count, most := 0, 0.0
	result, err := search(t, Options{Method: "greedy", Scene: scene}, func(ctx context.Context, p hw.Pattern) (meter.Reading, error) {
		if count++; count > 100 {
			return meter.Reading{}, broken
		}
		reading, err := measure(ctx, p)
		most = max(most, reading.Milliwatts)
		return reading, err
	})
	again, _ := measure(t.Context(), result.Best.Pattern)
	if !errors.Is(err, broken) || result.Readings != 100 || again.Milliwatts != most {
		t.Errorf("error %v after %d readings; best %g, want %g", err, result.Readings, again.Milliwatts, most)
	}
}

func TestGreedyKeepsToAnyBudget(t *testing.T) {
	scene := board(t, 5.5e9)
	for _, budget := range []int{2, 50, 280, 1693} {
		_, measure := link(scene, 0, 0.3, 1)
		if result, err := search(t, Options{Method: "greedy", Scene: scene, Readings: budget}, measure); err != nil || result.Readings > budget {
			t.Errorf("budget %d: %d readings, error %v", budget, result.Readings, err)
		}
	}
}

func TestHadamardRefusesPowerAtOnce(t *testing.T) {
	scene := board(t, 5.5e9)
	_, measure := link(scene, 0, 0, 1)
	if result, err := search(t, Options{Method: "hadamard", Scene: scene}, powerOnly(measure)); !errors.Is(err, ErrNeedsPhase) || result.Readings != 1 {
		t.Errorf("error %v after %d readings", err, result.Readings)
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []Options{
		{Method: "anneal"},
		{Method: "greedy", Groups: "0x3"},
		{Method: "greedy", Readings: -1},
		{Method: "hadamard", Readings: 100},
		{Method: "steer", Grid: Grid{AzimuthDeg: 60}},
		{Method: "steer", Grid: Grid{AzimuthDeg: math.NaN(), StepDeg: 1}},
	} {
		o.Scene = board(t, 5.5e9)
		if _, err := New(o); err == nil {
			t.Errorf("accepted method %q, groups %q, readings %d, sweep %v", o.Method, o.Groups, o.Readings, o.Grid)
		}
	}
}
