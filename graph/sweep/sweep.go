package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/risflow/risflow/graph"
)

// maxFrameBytes bounds the frames of all workers together. A graph with large ones gets fewer workers.
const maxFrameBytes = 4 * graph.MaxMemory

// Options says how to run a sweep.
type Options struct {
	Stop    Stop
	Seed    uint64
	Workers int   // copies of the graph at work; 0 for one on each core; fewer if they need over 4 GiB
	First   int64 // the number of the first trial, so that several sweeps can divide a range
}

// Sweep is a set of checked points and their counts so far.
// While [Sweep.Run] works, other goroutines may call the methods that read it.
type Sweep struct {
	points  []Point
	places  []place
	tasks   []*task
	stop    Stop
	seed    uint64
	workers int
	first   int64

	mu       sync.Mutex
	merged   *sync.Cond // signals that a task has moved on, or that the run has failed
	states   []State
	busy     map[string]time.Duration
	pictures [][]graph.Picture
}

// place says where a point is among the plans.
type place struct {
	task   *task
	member int
}

// Run runs the points until each meets the stop rule. With an error it returns the rows so far.
func Run(ctx context.Context, points []Point, options Options) ([]Row, error) {
	s, err := New(points, options)
	if err != nil {
		return nil, err
	}
	err = s.Run(ctx)
	return s.Rows(), err
}

// New checks the points and runs nothing. A fault in a graph is a [*graph.Error] that holds its position.
func New(points []Point, options Options) (*Sweep, error) {
	if err := options.Stop.Check(); err != nil {
		return nil, err
	}
	if options.Workers < 0 || options.First < 0 {
		return nil, errors.New("the workers and the first trial of a sweep cannot be negative")
	}
	graphs := make([]*graph.Graph, len(points))
	for i, p := range points {
		if graphs[i] = p.Graph; p.Graph == nil {
			return nil, fmt.Errorf("point %d has no graph", i)
		}
	}
	plans, err := graph.Compile(graphs...)
	if err != nil {
		return nil, err
	}
	s := &Sweep{
		points: points, places: make([]place, len(points)), states: make([]State, len(points)),
		stop: options.Stop.With(Stop{}), seed: options.Seed, first: options.First,
		workers: cmp.Or(options.Workers, runtime.GOMAXPROCS(0)),
		busy:    map[string]time.Duration{}, pictures: make([][]graph.Picture, len(points)),
	}
	s.merged = sync.NewCond(&s.mu)
	for _, plan := range plans {
		s.workers = max(1, min(s.workers, maxFrameBytes/(plan.Lanes()*plan.TrialBytes())))
		t := &task{plan: plan}
		for member, position := range plan.Graphs {
			measures := plan.Measures(member)
			s.places[position] = place{t, member}
			s.states[position] = State{Next: s.first, Stop: Unfinished}
			s.states[position].Moments = make([]graph.Moments, len(measures))
			t.measures, t.states = append(t.measures, measures), append(t.states, &s.states[position])
		}
		s.tasks = append(s.tasks, t)
	}
	return s, nil
}

// Restore takes up the states of an earlier sweep of the same points, seed and first trial.
// Those that are [Unfinished] go on under this sweep's stop rule.
func (s *Sweep) Restore(states []State) error {
	if len(states) != len(s.states) {
		return fmt.Errorf("%d states for %d points", len(states), len(s.states))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, state := range states {
		if len(state.Moments) != len(s.states[i].Moments) || state.Next < s.first {
			return fmt.Errorf("%v: the counts are those of another graph or range of trials", s.points[i])
		}
		state.Moments = slices.Clone(state.Moments)
		s.judge(&state, s.Measures(i))
		s.states[i] = state
	}
	return nil
}

// judge applies the stop rule, if the point is on a rung or at its cap.
func (s *Sweep) judge(state *State, measures []graph.Measure) {
	done := state.Next - s.first
	if state.Stop == Unfinished && (done == 0 || nextRung(done-1) == done || state.Trials >= s.stop.Cap()) {
		state.Stop = s.stop.verdict(measures, state.Counts)
	}
}

// Run works until every point has stopped, a block fails or the context is cancelled.
// The counts so far are kept, and a later Run goes on from them.
func (s *Sweep) Run(ctx context.Context) error {
	for _, t := range s.tasks {
		if t.plan.Serial() && t.states[0].Stop == Unfinished {
			if err := s.runSerial(ctx, t); err != nil {
				return err
			}
		}
	}
	return s.runParallel(ctx)
}

// Measures lists what the point at a position reports.
func (s *Sweep) Measures(position int) []graph.Measure {
	at := s.places[position]
	return at.task.plan.Measures(at.member)
}

// Serial reports that some point must run as one copy, in order, so that its trials cannot be divided.
func (s *Sweep) Serial() bool {
	return slices.ContainsFunc(s.tasks, func(t *task) bool { return t.plan.Serial() })
}

// Notes lists what the blocks want the user to know, each once.
func (s *Sweep) Notes() (notes []graph.Note) {
	for _, at := range s.places {
		for _, note := range at.task.plan.Notes(at.member) {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

// States returns a copy of each point's state.
func (s *Sweep) States() []State {
	s.mu.Lock()
	defer s.mu.Unlock()
	states := slices.Clone(s.states)
	for i := range states {
		states[i].Moments = slices.Clone(states[i].Moments)
	}
	return states
}

// Rows returns the results so far. A point that has not run has none.
func (s *Sweep) Rows() (rows []Row) {
	for i, state := range s.States() {
		rows = append(rows, state.Rows(i, s.points[i], s.Measures(i))...)
	}
	return rows
}

// blame adds the point to an error of its blocks, where that says something.
func (s *Sweep) blame(t *task, err error) error {
	if len(s.points) > 1 && len(t.plan.Graphs) == 1 {
		return fmt.Errorf("%v: %w", s.points[t.plan.Graphs[0]], err)
	}
	return err
}
