package table

import (
	"encoding/json"
	"io"
	"math"
	"strings"

	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

// JSON writes an array with an object for each row, one on a line.
func JSON(w io.Writer, r *result.Result) error {
	names, values := fields(r)
	var lines []string
	for i, row := range r.Rows {
		var params, line object
		for _, p := range row.Params {
			params.add(p.Name, finite(p.Value))
		}
		line.add("curve", row.Curve)
		line.add("params", json.RawMessage(params.String()))
		for _, name := range names {
			line.add(name, values[i][name])
		}
		lines = append(lines, "\n"+line.String())
	}
	_, err := io.WriteString(w, "["+strings.Join(lines, ",")+"\n]\n")
	return err
}

// object keeps its members in order, which a map does not.
type object []string

func (o *object) add(name string, value any) { *o = append(*o, encode(name)+":"+encode(value)) }

func (o object) String() string { return "{" + strings.Join(o, ",") + "}" }

func encode(value any) string {
	text, err := json.Marshal(value)
	if err != nil {
		return "null"
	}
	return string(text)
}

// finite turns infinity, which JSON lacks, into text.
func finite(value any) any {
	switch x := value.(type) {
	case float64:
		if math.IsInf(x, 0) {
			return sweep.Param{Value: x}.Text()
		}
	case []any:
		items := make([]any, len(x))
		for i, item := range x {
			items[i] = finite(item)
		}
		return items
	}
	return value
}
