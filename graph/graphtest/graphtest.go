// Package graphtest runs one block alone, for its tests.
package graphtest

import (
	"fmt"
	"testing"

	"github.com/risflow/risflow/graph"
)

// Lanes is the width of the harness's frames.
const Lanes = 16

// Harness holds one block, with a feeder on each input that the test gives.
type Harness struct {
	t       testing.TB
	graph   graph.Graph
	outputs map[string]any
}

// New makes a harness around a block of a registered type.
func New(t testing.TB, blockType string, params graph.Params) *Harness {
	t.Helper()
	h := &Harness{t: t, outputs: map[string]any{}}
	kind, err := graph.Lookup(blockType)
	if err != nil {
		t.Fatal(err)
	}
	h.graph.Add("block", blockType, params)
	for _, port := range kind.Ports {
		if !port.Input {
			h.graph.AddValue("tap_"+port.Name, tap{keep: func(wire any) { h.outputs[port.Name] = wire }})
			h.graph.Connect(fmt.Sprintf("block.%s -> tap_%[1]s", port.Name))
		}
	}
	return h
}

// Feed puts a wire on an input. Like any Setup, wire is called once with no lanes and once with [Lanes].
func Feed[T any](h *Harness, port string, wire func(s *graph.Setup) *T) {
	h.graph.AddValue("feed_"+port, feeder[T]{wire: wire})
	h.graph.Connect(fmt.Sprintf("feed_%s -> block.%[1]s", port))
}

// Check returns the error with which the block refuses its parameters or inputs, if it does.
func (h *Harness) Check() error { return h.graph.Check() }

// Run runs trials 0 to trials-1 with seed 1, and returns the block's tallies by name.
// Any error fails the test.
func (h *Harness) Run(trials int64) map[string]graph.Moments {
	h.t.Helper()
	plans, err := graph.Compile(&h.graph)
	if err != nil {
		h.t.Fatal(err)
	}
	runner, err := plans[0].Start(h.t.Context(), 1)
	if err != nil {
		h.t.Fatal(err)
	}
	var counts graph.Counts
	runErr := runner.Run(h.t.Context(), 0, trials, []*graph.Counts{&counts})
	if err := runner.Close(); err != nil || runErr != nil {
		h.t.Fatalf("running: %v; closing: %v", runErr, err)
	}
	tallies := map[string]graph.Moments{}
	for i, m := range plans[0].Measures(0) {
		tallies[m.Name] = counts.Moments[i]
	}
	return tallies
}

// Output returns an output as the last frame of Run left it.
func Output[T any](h *Harness, port string) *T {
	h.t.Helper()
	wire, ok := h.outputs[port].(*T)
	if !ok {
		h.t.Fatalf("output %s carries %T, not %T: has the harness run?", port, h.outputs[port], wire)
	}
	return wire
}

type feeder[T any] struct {
	Out  graph.Out[T]
	wire func(*graph.Setup) *T
}

func (b *feeder[T]) Setup(s *graph.Setup) error {
	s.LimitLanes(Lanes)
	b.Out.Set(b.wire(s))
	return nil
}

func (*feeder[T]) Work(*graph.Frame) error { return nil }

type tap struct {
	In   graph.Tap
	keep func(wire any)
}

func (b *tap) Setup(s *graph.Setup) error {
	s.LimitLanes(Lanes)
	b.keep(b.In.Get())
	return nil
}

func (*tap) Work(*graph.Frame) error { return nil }
