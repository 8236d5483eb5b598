package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/risflow/risflow/graph"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func init() {
	graph.Register("test.draw", "", draw{Rows: 100})
	graph.Register("test.count", "", count{Chances: 4})
}

type plane struct{ x []float32 }

// draw gives each trial a uniform number. Its rows make frames narrow, and so jobs many.
type draw struct {
	Out  graph.Out[plane]
	Rows int `param:"rows"`
}

func (d *draw) Setup(s *graph.Setup) error {
	d.Out.Set(&plane{s.Floats(d.Rows)})
	return nil
}

func (d *draw) Trial(t *graph.Trial) error {
	d.Out.Get().x[t.Lane] = t.Rand.Float32()
	return nil
}

// count has a burst of errors in a share P of the trials.
type count struct {
	In      graph.In[plane]
	P       float32 `param:"p"`
	Chances int     `param:"chances"`

	ber, level *graph.Tally
}

func (c *count) Setup(s *graph.Setup) error {
	c.ber, c.level = s.Rate("ber", c.Chances), s.Mean("level")
	s.Note("only a test")
	return nil
}

func (c *count) Work(f *graph.Frame) error {
	for _, x := range c.In.Get().x[f.From:f.To] {
		if c.level.Add(math.Sqrt(float64(x))); x < c.P {
			c.ber.Add(math.Ceil(float64(c.Chances) * float64(1-x/c.P)))
		}
	}
	return nil
}

// hook runs a test's function on each frame.
type hook struct {
	In    graph.In[plane]
	setup func(*graph.Setup)
	work  func(*graph.Frame) error
}

func (h *hook) Setup(s *graph.Setup) error {
	if h.setup != nil {
		h.setup(s)
	}
	return nil
}

func (h *hook) Work(f *graph.Frame) error { return h.work(f) }

func point(p float64, rows int, hooks ...hook) Point {
	g := new(graph.Graph)
	g.Add("draw", "test.draw", graph.Params{"rows": rows})
	g.Add("sink", "test.count", graph.Params{"p": p})
	g.Connect("draw -> sink")
	for _, h := range hooks {
		g.AddValue("hook", h)
		g.Connect("draw -> hook")
	}
	return Point{Curve: "c", Params: Params{{"p", p, true}}, Graph: g}
}

// points make two plans of two.
func points() []Point {
	return []Point{point(0.3, 1000), point(0.002, 1000), point(0.02, 300), point(0, 300)}
}

func mustRun(t *testing.T, points []Point, options Options) []Row {
	t.Helper()
	rows, err := Run(t.Context(), points, options)
	if err != nil {
		t.Fatal(err)
	}
	return timeless(rows)
}

func timeless(rows []Row) []Row {
	for i := range rows {
		rows[i].Seconds = 0
	}
	return rows
}

