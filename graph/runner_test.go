package graph_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/risflow/risflow/graph"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

func TestCountsDependOnlyOnSeedAndTrials(t *testing.T) {
	want := moments(t, start(t, 1, chain(1, 1)), 0, 10_000)
	if got := moments(t, start(t, 1, chain(1, 1)), 0, 7, 16, 4099, 10_000); got != want {
		t.Errorf("cut into pieces: %v, whole: %v", got, want)
	}
	if got := moments(t, start(t, 1, chain(5000, 1)), 0, 10_000); got != want {
		t.Errorf("in narrow frames: %v, in wide ones: %v", got, want)
	}
	if got := moments(t, start(t, 2, chain(1, 1)), 0, 10_000); got == want {
		t.Error("another seed gave the same counts")
	}
}

func TestGraphsShareWhatIsEqual(t *testing.T) {
	runner := start(t, 1, chain(50, 1), chain(50, 2), chain(50, 3))
	counts := []*graph.Counts{{}, nil, {}}
	drawn.Store(0)
	if err := runner.Run(t.Context(), 0, 1000, counts); err != nil {
		t.Fatal(err)
	}
	if drawn.Load() != 1000 {
		t.Errorf("the shared block worked on %d trials, not 1000", drawn.Load())
	}
	for i, gain := range map[int]float64{0: 1, 2: 3} {
		if alone := moments(t, start(t, 1, chain(50, gain)), 0, 1000); counts[i].Moments[0] != alone {
			t.Errorf("gain %v: %v together, %v alone", gain, counts[i].Moments[0], alone)
		}
	}
	if plans, err := graph.Compile(chain(50, 1), chain(51, 1)); err != nil || len(plans) != 2 {
		t.Errorf("graphs with nothing in common: %d plans, error %v", len(plans), err)
	}
}

func TestAFailingBlockIsNamedAndTheRestAreClosed(t *testing.T) {
	for _, how := range []string{"error", "panic", "start"} {
		g := chain(1, 1)
		g.Add("culprit", "test.fail", graph.Params{"how": how})
		g.Connect("draw -> culprit")
		plans, err := graph.Compile(g)
		if err != nil {
			t.Fatal(err)
		}
		runner, err := plans[0].Start(t.Context(), 1)
		if err == nil {
			var counts graph.Counts
			err = errors.Join(runner.Run(t.Context(), 0, 1e6, []*graph.Counts{&counts}), runner.Close())
			if counts.Trials != int64(plans[0].Lanes()) {
				t.Errorf("%s: %d trials count, but only the first frame passed", how, counts.Trials)
			}
		}
		if err == nil || !strings.Contains(err.Error(), "block culprit") || !strings.Contains(err.Error(), "broken") {
			t.Errorf("%s: error %v", how, err)
		}
		if opened.Load() != 0 {
			t.Errorf("%s: a block was left open", how)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := start(t, 1, chain(1, 1)).Run(ctx, 0, 1e15, []*graph.Counts{{}}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestNoAllocationInTheSteadyState(t *testing.T) {
	runner, counts := start(t, 1, chain(100, 1)), []*graph.Counts{{}}
	if n := testing.AllocsPerRun(10, func() { _ = runner.Run(t.Context(), 0, 10_000, counts) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

// Sums of one source, joined at random, are full of diamonds. Each must end with the right multiple of the source.
func TestRandomGraphsEnd(t *testing.T) {
	source := moments(t, start(t, 1, chain(1, 1)), 0, 100).Sum
	rapid.Check(t, func(r *rapid.T) {
		var g graph.Graph
		g.Add("draw", "test.draw", nil)
		names, multiples := []string{"draw"}, []float64{1}
		for i := range rapid.IntRange(1, 12).Draw(r, "blocks") {
			a, b, name := rapid.IntRange(0, i).Draw(r, "a"), rapid.IntRange(0, i).Draw(r, "b"), fmt.Sprint("add", i)
			g.Add(name, "test.add", nil)
			g.Add("sum-"+name, "test.sum", nil)
			g.Connect(names[a]+" -> "+name+".a", names[b]+" -> "+name+" -> sum-"+name)
			names, multiples = append(names, name), append(multiples, multiples[a]+multiples[b])
		}
		plans, err := graph.Compile(&g)
		if err != nil {
			r.Fatal(err)
		}
		runner, err := plans[0].Start(t.Context(), 1)
		if err != nil {
			r.Fatal(err)
		}
		var counts graph.Counts
		if err := errors.Join(runner.Run(t.Context(), 0, 100, []*graph.Counts{&counts}), runner.Close()); err != nil {
			r.Fatal(err)
		}
		for i, m := range counts.Moments {
			if m.Sum != multiples[i+1]*source {
				r.Fatalf("%s sums to %v, not %v times %v", names[i+1], m.Sum, multiples[i+1], source)
			}
		}
	})
}

type idle struct{ In graph.In[numbers] }

func (*idle) Work(*graph.Frame) error { return nil }

// BenchmarkHop gives the cost of passing a frame from one block to the next.
func BenchmarkHop(b *testing.B) {
	const hops = 100
	var g graph.Graph
	g.Add("draw", "test.draw", nil)
	for i := range hops {
		g.AddValue(fmt.Sprint("idle", i), idle{})
		g.Connect(fmt.Sprint("draw -> idle", i))
	}
	runner, counts := start(b, 1, &g), []*graph.Counts{{}}
	for b.Loop() {
		if err := runner.Run(b.Context(), 0, 1, counts); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/(hops+2), "ns/hop")
}
