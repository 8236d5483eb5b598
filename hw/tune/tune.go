// Package tune searches for the pattern that gives a meter the most power, one reading at a time.
package tune

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/meter"
)

// maxReadings is the most that one search may take.
const maxReadings = 10_000_000

// ErrNeedsPhase is the error of a method that needs complex readings from a meter that gives power.
var ErrNeedsPhase = errors.New("hadamard needs complex readings (re,im), but the meter answered with one number: change the query, or use greedy")

// errSpent ends a method that has taken all its readings.
var errSpent = errors.New("no readings left")

// Measure sets a pattern and reads the meter.
type Measure func(ctx context.Context, p hw.Pattern) (meter.Reading, error)

// Options describe a search.
type Options struct {
	Method   string // greedy, hadamard or steer
	Scene    hw.Scene
	Groups   string // greedy and hadamard: what switches together, as [hw.Layout.Groups] takes it
	Readings int    // the most to take; 0 is the method's own number
	Seed     uint64 // greedy: for the order of the flips
	Grid     Grid   // steer
}

// Step is one reading.
type Step struct {
	Stage   string // which part of the method took it
	Pattern hw.Pattern
	Reading meter.Reading
}

// Result is how far a search came.
type Result struct {
	Readings    int
	Start, Best Step      // valid after the first reading
	Direction   *hw.Place // steer: the best one
}

// Search is a checked search, ready to run.
type Search struct {
	// Readings is the most that it will take.
	Readings int

	options Options
	groups  [][]int
	method  func(*run) error
}

// New checks the options. Its errors are all bad input.
func New(o Options) (*Search, error) {
	groups, err := o.Scene.Layout.Groups(o.Groups)
	if err != nil {
		return nil, err
	}
	s := &Search{options: o, groups: groups}
	least := 2
	switch states := o.Scene.Layout.States(); strings.ToLower(o.Method) {
	case "greedy":
		s.method, s.Readings = greedy, greedyReadings(len(groups), states)
	case "hadamard":
		s.method, s.Readings = hadamard, hadamardReadings(len(groups), states)
		least = s.Readings
	case "steer":
		if err := o.Grid.check(); err != nil {
			return nil, err
		}
		s.method, s.Readings = steer, steerReadings(o.Grid)
		least = s.Readings
	default:
		return nil, fmt.Errorf("unknown method %.40q: use greedy, hadamard or steer", o.Method)
	}
	if o.Readings != 0 && (o.Readings < least || o.Readings > maxReadings) {
		return nil, fmt.Errorf("max-readings: %s needs %d to %d readings here, not %d", o.Method, least, maxReadings, o.Readings)
	}
	if o.Readings != 0 && least < s.Readings {
		s.Readings = o.Readings
	}
	return s, nil
}

// Run searches from the pattern that the surface holds. It calls observe with each reading, and
// ends at its first error. The result holds the best so far even with an error; the caller puts
// that pattern on the board.
func (s *Search) Run(ctx context.Context, start hw.Pattern, measure Measure, observe func(Step) error) (Result, error) {
	r := &run{Search: s, ctx: ctx, measure: measure, observe: observe}
	_, err := r.read("start", start)
	if err == nil {
		err = s.method(r)
	}
	if errors.Is(err, errSpent) {
		err = nil
	}
	return r.result, err
}

// run is a search under way.
type run struct {
	*Search
	ctx     context.Context
	measure Measure
	observe func(Step) error
	result  Result
}

func (r *run) left() int { return r.Readings - r.result.Readings }

// read measures a pattern, which it then owns, and keeps the strongest.
func (r *run) read(stage string, p hw.Pattern) (meter.Reading, error) {
	if err := r.ctx.Err(); err != nil {
		return meter.Reading{}, err
	}
	if r.left() == 0 {
		return meter.Reading{}, errSpent
	}
	reading, err := r.measure(r.ctx, p)
	if err != nil {
		return meter.Reading{}, err
	}
	step := Step{stage, p, reading}
	if r.result.Readings++; r.result.Readings == 1 {
		r.result.Start, r.result.Best = step, step
	}
	if reading.Milliwatts > r.result.Best.Reading.Milliwatts {
		r.result.Best = step
	}
	return reading, r.observe(step)
}

// amplitude measures the pattern with each group in its state.
func (r *run) amplitude(stage string, states hw.Pattern) (float64, error) {
	reading, err := r.read(stage, r.spread(states))
	return math.Sqrt(reading.Milliwatts), err
}

// spread gives each element the state of its group.
func (r *run) spread(states hw.Pattern) hw.Pattern {
	p := make(hw.Pattern, r.options.Scene.Layout.Elements())
	for g, group := range r.groups {
		for _, element := range group {
			p[element] = states[g]
		}
	}
	return p
}

const (
	finalRepeats  = 4
	finalReadings = 3 * finalRepeats // for two candidates and the strongest
)

// decide measures the candidates and the strongest pattern so far again, and keeps the best mean.
// Of many noisy readings the highest is partly luck, and would overstate the gain.
func (r *run) decide(candidates ...hw.Pattern) error {
	candidates = append(candidates, r.result.Best.Pattern)
	var best Step
	for i, p := range candidates {
		if slices.ContainsFunc(candidates[:i], func(q hw.Pattern) bool { return slices.Equal(p, q) }) {
			continue
		}
		mean := Step{Stage: "final", Pattern: p}
		for range finalRepeats {
			reading, err := r.read(mean.Stage, p)
			if err != nil {
				return err
			}
			mean.Reading.Milliwatts += reading.Milliwatts / finalRepeats
		}
		if i == 0 || mean.Reading.Milliwatts > best.Reading.Milliwatts {
			best = mean
		}
	}
	r.result.Best = best
	return nil
}
