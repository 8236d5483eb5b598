package table

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

// Text writes the table for people, under the title and whatever marks the result has.
// On a terminal it is fitted to the width.
func Text(w io.Writer, r *result.Result) error { return textWithin(w, r, terminalWidth(w)) }

func textWithin(w io.Writer, r *result.Result, width int) error {
	var marks []string
	if r.Unfinished {
		marks = append(marks, "unfinished")
	}
	if r.Shard != "" {
		marks = append(marks, "shard "+r.Shard)
	}
	if r.Mixed() {
		marks = append(marks, "mixed builds")
	}
	title := r.Title
	if marks != nil {
		title += " (" + strings.Join(marks, ", ") + ")"
	}
	if _, err := fmt.Fprintln(w, printable(strings.TrimSpace(title))); err != nil || len(r.Rows) == 0 {
		return err
	}
	header, rows := Cells(r)
	return writeFitted(w, append([][]string{header}, rows...), width, drawnMeasures(r))
}

const columnGap = 2

// Aligned writes lines of cells in columns.
func Aligned(w io.Writer, lines [][]string) error {
	columns := tabwriter.NewWriter(w, 0, 0, columnGap, ' ', 0)
	for _, cells := range lines {
		shown := make([]string, len(cells))
		for i, text := range cells {
			shown[i] = printable(text)
		}
		if _, err := fmt.Fprintln(columns, strings.Join(shown, "\t")); err != nil {
			return err
		}
	}
	return columns.Flush()
}

// printable keeps a user's text from moving the cursor or breaking the columns.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

type column struct {
	name string
	cell func(sweep.Row) string
}

// Cells returns the table that people read: the swept parameters, and each measure to a few digits.
func Cells(r *result.Result) (header []string, rows [][]string) {
	rows = make([][]string, len(r.Rows))
	for _, c := range columns(r.Rows) {
		header = append(header, c.name)
		for i, row := range r.Rows {
			rows[i] = append(rows[i], c.cell(row))
		}
	}
	return header, rows
}

func columns(rows []sweep.Row) (list []column) {
	if slices.ContainsFunc(rows, func(row sweep.Row) bool { return row.Curve != rows[0].Curve }) {
		list = append(list, column{"curve", func(row sweep.Row) string { return row.Curve }})
	}
	for _, name := range paramNames(rows, func(p sweep.Param) bool { return p.Swept }) {
		list = append(list, column{name, func(row sweep.Row) string {
			if p, ok := row.Params.Get(name); ok {
				return p.Text()
			}
			return absent
		}})
	}
	list = append(list, column{"trials", func(row sweep.Row) string { return strconv.FormatInt(row.Trials, 10) }})
	for _, name := range measureNames(rows) {
		if name == sweep.BER {
			list = append(list, measured("bit_errors", name, events), measured(name, name, value), measured("95% interval", name, interval))
		} else {
			list = append(list, measured(name, name, value))
		}
	}
	return append(list,
		column{"stop", func(row sweep.Row) string { return string(row.Stop) }},
		column{"seconds", func(row sweep.Row) string { return fmt.Sprintf("%.2f", row.Seconds) }})
}

// measureNames lists the BER, its theory, and then the rest.
func measureNames(rows []sweep.Row) (names []string) {
	first := []string{sweep.BER, "theory"}
	for _, row := range rows {
		for _, e := range row.Estimates {
			if !slices.Contains(names, e.Name) {
				names = append(names, e.Name)
			}
		}
	}
	rest := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(first, name) })
	return append(slices.DeleteFunc(first, func(name string) bool { return !slices.Contains(names, name) }), rest...)
}

const absent = "-"

func measured(heading, name string, show func(sweep.Estimate) string) column {
	return column{heading, func(row sweep.Row) string {
		if e, ok := row.Get(name); ok {
			return show(e)
		}
		return absent
	}}
}

func events(e sweep.Estimate) string { return strconv.FormatInt(e.Events, 10) }

func interval(e sweep.Estimate) string {
	if e.UpperLimit {
		return "upper limit"
	}
	// A narrow interval needs more digits for its ends to differ.
	decimals := int(min(max(2, math.Ceil(math.Log10(e.High/(e.High-e.Low)))+1), 8))
	return fmt.Sprintf("%.*e to %.*e", decimals, e.Low, decimals, e.High)
}

func value(e sweep.Estimate) string {
	switch {
	case e.UpperLimit:
		return fmt.Sprintf("<%.2e", e.High)
	case e.Statistic == graph.Rate, e.Predicts != "":
		return fmt.Sprintf("%.3e", e.Value)
	case e.Value == math.Trunc(e.Value):
		return sweep.Param{Value: e.Value}.Text()
	}
	return fmt.Sprintf("%.5g", e.Value)
}
