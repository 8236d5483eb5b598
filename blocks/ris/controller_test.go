package ris_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/risflow/risflow/blocks/ris"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/graphtest"
	"github.com/risflow/risflow/hw"
)

const (
	elements  = 512
	codewords = 4
	uses      = 32
)

// bench is a controller on codewords of random phases, of which the last element is off. Use u sends codeword u mod 4.
type bench struct {
	*graphtest.Harness
	wanted   *signal.Patterns
	surface  *signal.Surface
	believed *signal.Patterns
}

func newBench(t *testing.T, params graph.Params) *bench {
	b := &bench{Harness: graphtest.New(t, "ris.controller", params)}
	graphtest.Feed(b.Harness, "codebook", func(s *graph.Setup) *signal.Codebook {
		book := signal.NewCodebook(s, codewords, elements)
		b.wanted = book.Patterns
		vec.NewStream(s.Key()).Normal(b.wanted.Dense, 0, 1)
		vec.Cophase(b.wanted.Dense, b.wanted.Dense)
		b.wanted.Dense.Every(elements-1, elements, codewords).Fill(0)
		return book
	})
	graphtest.Feed(b.Harness, "word", func(s *graph.Setup) *signal.Word {
		word := &signal.Word{Format: signal.Format{Streams: 1, Indices: codewords, Uses: uses}, Index: vec.NewInt(s, uses)}
		for use := range uses {
			word.Index.Row(use).Fill(uint32(use % codewords))
		}
		return word
	})
	return b
}

func run(t *testing.T, params graph.Params) *bench {
	b := newBench(t, params)
	b.Run(graphtest.Lanes)
	b.surface, b.believed = graphtest.Output[signal.Surface](b.Harness, "surface"), graphtest.Output[signal.Codebook](b.Harness, "believed").Patterns
	return b
}

// coefficient is one element while one word is sent.
type coefficient struct {
	element                  int
	wanted, actual, believed complex128
}

// share returns the share of all elements, uses and trials for which the test holds.
func (b *bench) share(test func(coefficient) bool) float64 {
	count := 0
	for lane := range graphtest.Lanes {
		for use := range uses {
			pattern := use
			if !b.surface.Choice.Empty() {
				pattern = int(b.surface.Choice.At(use, lane))
			}
			for i := range elements {
				at := func(p *signal.Patterns, k int) complex128 { return complex128(p.Layer(k).At(i, lane)) }
				if test(coefficient{i, at(b.wanted, use%codewords), at(b.surface.Patterns, pattern), at(b.believed, use%codewords)}) {
					count++
				}
			}
		}
	}
	return float64(count) / (graphtest.Lanes * uses * elements)
}

func near(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-5 }

