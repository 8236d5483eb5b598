package graph_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/risflow/risflow/graph"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func init() {
	graph.Register("test.draw", "", draw{Rows: 1})
	graph.Register("test.scale", "", scale{Gain: 1})
	graph.Register("test.add", "", add{})
	graph.Register("test.sum", "", sum{})
	graph.Register("test.fail", "", fail{})
}

// numbers is a wire of one value a trial.
type numbers struct{ values []float32 }

func (*numbers) Like(s *graph.Setup) *numbers { return &numbers{s.Floats(1)} }

var drawn, opened atomic.Int64

type draw struct {
	Out  graph.Out[numbers]
	Rows int `param:"rows" min:"1"`
}

func (b *draw) Setup(s *graph.Setup) error {
	b.Out.Set(&numbers{s.Floats(b.Rows)})
	return nil
}

func (b *draw) Trial(t *graph.Trial) error {
	drawn.Add(1)
	b.Out.Get().values[t.Lane] = float32(t.Rand.IntN(100))
	return nil
}

type scale struct {
	In   graph.In[numbers]
	Out  graph.Out[numbers]
	Gain float32 `param:"gain" min:"0" max:"100"`
}

func (b *scale) Work(*graph.Frame) error {
	for i := range b.Out.Get().values {
		b.Out.Get().values[i] = b.Gain * b.In.Get().values[i]
	}
	return nil
}

type add struct {
	A, B graph.In[numbers]
	Out  graph.Out[numbers]
}

func (b *add) Trial(t *graph.Trial) error {
	b.Out.Get().values[t.Lane] = b.A.Get().values[t.Lane] + b.B.Get().values[t.Lane]
	return nil
}

type sum struct {
	In    graph.In[numbers]
	tally *graph.Tally
}

func (b *sum) Setup(s *graph.Setup) error {
	b.tally = s.Mean("mean")
	return nil
}

func (b *sum) Trial(t *graph.Trial) error {
	b.tally.Add(float64(b.In.Get().values[t.Lane]))
	return nil
}

func (*sum) Start(context.Context) error { opened.Add(1); return nil }
func (*sum) Close() error                { opened.Add(-1); return nil }

var errBroken = errors.New("broken")

type fail struct {
	In  graph.In[numbers]
	How string `param:"how" choices:"error,panic,start,setup,upstream"`
}

func (b *fail) Setup(*graph.Setup) error {
	switch b.How {
	case "setup":
		panic("early")
	case "upstream":
		return graph.BadParam("rows", "will not do")
	}
	return nil
}

func (b *fail) Start(context.Context) error {
	if b.How == "start" {
		return errBroken
	}
	return nil
}

func (b *fail) Work(f *graph.Frame) error {
	switch {
	case f.Base == 0:
		return nil
	case b.How == "panic":
		panic(errBroken)
	}
	return errBroken
}

func chain(rows int, gain float64) *graph.Graph {
	var g graph.Graph
	g.Add("draw", "test.draw", graph.Params{"rows": rows})
	g.Add("scale", "test.scale", graph.Params{"gain": gain})
	g.Add("sum", "test.sum", nil)
	g.Connect("draw -> scale -> sum")
	return &g
}

func start(t testing.TB, seed uint64, graphs ...*graph.Graph) *graph.Runner {
	t.Helper()
	plans, err := graph.Compile(graphs...)
	if err != nil || len(plans) != 1 {
		t.Fatalf("%d plans, error %v", len(plans), err)
	}
	runner, err := plans[0].Start(t.Context(), seed)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := runner.Close(); err != nil {
			t.Error(err)
		}
	})
	return runner
}

// moments runs the trials between each pair of cuts, and returns the one tally.
func moments(t testing.TB, runner *graph.Runner, cuts ...int64) graph.Moments {
	t.Helper()
	var counts graph.Counts
	for i := 1; i < len(cuts); i++ {
		if err := runner.Run(t.Context(), cuts[i-1], cuts[i], []*graph.Counts{&counts}); err != nil {
			t.Fatal(err)
		}
	}
	if want := cuts[len(cuts)-1] - cuts[0]; counts.Trials != want {
		t.Fatalf("ran %d trials, not %d", counts.Trials, want)
	}
	return counts.Moments[0]
}
