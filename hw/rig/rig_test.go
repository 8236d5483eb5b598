package rig_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/meter"
	"github.com/risflow/risflow/hw/rig"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestReadingsFollowThePatternOnTheBoards(t *testing.T) {
	for name, change := range map[string]func(*rig.Options){
		"one board": func(*rig.Options) {},
		"a wall": func(o *rig.Options) {
			o.Tiles, o.GapMM, o.Orientation = "2x2", 15, "upright,upside-down,mirrored,transposed"
		},
		"openris": func(o *rig.Options) {
			o.Driver, o.Tiles, o.Polarisations, o.Orientation = "openris", "1x2", "separate", "left"
		},
		"generic": func(o *rig.Options) { o.Driver, o.DriverFile, o.Emulation.Channel = "generic", "board.yaml", "random" },
	} {
		t.Run(name, func(t *testing.T) {
			o := rig.Defaults()
			o.Complex, o.Average, o.Emulation.NoiseDBm = true, 2, math.Inf(-1)
			o.ReadFile = func(string) (string, error) { return "{rows: 3, columns: 5, bits: 3, prefix: P, reply: K}", nil }
			change(&o)
			r, err := rig.Open(t.Context(), o)
			if err != nil {
				t.Fatal(err)
			}
			defer r.Close()
			p := r.Steer(hw.Place{AzimuthDeg: 20, ElevationDeg: 10})
			reading, err := r.Measure(t.Context(), p)
			if want := r.Bench.Response.Gain(p); err != nil || cmplx.Abs(reading.Field/want-1) > 1e-6 || !slices.Equal(r.Bench.Pattern(), p) {
				t.Errorf("read %v, %v; want %v", reading.Field, err, want)
			}
			if held, err := r.Board.Get(t.Context()); o.Driver == "opensourceris" && !slices.Equal(held, p) {
				t.Errorf("read back %v, %v", held, err)
			}
		})
	}
}

func TestNoiseHasItsStatedPower(t *testing.T) {
	o := rig.Defaults()
	o.Average, o.Emulation.NoiseDBm = 4000, 10
	r, err := rig.Open(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	// The standard error is 0.07 dB; a mean of decibels would be 2.5 dB low.
	if reading, err := r.Read(t.Context()); err != nil || math.Abs(reading.DBm()-10) > 0.3 {
		t.Errorf("read %.2f dBm, %v", reading.DBm(), err)
	}
}

func TestBadOptions(t *testing.T) {
	for cause, change := range map[string]func(*rig.Options){
		"unknown driver":      func(o *rig.Options) { o.Driver = "opensource" },
		"needs a driver file": func(o *rig.Options) { o.Driver = "generic" },
		"needs a meter":       func(o *rig.Options) { o.Port = "a" },
		"takes 2":             func(o *rig.Options) { o.Port, o.Tiles = "a", "1x2" },
		"twice":               func(o *rig.Options) { o.Port, o.Tiles = "a,a", "1x2" },
		"in hertz":            func(o *rig.Options) { o.FrequencyHz = 5.5 },
		"outside the":         func(o *rig.Options) { o.FrequencyHz = 28e9 },
		"average":             func(o *rig.Options) { o.Average = 0 },
		"unknown fault":       func(o *rig.Options) { o.Emulation.Faults = "fire" },
		"no firmware":         func(o *rig.Options) { o.Emulation.Firmware = "2" },
		"emulated power":      func(o *rig.Options) { o.Emulation.NoiseDBm = math.NaN() },
	} {
		o := rig.Defaults()
		change(&o)
		if _, err := rig.NewPlan(o); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("error %v, want one with %q", err, cause)
		}
	}
}

// lamps is a user's own board, and its own meter.
type lamps struct{ lit hw.Pattern }

func (l *lamps) Set(_ context.Context, p hw.Pattern) error { l.lit = p; return nil }
func (l *lamps) Close() error                              { return nil }

func (l *lamps) Read(context.Context) (meter.Reading, error) {
	return meter.FromDBm(-10 * float64(slices.Index(l.lit, 1))), nil
}

func init() {
	mine := &lamps{}
	board.Register("lamps", func(board.Options) (board.Model, error) {
		return board.Model{
			Layout:      hw.Layout{Rows: 1, Columns: 4, Bits: 1, PitchAcross: 0.06, PitchDown: 0.06},
			FrequencyHz: 2.4e9,
			Open:        func(context.Context, string) (board.Driver, error) { return mine, nil },
		}, nil
	})
	meter.Register("eye", meter.Scheme{Open: func(context.Context, string, meter.Options) (meter.Meter, error) { return mine, nil }})
}

func ExampleOpen_ownDriverAndMeter() {
	o := rig.Defaults()
	o.Driver, o.Port, o.Orientation, o.Meter = "lamps", "desk", "upside-down", "eye:"
	r, err := rig.Open(context.Background(), o)
	if err != nil {
		panic(err)
	}
	defer r.Close()
	reading, err := r.Measure(context.Background(), hw.Pattern{1, 0, 0, 0})
	fmt.Printf("%.0f dBm, %v\n", reading.DBm(), err)
	// Output: -30 dBm, <nil>
}