func TestElementsFollowTheModelsOfHW(t *testing.T) {
	table := filepath.Join(t.TempDir(), "cell.csv")
	if err := os.WriteFile(table, []byte("magnitude,phase_deg,off\n0.9,10,0\n0.1,50,1\n0.8,130,0\n0.7,-100,0\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	state := func(magnitude, deg float64) complex128 { return cmplx.Rect(magnitude, hw.Radians(deg)) }
	cell, _ := hw.NewCell([]complex128{state(0.9, 10), state(0.1, 50), state(0.8, 130), state(0.7, -100)}, 1)
	board, _ := hw.OpenSourceRISCell(5.15e9)
	uneven, _ := hw.UnevenQuantiser([]float64{100, 0, 170})
	lossy := hw.AmplitudeModel{Minimum: 0.2, Steepness: 1.6, Offset: 0.43 * math.Pi}
	round := func(q hw.Quantiser, phase float64) float64 { return q.Levels()[q.Nearest(phase)] }
	for _, c := range []struct {
		params graph.Params
		on     func(phase float64) complex128
		off    complex128
	}{
		{nil, func(p float64) complex128 { return cmplx.Rect(1, p) }, 0},
		{graph.Params{"phase_bits": 1}, func(p float64) complex128 { return cmplx.Rect(1, round(hw.UniformQuantiser(1), p)) }, 0},
		{graph.Params{"phase_bits": 5}, func(p float64) complex128 { return cmplx.Rect(1, math.Round(p*16/math.Pi)*math.Pi/16) }, 0},
		{graph.Params{"levels_deg": "100 0 170"}, func(p float64) complex128 { return cmplx.Rect(1, round(uneven, p)) }, 0},
		{graph.Params{"amplitude_min": 0.2}, func(p float64) complex128 { return cmplx.Rect(lossy.At(p), p) }, 0},
		{graph.Params{"amplitude_min": 0.2, "phase_bits": 2}, func(p float64) complex128 {
			p = math.Round(p*2/math.Pi) * math.Pi / 2
			return cmplx.Rect(lossy.At(p), p)
		}, 0},
		{graph.Params{"cell_files": []string{table}}, func(p float64) complex128 { return cell.States()[cell.Nearest(p)] }, state(0.1, 50)},
		{graph.Params{"cell_files": []string{table}, "phase_bits": 1}, func(p float64) complex128 {
			return cell.States()[cell.Nearest(round(hw.UniformQuantiser(1), p))]
		}, state(0.1, 50)},
		{graph.Params{"cell": "opensourceris", "frequency_hz": 5.15e9}, func(p float64) complex128 { return board.States()[board.Nearest(p)] }, board.States()[1]},
	} {
		for _, level := range vec.Levels() {
			t.Run(fmt.Sprint(level, c.params), func(t *testing.T) {
				defer vec.UseLevel(level)()
				right := run(t, c.params).share(func(e coefficient) bool {
					if e.wanted == 0 {
						return near(e.actual, c.off)
					}
					// Within the margin of a tie, either side will do.
					phase := cmplx.Phase(e.wanted)
					return e.believed == e.actual && (near(e.actual, c.on(phase)) || near(e.actual, c.on(phase-3e-5)) || near(e.actual, c.on(phase+3e-5)))
				})
				if right != 1 {
					t.Errorf("only %v of the coefficients are right", right)
				}
			})
		}
	}
}

func TestFaultsStrikeAsOftenAsStated(t *testing.T) {
	differs := func(e coefficient) bool { return !near(e.actual, e.believed) }
	for _, c := range []struct {
		params      graph.Params
		test        func(coefficient) bool
		want, draws float64 // draws is the number of independent ones; 0 if the share is exact
	}{
		{graph.Params{"stuck": "3 7"}, func(e coefficient) bool { return differs(e) && e.actual == 1 && e.element%4 == 3 }, 2.0 / elements, 0},
		{graph.Params{"stuck_fraction": 0.1, "stuck_at": "random"}, differs, 0.1, 16 * elements},
		{graph.Params{"stuck_fraction": 0.1, "stuck_at": "off"}, func(e coefficient) bool { return differs(e) && e.actual == 0 }, 0.1, 16 * elements},
		{graph.Params{"stuck_fraction": 0.1, "knows_stuck": true}, differs, 0, 0},
		{graph.Params{"amplitude_min": 0.2, "knows_cell": false}, func(e coefficient) bool { return e.believed == e.wanted }, 1, 0},
		{graph.Params{"phase_bits": 2, "pattern_ber": 0.1}, func(e coefficient) bool { return differs(e) && e.wanted != 0 },
			(1 - 0.9*0.9) * (elements - 1) / elements, 16 * elements * uses},
		{graph.Params{"phase_noise_deg": 10}, func(e coefficient) bool { return math.Abs(cmplx.Phase(e.actual/e.wanted)) > hw.Radians(10) },
			math.Erfc(1/math.Sqrt2) * (elements - 1) / elements, 16 * elements * uses},
		// After four losses in a row the old pattern is the right one again, which is too rare to matter here.
		{graph.Params{"update_loss": 0.2}, differs, 0.2, 16 * uses},
	} {
		got := run(t, c.params).share(c.test)
		if c.draws == 0 && got != c.want || c.draws > 0 && math.Abs(got-c.want) > 4*math.Sqrt(c.want*(1-c.want)/c.draws) {
			t.Errorf("%v: a share of %v, want %v", c.params, got, c.want)
		}
	}
}

func TestALostUpdateLeavesThePatternBefore(t *testing.T) {
	choice := run(t, graph.Params{"update_loss": 0.5}).surface.Choice
	for lane := range graphtest.Lanes {
		for use := 1; use < uses; use++ {
			if got := choice.At(use, lane); got != uint32(use%codewords) && got != choice.At(use-1, lane) {
				t.Fatalf("use %d has pattern %d", use, got)
			}
		}
	}
}

func TestWiredElementsMoveTogether(t *testing.T) {
	for _, params := range []graph.Params{{"wired": 4}, {"wired": 4, "phase_bits": 2, "pattern_ber": 0.3}} {
		var first complex128
		if together := run(t, params).share(func(e coefficient) bool {
			if e.element%4 == 0 {
				first = e.actual
			}
			return e.actual == first && math.Abs(cmplx.Abs(first)-1) < 1e-5
		}); together != 1 {
			t.Errorf("%v: %v of the elements follow their set", params, together)
		}
	}
}

func TestRoundingTwiceChangesNothing(t *testing.T) {
	for _, phaseBits := range []int{1, 3, 4, 10} {
		once := run(t, graph.Params{"phase_bits": phaseBits})
		h := graphtest.New(t, "ris.controller", graph.Params{"phase_bits": phaseBits})
		graphtest.Feed(h, "codebook", func(*graph.Setup) *signal.Codebook {
			return graphtest.Output[signal.Codebook](once.Harness, "believed")
		})
		graphtest.Feed(h, "word", func(s *graph.Setup) *signal.Word {
			return &signal.Word{Format: signal.Format{Streams: 1, Indices: codewords, Uses: 1}, Index: vec.NewInt(s, 1)}
		})
		h.Run(graphtest.Lanes)
		once.believed = graphtest.Output[signal.Codebook](h, "believed").Patterns
		if same := once.share(func(e coefficient) bool { return e.actual == e.believed }); same != 1 {
			t.Errorf("%d bits: %v of the coefficients stay", phaseBits, same)
		}
	}
}

func TestSettingsThatMakeNoSenseAreRefused(t *testing.T) {
	for want, params := range map[string]graph.Params{
		"levels_deg":    {"levels_deg": "0 90", "phase_bits": 1},
		"stuck":         {"stuck": elements},
		"wired":         {"wired": 3},
		"pattern_ber":   {"pattern_ber": 0.1},
		"baud":          {"baud": 9600},
		"frequency_hz":  {"cell": "opensourceris", "frequency_hz": 1e9},
		"cell_files":    {"cell_files": "missing.csv"},
		"cell_off":      {"cell": "opensourceris", "frequency_hz": 5.5e9, "cell_off": 2},
		"amplitude_min": {"cell": "opensourceris", "frequency_hz": 5.5e9, "amplitude_min": 0.5},
	} {
		if err := newBench(t, params).Check(); err == nil || !strings.HasPrefix(err.Error(), "block."+want+":") {
			t.Errorf("%v: error %v", params, err)
		}
	}
}
