package main

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

const costHead = `<!-- Written by go run ./cmd/internal/reproduce -cost. Edit that program, not this page. -->
# Complexity: the papers' counts and measured time

A column that names an equation is the paper's count of operations. A column in ns is the time that the named blocks take for one
trial of one word, on one core: the least of %d runs. Compare how the columns grow, not their sizes, since a vector instruction
works on many trials at once.

Measured by ` + "`go run ./cmd/internal/reproduce -cost`" + ` on %s/%s with the %s kernels and %s.
`

const costRuns = 3

// costTable has a row for each size, which is a list of values for its parameters.
type costTable struct {
	title, text string
	params      []string
	sizes       [][]int
	columns     []costColumn
}

// costColumn holds a formula of the sizes, or else the time of some blocks of a flow.
type costColumn struct {
	title   string
	formula func(size []float64) float64
	flow    string // its name, then settings
	blocks  string
}

func counted(title string, formula func([]float64) float64) costColumn {
	return costColumn{title: title, formula: formula}
}

func timed(title, flow, blocks string) costColumn {
	return costColumn{title: title + ", ns", flow: flow, blocks: blocks}
}

// stopwatch times each point once, however many columns show its blocks.
type stopwatch struct {
	least time.Duration // of one run
	times map[string]map[string]float64
}

func (o options) writeCosts(ctx context.Context, least time.Duration) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var page strings.Builder
	fmt.Fprintf(&page, costHead, costRuns, runtime.GOOS, runtime.GOARCH, vec.Level(), runtime.Version())
	watch := &stopwatch{least, map[string]map[string]float64{}}
	for _, t := range costTables {
		rows := [][]string{slices.Clone(t.params)}
		for _, c := range t.columns {
			rows[0] = append(rows[0], c.title)
		}
		for _, size := range t.sizes {
			row, err := t.row(ctx, size, watch)
			if err != nil {
				return err
			}
			rows = append(rows, row)
		}
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n%s", t.title, t.text, markdownTable(rows))
	}
	return o.writePage("complexity.md", page.String())
}

func (t costTable) row(ctx context.Context, size []int, watch *stopwatch) (cells []string, err error) {
	var numbers []float64
	var settings []string
	for i, n := range size {
		cells, numbers = append(cells, fmt.Sprint(n)), append(numbers, float64(n))
		for name := range strings.SplitSeq(t.params[i], " = ") {
			settings = append(settings, fmt.Sprint(name, "=", n))
		}
	}
	for _, c := range t.columns {
		var cost float64
		if c.formula != nil {
			cost = c.formula(numbers)
		} else if cost, err = watch.sum(ctx, append(strings.Fields(c.flow), settings...), strings.Fields(c.blocks)); err != nil {
			return nil, err
		}
		cells = append(cells, fmt.Sprintf("%.0f", cost))
	}
	return cells, nil
}

// sum returns the nanoseconds that some blocks take for a trial. A point is a flow's name, then its settings.
func (w *stopwatch) sum(ctx context.Context, point, blocks []string) (total float64, err error) {
	key := strings.Join(point, " ")
	if w.times[key] == nil {
		if w.times[key], err = w.measure(ctx, point); err != nil {
			return 0, err
		}
	}
	for _, block := range blocks {
		ns, has := w.times[key][block]
		if !has {
			return 0, fmt.Errorf("%s has no block %s", key, block)
		}
		total += ns
	}
	return total, nil
}

// measure doubles the trials until a run is long enough to count.
func (w *stopwatch) measure(ctx context.Context, point []string) (map[string]float64, error) {
	loaded, err := flow.Load(point[0], flow.Options{Shipped: flows.Files, Set: point[1:]})
	if err != nil {
		return nil, err
	}
	times := map[string]float64{}
	for trials, runs := int64(64), 0; runs < costRuns; {
		s, err := sweep.New(loaded.Points[:1], sweep.Options{Stop: sweep.Stop{Trials: trials}, Seed: 1, Workers: 1})
		if err == nil {
			err = s.Run(ctx)
		}
		if err != nil {
			return nil, err
		}
		seconds := s.Rows()[0].Seconds
		if seconds < w.least.Seconds() || s.Profile() == nil {
			trials *= 2
			continue
		}
		for _, share := range s.Profile() {
			if ns := 1e9 * share.Share * seconds / float64(trials); runs == 0 || ns < times[share.Block] {
				times[share.Block] = ns
			}
		}
		runs++
	}
	return times, nil
}
