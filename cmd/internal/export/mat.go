// Package export writes results for other tools: pgfplots for LaTeX, and MAT-files for MATLAB, Octave and SciPy.
package export

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"github.com/risflow/risflow/cmd/internal/curve"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

// MAT writes a result as a MAT-file of version 5. Its variable curves is a struct array with an element for each
// curve, whose fields are columns with a value for each point.
func MAT(w io.Writer, r *result.Result) error {
	curves := curve.Group(r.Rows)
	measures := curve.Curve{Rows: r.Rows}.Measures(func(sweep.Estimate) bool { return true })
	var columns []column
	for _, measure := range measures {
		columns = append(columns, measureColumns(r.Rows, measure)...)
	}
	fields := []string{"name", "parameter", "x", "params", "trials", "stop"}
	for _, c := range columns {
		fields = append(fields, c.name)
	}
	var elements [][]array
	for _, c := range curves {
		var x, stops []sweep.Param
		var trials []float64
		for _, row := range c.Rows {
			x, trials = append(x, c.X(row)), append(trials, float64(row.Trials))
			stops = append(stops, sweep.Param{Value: string(row.Stop)})
		}
		element := []array{text(c.Name), text(c.Parameter), values(x), settings(c), numbers(trials...), values(stops)}
		for _, column := range columns {
			element = append(element, column.of(c.Rows))
		}
		elements = append(elements, element)
	}
	var notes, seeds []array
	for _, note := range r.Notes {
		notes = append(notes, text(note))
	}
	for _, seed := range r.Seeds {
		seeds = append(seeds, text(fmt.Sprint(seed))) // a double would round a large one
	}
	// One struct for the rest, since a variable called title would hide MATLAB's function.
	about := structs([]string{"title", "seeds", "notes", "unfinished", "shard"},
		[]array{text(r.Title), cells(seeds), cells(notes), values([]sweep.Param{{Value: r.Unfinished}}), text(r.Shard)})
	_, err := w.Write(slices.Concat(matHeader(), structs(identifiers(fields), elements...).encode("curves"), about.encode("about")))
	return err
}

// column is one number of one measure.
type column struct {
	name, measure string
	get           func(sweep.Estimate) float64
}

func measureColumns(rows []sweep.Row, measure string) []column {
	columns := []column{{measure, measure, func(e sweep.Estimate) float64 { return e.Value }}}
	if slices.ContainsFunc(rows, func(row sweep.Row) bool {
		e, _ := row.Get(measure)
		return e.Statistic == graph.Rate || e.Statistic == graph.Mean
	}) {
		columns = append(columns,
			column{measure + "_stderr", measure, func(e sweep.Estimate) float64 { return e.Stderr }},
			column{measure + "_low", measure, func(e sweep.Estimate) float64 { return e.Low }},
			column{measure + "_high", measure, func(e sweep.Estimate) float64 { return e.High }})
	}
	if measure == sweep.BER {
		columns = append(columns,
			column{"bits", measure, func(e sweep.Estimate) float64 { return float64(e.Chances) }},
			column{"bit_errors", measure, func(e sweep.Estimate) float64 { return float64(e.Events) }})
	}
	return columns
}

func (c column) of(rows []sweep.Row) array {
	all := make([]float64, len(rows))
	for i, row := range rows {
		all[i] = math.NaN()
		if e, has := row.Get(c.measure); has {
			all[i] = c.get(e)
		}
	}
	return numbers(all...)
}

// settings holds the parameters that stay fixed along a curve.
func settings(c curve.Curve) array {
	var names []string
	var fixed []array
	for _, p := range c.Rows[0].Params {
		if p.Name == c.Parameter {
			continue
		}
		value := values([]sweep.Param{p})
		switch v := p.Value.(type) {
		case string:
			value = text(v)
		case []any:
			items := make([]sweep.Param, len(v))
			for i, item := range v {
				items[i].Value = item
			}
			value = values(items)
		}
		names, fixed = append(names, p.Name), append(fixed, value)
	}
	return structs(identifiers(names), fixed)
}

// values is a column of numbers if all are numbers or truth values, and otherwise a cell array of their texts.
func values(params []sweep.Param) array {
	var all []float64
	var texts []array
	for _, p := range params {
		texts = append(texts, text(p.Text()))
		if x, ok := p.Number(); ok {
			all = append(all, x)
		} else if truth, ok := p.Value.(bool); ok && truth {
			all = append(all, 1)
		} else if ok {
			all = append(all, 0)
		}
	}
	if len(all) < len(params) {
		return cells(texts)
	}
	return numbers(all...)
}

// identifiers turns names into distinct ones that MATLAB accepts.
func identifiers(names []string) []string {
	illegal := regexp.MustCompile(`[^A-Za-z0-9_]`)
	var legal []string
	for _, name := range names {
		name = illegal.ReplaceAllString(name, "_")
		if name == "" || name[0] < 'A' || name[0] == '_' {
			name = "x" + name
		}
		name = name[:min(len(name), fieldNameBytes-8)]
		unique := name
		for n := 2; slices.Contains(legal, unique); n++ {
			unique = fmt.Sprintf("%s_%d", name, n)
		}
		legal = append(legal, unique)
	}
	return legal
}
