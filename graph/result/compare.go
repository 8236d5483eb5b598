package result

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph/sweep"
)

// Compare puts stored runs side by side in one result, and pools nothing, so it names no build.
// A curve whose name another run has too is told apart by its folder.
func Compare(runs []*Run) *Result {
	if len(runs) == 1 {
		return runs[0].Result()
	}
	all := &Result{Command: []string{"risflow", "show"}}
	var titles []string
	points := 0
	for i, r := range runs {
		one, label := r.Result(), r.label(runs)
		for _, row := range one.Rows {
			if slices.ContainsFunc(runs, func(other *Run) bool { return other != r && other.hasCurve(r.manifest.Points[row.Point].Curve) }) {
				row.Curve = strings.TrimSpace(row.Curve + " (" + label + ")")
			}
			row.Point += points
			all.Rows = append(all.Rows, row)
		}
		if i == 0 {
			all.Diagram = one.Diagram
		}
		if one.Mixed() {
			one.Notes = append(one.Notes, "it is mixed: its counts come from several builds or kernel levels")
		}
		if one.Shard != "" {
			one.Notes = append(one.Notes, "it is only shard "+one.Shard)
		}
		for _, note := range one.Notes {
			all.Notes = append(all.Notes, label+": "+note)
		}
		all.Command, all.Seeds = append(all.Command, r.Dir), append(all.Seeds, one.Seeds...)
		all.Unfinished = all.Unfinished || one.Unfinished
		if points += len(r.States); !slices.Contains(titles, one.Title) {
			titles = append(titles, one.Title)
		}
	}
	slices.Sort(all.Seeds)
	all.Title, all.Seeds = strings.Join(titles, "; "), slices.Compact(all.Seeds)
	markAxes(all.Rows)
	return all
}

// label is the name of the run's folder, or its path where that is not enough.
func (r *Run) label(runs []*Run) string {
	name := filepath.Base(r.Dir)
	if slices.ContainsFunc(runs, func(other *Run) bool { return other != r && filepath.Base(other.Dir) == name }) {
		return filepath.Clean(r.Dir)
	}
	return name
}

func (r *Run) hasCurve(name string) bool {
	return slices.ContainsFunc(r.manifest.Points, func(p storedPoint) bool { return p.Curve == name })
}

// markAxes puts the rows of a run that sweeps nothing on the axis of one that does.
func markAxes(rows []sweep.Row) {
	sweeps := func(row sweep.Row) bool { return len(row.Params) > 0 && row.Params[0].Swept }
	model := slices.IndexFunc(rows, sweeps)
	for i, row := range rows {
		if model < 0 || sweeps(row) {
			continue
		}
		if axis, ok := row.Params.Get(rows[model].Params[0].Name); ok {
			axis.Swept = true
			rest := slices.DeleteFunc(slices.Clone(row.Params), func(p sweep.Param) bool { return p.Name == axis.Name })
			rows[i].Params = append(sweep.Params{axis}, rest...)
		}
	}
}
