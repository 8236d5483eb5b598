package table

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

// CSV writes the fields of [JSON], with a column for each parameter. What does not apply is empty.
func CSV(w io.Writer, r *result.Result) error {
	names, values := fields(r)
	params := paramNames(r.Rows, func(sweep.Param) bool { return true })
	header := []string{"curve"}
	for _, name := range params {
		if name == "curve" || slices.Contains(names, name) {
			name = "params." + name
		}
		header = append(header, CSVCell(name))
	}
	for _, name := range names {
		header = append(header, CSVCell(name))
	}
	records := [][]string{header}
	for i, row := range r.Rows {
		record := []string{CSVCell(row.Curve)}
		for _, name := range params {
			p, _ := row.Params.Get(name)
			record = append(record, CSVCell(p.Value))
		}
		for _, name := range names {
			record = append(record, CSVCell(values[i][name]))
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// CSVCell writes a value, with an apostrophe before text that a spreadsheet would run as a formula.
func CSVCell(value any) string {
	text, isText := value.(string)
	if !isText {
		return sweep.Param{Value: value}.Text()
	}
	if strings.IndexAny(strings.TrimLeft(text, " "), "=+-@\t\r\n") == 0 {
		return "'" + text
	}
	return text
}