func mustEqual(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

var rules = []Stop{{Trials: 20_001}, {Errors: 100, MaxTrials: 70_001}, {Precision: 0.2, MaxTrials: 70_001}}

func TestRowsDoNotDependOnWorkersOrOtherPoints(t *testing.T) {
	for _, stop := range rules {
		want := mustRun(t, points(), Options{Stop: stop, Workers: 1})
		for _, workers := range []int{2, 7} {
			mustEqual(t, fmt.Sprint(stop, workers), mustRun(t, points(), Options{Stop: stop, Workers: workers}), want)
		}
		for i, p := range points() {
			alone := mustRun(t, []Point{p}, Options{Stop: stop, Workers: 3})[0]
			alone.Point = i
			mustEqual(t, fmt.Sprint(stop, p), alone, want[i])
		}
		if other := mustRun(t, points(), Options{Stop: stop, Seed: 5}); reflect.DeepEqual(other, want) {
			t.Error("the seed changes nothing")
		}
	}
}

func TestStopRules(t *testing.T) {
	run := func(p float64, stop Stop) (Row, Estimate) {
		row := mustRun(t, []Point{point(p, 100)}, Options{Stop: stop})[0]
		ber, _ := row.Get(BER)
		return row, ber
	}
	for _, trials := range []int64{1, 15, 17, 12_345} {
		if row, ber := run(0.1, Stop{Trials: trials}); row.Trials != trials || row.Stop != ByTrials || ber.Chances != 4*trials {
			t.Errorf("%d trials gave %+v", trials, row)
		}
	}
	if row, ber := run(0.01, Stop{Errors: 400}); row.Stop != ByErrors || ber.Hits < 400 || ber.Hits > 480 || ber.Events < 2*ber.Hits {
		t.Errorf("400 trials with errors gave %+v", row)
	}
	if row, ber := run(0.05, Stop{Precision: 0.05, Errors: 1e6}); row.Stop != ByPrecision || math.Abs((ber.High-ber.Low)/2/ber.Value-0.048) > 0.002 {
		t.Errorf("a precision of 0.05 gave %+v", row)
	}
	row, ber := run(0, Stop{Errors: 1, Precision: 0.5, MaxTrials: 1001})
	if row.Stop != ByMaxTrials || row.Trials != 1001 || !ber.UpperLimit || math.Abs(math.Pow(1-ber.High, 1001)-0.025) > 1e-9 {
		t.Errorf("no errors gave %+v", row)
	}
	if _, err := Run(t.Context(), points(), Options{Stop: Stop{Precision: math.NaN()}}); err == nil {
		t.Error("a precision of NaN was taken")
	}
}

func TestStopWith(t *testing.T) {
	flow := Stop{Errors: 200, MaxTrials: 1000}
	for _, c := range [][3]Stop{
		{{}, {}, {Errors: DefaultErrors, MaxTrials: DefaultMaxTrials}},
		{flow, {}, flow},
		{flow, {Trials: 5, Errors: 1}, {Trials: 5}},
		{flow, {Precision: 0.1}, {Precision: 0.1, MaxTrials: 1000}},
		{flow, {MaxTrials: 7}, {Errors: 200, MaxTrials: 7}},
		{{Trials: 5}, {MaxTrials: 7}, {MaxTrials: 7}},
		{{Trials: 5}, {Errors: 7}, {Errors: 7, MaxTrials: DefaultMaxTrials}},
		{{Trials: 5e9}, {Errors: 7}, {Errors: 7, MaxTrials: 5e9}},
	} {
		mustEqual(t, fmt.Sprint(c[0], " with ", c[1]), c[0].With(c[1]), c[2])
	}
}

func TestInterruptedSweepEndsWithTheSameRows(t *testing.T) {
	for _, stop := range rules {
		var cancel context.CancelFunc
		var frames atomic.Int64
		all := append(points(), point(0.001, 1000, hook{work: func(*graph.Frame) error {
			if frames.Add(1)%60 == 0 && cancel != nil {
				cancel()
			}
			return nil
		}}))
		want := mustRun(t, all, Options{Stop: stop})
		var states []State
		for breaks := 0; ; breaks++ {
			s, err := New(all, Options{Stop: stop, Workers: 1 + breaks%3})
			if err == nil && states != nil {
				err = s.Restore(states)
			}
			if err != nil {
				t.Fatal(err)
			}
			ctx, stopRun := context.WithCancel(t.Context())
			cancel = stopRun
			err = s.Run(ctx)
			stopRun()
			if states = s.States(); err == nil && breaks > 0 && s.Progress() == 1 {
				mustEqual(t, fmt.Sprint(stop), timeless(s.Rows()), want)
				break
			} else if !errors.Is(err, context.Canceled) {
				t.Fatalf("after %d breaks: %v", breaks, err)
			}
		}
	}
}

func TestDeepeningGivesTheDeeperRun(t *testing.T) {
	deep := Options{Stop: Stop{Errors: 150, MaxTrials: 90_000}}
	shallow, _ := New(points(), Options{Stop: Stop{Errors: 30, MaxTrials: 10_001}})
	deeper, _ := New(points(), deep)
	err := shallow.Run(t.Context())
	states := shallow.States()
	for i := range states {
		states[i].Stop = Unfinished
	}
	if err = errors.Join(err, deeper.Restore(states), deeper.Run(t.Context())); err != nil {
		t.Fatal(err)
	}
	mustEqual(t, "deepened", timeless(deeper.Rows()), mustRun(t, points(), deep))
}

func TestRowsOfSeveralSinksAndOfNone(t *testing.T) {
	two := point(0.3, 100, hook{
		setup: func(s *graph.Setup) { s.Constant("theory", 0.25).Predicts(BER); s.Constant("gain_db", math.Inf(-1)) },
		work:  func(*graph.Frame) error { return nil },
	})
	two.Graph.Add("rare", "test.count", graph.Params{"p": 0.01})
	two.Graph.Connect("draw -> rare")
	rows := mustRun(t, []Point{two}, Options{Stop: Stop{Errors: 50}})
	for i, curve := range []string{"c sink", "c rare"} {
		ber, _ := rows[i].Get(BER)
		theory, _ := rows[i].Get("theory")
		if rows[i].Curve != curve || ber.Hits < 50 || theory.Value != 0.25 || theory.Stderr != 0 || len(rows[i].Estimates) != 3 {
			t.Errorf("row %d is %+v", i, rows[i])
		}
	}
	g := new(graph.Graph)
	g.Add("draw", "test.draw", nil)
	g.AddValue("hook", hook{work: func(*graph.Frame) error { return nil }})
	g.Connect("draw -> hook")
	rows = mustRun(t, []Point{{Graph: g}}, Options{Stop: Stop{Errors: 1, MaxTrials: 999}})
	mustEqual(t, "no sink", rows, []Row{{Trials: 999, Stop: ByMaxTrials}})
}

func TestFailingBlockIsNamedAndCountsAreKept(t *testing.T) {
	broken := point(0.1, 1000, hook{work: func(f *graph.Frame) error {
		if f.Base > 5000 {
			panic("boom")
		}
		return nil
	}})
	for _, workers := range []int{1, 4} {
		rows, err := Run(t.Context(), []Point{broken}, Options{Stop: Stop{Trials: 1e9}, Workers: workers})
		if err == nil || !strings.Contains(err.Error(), "block hook: panic: boom") {
			t.Fatal(err)
		}
		if workers == 1 && (rows[0].Stop != Unfinished || rows[0].Trials < 4000) {
			t.Errorf("kept %+v", rows)
		}
	}
}

func serial(work func(*graph.Frame) error) hook {
	return hook{setup: (*graph.Setup).Serial, work: work}
}

func TestSerialGraphRunsInOrderAndNoFurther(t *testing.T) {
	for _, stop := range rules {
		var next int64
		rows := mustRun(t, []Point{point(0.02, 1000, serial(func(f *graph.Frame) error {
			if f.Base+int64(f.From) != next {
				return errors.New("out of order")
			}
			next += int64(f.To - f.From)
			return nil
		}))}, Options{Stop: stop, Workers: 4})
		mustEqual(t, "trials seen", next, rows[0].Trials)
		mustEqual(t, fmt.Sprint(stop), rows, mustRun(t, []Point{point(0.02, 1000)}, Options{Stop: stop}))
	}
}

func TestSerialGraphEnds(t *testing.T) {
	for _, length := range []int64{0, 1234} {
		row := mustRun(t, []Point{point(0, 1000, serial(func(f *graph.Frame) error {
			if f.Base+int64(f.To) >= length {
				f.To = int(length - f.Base)
				f.End()
			}
			return nil
		}))}, Options{})[0]
		if _, counted := row.Get(BER); row.Trials != length || row.Stop != ByEnd || counted != (length > 0) {
			t.Errorf("a stream of %d gave %+v", length, row)
		}
	}
}

func TestSerialGraphGoesOnOnlyIfItRepeatsItself(t *testing.T) {
	options := Options{Stop: Stop{Trials: 5000}}
	start := func(p float64, failAt int64) *Sweep {
		s, _ := New([]Point{point(p, 1000, serial(func(f *graph.Frame) error {
			if f.Base >= failAt {
				return errors.New("unplugged")
			}
			return nil
		}))}, options)
		return s
	}
	first := start(0.1, 2000)
	if err := first.Run(t.Context()); err == nil || first.Rows()[0].Trials < 2000 {
		t.Fatalf("%v with %+v", err, first.Rows())
	}
	same, other := start(0.1, 1e9), start(0.2, 1e9)
	if err := errors.Join(same.Restore(first.States()), same.Run(t.Context()), other.Restore(first.States())); err != nil {
		t.Fatal(err)
	}
	mustEqual(t, "replayed", timeless(same.Rows()), mustRun(t, []Point{point(0.1, 1000)}, options))
	if err := other.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "other counts") {
		t.Errorf("a stream that differs gave %v", err)
	}
	mustEqual(t, "refused", other.States(), first.States())
}

func TestProfileAndNotes(t *testing.T) {
	s, _ := New(points(), Options{Stop: Stop{Trials: 20_000}})
	before := s.Progress()
	if err := s.Run(t.Context()); err != nil || before != 0 || s.Progress() != 1 {
		t.Fatal(err, before, s.Progress())
	}
	if p := s.Profile(); len(p) != 2 || math.Abs(p[0].Share+p[1].Share-1) > 1e-9 || p[0].Share < p[1].Share || len(s.Notes()) != 1 {
		t.Errorf("profile %v, notes %v", p, s.Notes())
	}
}

func TestLargeFramesGetFewerWorkers(t *testing.T) {
	for rows, want := range map[int]int{100: 1000, graph.MaxMemory / 64: 4} {
		g := new(graph.Graph)
		g.Add("draw", "test.draw", graph.Params{"rows": rows})
		g.Add("count", "test.count", nil)
		g.Connect("draw -> count")
		s, err := New([]Point{{Graph: g}}, Options{Workers: 1000})
		if err != nil {
			t.Fatal(err)
		}
		if s.workers != want {
			t.Errorf("%d rows get %d workers, want %d", rows, s.workers, want)
		}
	}
}
