// Package table writes results for people and for programs: as a table, CSV or JSON.
package table

import (
	"math"
	"slices"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

// The fields that every row has, null where they do not apply. What else the sinks count goes between the two.
var (
	leadingFields = []string{
		"trials", "bits", "bit_errors", "error_trials", "ber", "ber_stderr", "ber_low", "ber_high", "upper_limit",
		"index_ber", "symbol_ber", "ser", "bits_per_use", "theory", "theory_stderr", "theory_index", "theory_symbol",
	}
	trailingFields = []string{"stop", "seconds"}
	// labelFields cannot be the names of measures.
	labelFields = []string{"curve", "params", "trials", "stop", "seconds", "shard", "mixed"}
)

// fields gives the names of all rows' fields but the curve and the parameters, and each row's values by name.
func fields(r *result.Result) (names []string, rows []map[string]any) {
	names = slices.Clone(leadingFields)
	for _, row := range r.Rows {
		values := map[string]any{"trials": row.Trials, "stop": string(row.Stop), "seconds": math.Round(row.Seconds*1e6) / 1e6}
		set := func(name string, value any) {
			if slices.Contains(labelFields, name) {
				name = "measured_" + name
			}
			if values[name] = value; !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		for _, e := range row.Estimates {
			setEstimate(set, e)
		}
		values["shard"], values["mixed"] = r.Shard, r.Mixed()
		rows = append(rows, values)
	}
	names = append(names, trailingFields...)
	if r.Shard != "" {
		names = append(names, "shard")
	}
	if r.Mixed() {
		names = append(names, "mixed")
	}
	return names, rows
}

func setEstimate(set func(string, any), e sweep.Estimate) {
	set(e.Name, e.Value)
	if e.Statistic == graph.Rate || e.Statistic == graph.Mean || e.Name == "theory" {
		set(e.Name+"_stderr", e.Stderr)
	}
	if e.Statistic != graph.Rate {
		return
	}
	set(e.Name+"_low", e.Low)
	set(e.Name+"_high", e.High)
	if e.Name == sweep.BER {
		set("bits", e.Chances)
		set("bit_errors", e.Events)
		set("error_trials", e.Hits)
		set("upper_limit", e.UpperLimit)
	}
}

// paramNames lists the parameters of all rows that pass a test, in the order that they first appear.
func paramNames(rows []sweep.Row, wanted func(sweep.Param) bool) (names []string) {
	for _, row := range rows {
		for _, p := range row.Params {
			if wanted(p) && !slices.Contains(names, p.Name) {
				names = append(names, p.Name)
			}
		}
	}
	return names
}
