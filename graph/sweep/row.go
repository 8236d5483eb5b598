package sweep

import (
	"math"
	"slices"

	"github.com/risflow/risflow/graph"
)

// BER names the rate that stop rules watch and that plots draw.
const BER = "ber"

// Row is the result of one point. A graph with several BER sinks gives a row for each.
type Row struct {
	Point     int // its position among the points of the sweep
	Curve     string
	Params    Params
	Trials    int64
	Stop      Reason
	Seconds   float64    // its share of the time that the sweep took
	Estimates []Estimate // no two have one name, and all their numbers are finite
}

// Get finds an estimate by name.
func (r Row) Get(name string) (Estimate, bool) {
	for _, e := range r.Estimates {
		if e.Name == name {
			return e, true
		}
	}
	return Estimate{}, false
}

// State is all that a point has gathered, and all that it needs to go on.
type State struct {
	graph.Counts
	Next    int64 // the number of its next trial
	Stop    Reason
	Seconds float64
}

// Rows turns the state of the point at a position in its sweep into results: none if it has not run.
// The point's graph is not used.
func (s State) Rows(position int, point Point, measures []graph.Measure) []Row {
	if s.Trials == 0 && s.Stop == Unfinished {
		return nil
	}
	var sinks []string
	for _, m := range measures {
		if isBER(m) {
			sinks = append(sinks, m.Block)
		}
	}
	if len(sinks) == 0 {
		sinks = []string{""}
	}
	var rows []Row
	for _, sink := range sinks {
		row := Row{Point: position, Curve: point.Curve, Params: point.Params, Trials: s.Trials, Stop: s.Stop, Seconds: s.Seconds}
		if len(sinks) > 1 {
			row.Curve = Point{Curve: point.Curve + " " + sink}.String()
		}
		for i, m := range measures {
			if m.Block == sink || !slices.Contains(sinks, m.Block) {
				row.add(m, s.sums(i))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func (s State) sums(measure int) graph.Moments {
	if measure >= len(s.Moments) {
		return graph.Moments{}
	}
	return s.Moments[measure]
}

func (r *Row) add(m graph.Measure, sums graph.Moments) {
	e := estimate(m, sums, r.Trials)
	if sum := e.Value + e.Stderr + e.Low + e.High; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return
	}
	if _, taken := r.Get(e.Name); taken {
		e.Name = m.Block + "." + e.Name
	}
	r.Estimates = append(r.Estimates, e)
}

func isBER(m graph.Measure) bool { return m.Name == BER && m.Statistic == graph.Rate }
