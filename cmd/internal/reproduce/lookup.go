package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/risflow/risflow/cmd/internal/curve"
	"github.com/risflow/risflow/cmd/internal/gain"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/sweep"
)

// results holds the rows of every run, by the run's name. What is asked for and not there is noted in err.
type results struct {
	rows map[string][]sweep.Row
	err  error
}

func (r *results) missing(format string, args ...any) value {
	r.err = errors.Join(r.err, fmt.Errorf(format, args...))
	return exactly(math.NaN(), "")
}

// line is one measure along one curve of a run.
type line struct {
	curve.Curve
	run, measure string
	results      *results
}

// line finds the BER of the only curve that fits all terms: each is NAME=VALUE, or a word in the curve's name.
func (r *results) line(run, terms string) line {
	found := slices.DeleteFunc(curve.Group(r.rows[run]), func(c curve.Curve) bool {
		return slices.ContainsFunc(strings.Fields(terms), func(term string) bool { return !fits(c.Rows[0], term) })
	})
	l := line{run: run, measure: sweep.BER, results: r}
	if len(found) == 1 {
		l.Curve = found[0]
	} else {
		r.missing("%s has %d curves with %q, and a claim needs one", run, len(found), terms)
	}
	return l
}

func fits(row sweep.Row, term string) bool {
	name, text, isSetting := strings.Cut(term, "=")
	if !isSetting {
		return strings.Contains(row.Curve, term)
	}
	p, has := row.Params.Get(name)
	return has && p.Text() == text
}

// of turns to another measure of the same curve.
func (l line) of(measure string) line {
	l.measure = measure
	return l
}

func (l line) unit() string { return curve.Unit(l.Parameter) }

// at reads the point at a place on the horizontal axis.
func (l line) at(x float64) value {
	for _, row := range l.Rows {
		if place, _ := l.Number(row); place == x {
			return l.read(row)
		}
	}
	return l.results.missing("%s: %s has no point at %g", l.run, l.Name, x)
}

// first reads a measure that is the same all along the curve.
func (l line) first() value {
	if len(l.Rows) == 0 {
		return exactly(math.NaN(), "") // the missing curve has been noted
	}
	return l.read(l.Rows[0])
}

func (l line) read(row sweep.Row) value {
	e, has := row.Get(l.measure)
	if !has {
		return l.results.missing("%s: %s has no %s", l.run, l.Name, l.measure)
	}
	v := value{Interval: gain.Interval{Value: e.Value, Low: e.Low, High: e.High}, runs: []string{l.run}}
	if e.Chances > 0 || e.Predicts != "" {
		v.unit, v.Low = rate, max(v.Low, 0)
	}
	return v
}

// needs returns the power or SNR at which the curve crosses a BER.
func (l line) needs(ber float64) value {
	for _, c := range gain.At(l.Rows, ber).Crossings {
		if c.Measure == l.measure {
			return value{c.X, l.unit(), []string{l.run}}
		}
	}
	return l.results.missing("%s: %s has no %s to cross", l.run, l.Name, l.measure)
}

// gainOver returns how much less power the curve needs than another.
func (l line) gainOver(other line, ber float64) value { return other.needs(ber).minus(l.needs(ber)) }

// diversity returns the decades by which the curve falls in 10 dB, between two BERs.
func (l line) diversity(from, to float64) value {
	return l.needs(to).minus(l.needs(from)).apply(func(dB float64) float64 { return 10 * math.Log10(from/to) / max(dB, 0) })
}

// pathGain reads a gain in dB from the fading block of a shipped flow.
func (r *results) pathGain(name, param string) value {
	loaded, err := flow.Load(name, flow.Options{Shipped: flows.Files})
	if err != nil {
		return r.missing("%w", err)
	}
	for _, block := range loaded.Points[0].Graph.Blocks() {
		if dB, has := block.Params[param].(float64); has && block.Name == "fading" {
			return exactly(dB, "dB")
		}
	}
	return r.missing("%s has no fading.%s", name, param)
}
