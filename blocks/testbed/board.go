package testbed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"path/filepath"
	"strings"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/text"
	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/rig"
)

func init() {
	graph.Register("testbed.board", "Opens a board and its meter, and measures the gain of every pattern of its groups.",
		board{rigParams: defaultRig, Groups: 8, Calibration: 2})
}

// board treats each group as one element of two states: as in the base pattern, or turned to the opposite state.
// It measures every pattern, so that a meter without phase will do, and so will groups that couple.
type board struct {
	Candidates graph.Out[signal.Candidates] `help:"the measured gains, direct path included, at unit mean power"`
	Bench      graph.Out[bench]

	rigParams
	Groups      int    `param:"groups" min:"1" max:"12" help:"the board is cut into up to this many blocks"`
	Base        string `param:"base" role:"input" help:"pattern file, such as the best.txt of risflow tune, whose groups are flipped; all 0 if empty"`
	Calibration int    `param:"calibration" min:"1" max:"1000" help:"readings that are averaged for each pattern's gain"`
	Readings    string `param:"readings" role:"output" help:"CSV file that gets every reading as it comes; by default readings.csv in the run's folder"`

	rigPlan    *rig.Plan
	calibrated bool
}

func (b *board) Setup(s *graph.Setup) (err error) {
	s.Serial()
	s.LimitLanes(16)
	if b.rigPlan, err = b.plan(s); err != nil {
		return err
	}
	if b.rigPlan.Emulated {
		s.Note("the board and the meter are emulated: give a port and a meter to use real ones")
	}
	layout := b.rigPlan.Layout
	lent := &bench{groups: layout.Split(b.Groups), base: make(hw.Pattern, layout.Elements()), pattern: make(hw.Pattern, layout.Elements())}
	if b.Base != "" {
		if lent.base, err = readBase(b.Base, layout); err != nil {
			return graph.BadParam("base", "%s: %w", b.Base, err)
		}
	}
	count := 1 << len(lent.groups)
	candidates := &signal.Candidates{
		Points: vec.NewComplex(s, count), Numbers: vec.NewInt(s, count), Patterns: count, Elements: len(lent.groups),
		Coefficient: func(number, group int) complex64 { return complex(float32(1-2*(number>>group&1)), 0) },
	}
	for number := range count {
		candidates.Numbers.Row(number).Fill(uint32(number))
	}
	b.Candidates.Set(candidates)
	b.Bench.Set(lent)
	return nil
}

func readBase(path string, layout hw.Layout) (hw.Pattern, error) {
	content, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	patterns, err := layout.ReadPatterns(strings.NewReader(content))
	if err != nil {
		return nil, err
	}
	if len(patterns) != 1 {
		return nil, fmt.Errorf("it holds %d patterns, not one", len(patterns))
	}
	return patterns[0], nil
}

func (b *board) Start(ctx context.Context) error {
	if folder := graph.ResultFolder(ctx); b.Readings == "" && folder != "" {
		b.Readings = filepath.Join(folder, "readings.csv")
	}
	return b.Bench.Get().open(ctx, b.rigPlan, b.Readings)
}

func (b *board) Close() error { return b.Bench.Get().close() }

func (b *board) Work(f *graph.Frame) error {
	if b.calibrated {
		return nil
	}
	bench, points := b.Bench.Get(), b.Candidates.Get().Points
	gains, power := make([]complex128, points.Rows()), 0.0
	for number := range gains {
		var err error
		if gains[number], err = bench.measure(f.Context(), "calibration", number, b.Calibration); err != nil {
			return err
		}
		power += math.Pow(cmplx.Abs(gains[number]), 2) / float64(len(gains))
	}
	if power == 0 {
		return errors.New("the meter reads no signal under any pattern")
	}
	bench.unit, b.calibrated = complex(math.Sqrt(power), 0), true
	for number, gain := range gains {
		points.Row(number).Fill(complex64(gain / bench.unit))
	}
	return nil
}
