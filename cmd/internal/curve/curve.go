// Package curve groups a result's rows into curves, and names their axes.
package curve

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph/sweep"
)

// Curve is the rows that differ only in the parameter on the horizontal axis.
type Curve struct {
	Name      string      // unique among the curves of one parameter
	Parameter string      // on the horizontal axis; empty if nothing is swept
	Rows      []sweep.Row // by rising X if that is a number, and otherwise as they ran
}

// Group puts the first swept parameter on the horizontal axis, and gives a curve to each setting of the others.
func Group(rows []sweep.Row) []Curve {
	var axes []string
	oneFlow := true
	for _, row := range rows {
		if swept := sweptParams(row); len(swept) > 0 && !slices.Contains(axes, swept[0].Name) {
			axes = append(axes, swept[0].Name)
		}
		oneFlow = oneFlow && row.Curve == rows[0].Curve
	}
	var curves []Curve
	positions := map[[2]string]int{}
	for _, row := range rows {
		key := [2]string{name(row, oneFlow), parameter(row, axes)}
		if _, known := positions[key]; !known {
			positions[key] = len(curves)
			curves = append(curves, Curve{Name: key[0], Parameter: key[1]})
		}
		c := &curves[positions[key]]
		c.Rows = append(c.Rows, row)
	}
	for _, c := range curves {
		slices.SortStableFunc(c.Rows, func(a, b sweep.Row) int { return cmp.Compare(c.order(a), c.order(b)) })
	}
	return curves
}

func sweptParams(row sweep.Row) sweep.Params {
	return slices.DeleteFunc(slices.Clone(row.Params), func(p sweep.Param) bool { return !p.Swept })
}

// parameter lets a lone point lie among the curves that sweep one of its parameters.
func parameter(row sweep.Row, axes []string) string {
	if swept := sweptParams(row); len(swept) > 0 {
		return swept[0].Name
	}
	for _, axis := range axes {
		if _, has := row.Params.Get(axis); has {
			return axis
		}
	}
	return ""
}

// name leaves out the flow's name where it tells no curves apart.
func name(row sweep.Row, oneFlow bool) string {
	swept := sweptParams(row)
	if len(swept) < 2 {
		return row.Curve
	}
	var parts []string
	if !oneFlow {
		parts = append(parts, row.Curve)
	}
	for _, p := range swept[1:] {
		parts = append(parts, p.Name+" = "+p.Text())
	}
	return strings.Join(parts, ", ")
}

// X returns a row's place on the horizontal axis.
func (c Curve) X(row sweep.Row) sweep.Param {
	p, _ := row.Params.Get(c.Parameter)
	return p
}

// Number returns a row's place on the horizontal axis, if that is a finite number.
func (c Curve) Number(row sweep.Row) (float64, bool) {
	x, ok := c.X(row).Number()
	return x, ok && !math.IsInf(x, 0) && !math.IsNaN(x)
}

func (c Curve) order(row sweep.Row) float64 {
	if x, ok := c.X(row).Number(); ok {
		return x
	}
	return math.Inf(1)
}

// Measures lists the names of the curve's estimates that pass a test, in order of appearance.
func (c Curve) Measures(keep func(sweep.Estimate) bool) []string {
	var names []string
	for _, row := range c.Rows {
		for _, e := range row.Estimates {
			if keep(e) && !slices.Contains(names, e.Name) {
				names = append(names, e.Name)
			}
		}
	}
	return names
}

// Theories lists the measures that predict a rate.
func (c Curve) Theories(rate string) []string {
	return c.Measures(func(e sweep.Estimate) bool { return e.Predicts == rate })
}
