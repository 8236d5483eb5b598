package table

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/graph/sweep"
)

const awkward = "=1+1 \"<script>\",\x1b[2J\n$(id)"

func write(t *testing.T, format func(io.Writer, *result.Result) error) string {
	t.Helper()
	r := &result.Result{Title: awkward, Unfinished: true, Rows: []sweep.Row{{
		Curve: awkward, Trials: 100, Stop: sweep.Unfinished,
		Params: sweep.Params{{Name: "snr_db", Value: -3.0, Swept: true}, {Name: "k_db", Value: math.Inf(-1)}, {Name: "theory", Value: "@x"}},
		Estimates: []sweep.Estimate{
			{Name: "ber", Statistic: graph.Rate, High: 0.036, UpperLimit: true, Chances: 400},
			{Name: "theory", Statistic: graph.Constant, Value: 1e-9, Predicts: "ber"},
		},
	}, {
		Curve: "no sink", Trials: 5, Stop: sweep.ByEnd,
		Estimates: []sweep.Estimate{{Name: "evm", Statistic: graph.Mean, Value: 0.5, Stderr: 0.1}, {Name: "trials", Statistic: graph.Total, Value: 7}},
	}}}
	var text strings.Builder
	if err := format(&text, r); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestJSON(t *testing.T) {
	var rows []map[string]any
	if err := json.Unmarshal([]byte(write(t, JSON)), &rows); err != nil {
		t.Fatal(err)
	}
	for i, want := range []map[string]any{{
		"curve": awkward, "params": map[string]any{"snr_db": -3.0, "k_db": "-inf", "theory": "@x"}, "bits": 400.0, "bit_errors": 0.0,
		"ber": 0.0, "ber_high": 0.036, "upper_limit": true, "theory": 1e-9, "theory_stderr": 0.0, "index_ber": nil, "evm": nil,
	}, {
		"params": map[string]any{}, "ber": nil, "bits": nil, "evm": 0.5, "evm_stderr": 0.1, "trials": 5.0, "measured_trials": 7.0, "stop": "end",
	}} {
		for name, value := range want {
			if got, ok := rows[i][name]; !ok || !reflect.DeepEqual(got, value) {
				t.Errorf("row %d has %s = %v, want %v", i, name, got, value)
			}
		}
	}
}

func TestCSVKeepsTextAsTextAndNumbersAsNumbers(t *testing.T) {
	records, err := csv.NewReader(strings.NewReader(write(t, CSV))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"curve": "'" + awkward, "snr_db": "-3", "params.theory": "'@x", "theory": "1e-09", "evm": ""} {
		if got := records[1][slices.Index(records[0], name)]; got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestTextShowsLimitsAndNoControlCodes(t *testing.T) {
	text := write(t, Text)
	if strings.Count(text, "\n") != 4 || strings.Contains(text, "\x1b") || !strings.Contains(text, "(unfinished)") || !strings.Contains(text, "<3.60e-02") {
		t.Error(text)
	}
}

func TestANarrowTerminalGetsHeadingsAndFewerColumns(t *testing.T) {
	var text strings.Builder
	err := writeFitted(&text, [][]string{
		{"curve", "snr_db", "ber", "ser", "index_ber", "stop", "seconds"},
		{"first", "0", "0.1", "0.2", "0.3", "errors", "1.00"},
		{"first", "5", "0.01", "0.02", "0.03", "errors", "2.00"},
		{"second", "0", "0.4", "0.5", "0.6", "trials", "3.00"},
	}, 26, []string{"ser"})
	const want = `snr_db  ber   ser   stop

first
0       0.1   0.2   errors
5       0.01  0.02  errors

second
0       0.4   0.5   trials
A wider window, or
--format csv, also shows
seconds, index_ber.
`
	if err != nil || text.String() != want {
		t.Errorf("%v, with\n%s", err, &text)
	}
}

func TestWhatIsStillTooWideGoesOnBelow(t *testing.T) {
	var text strings.Builder
	err := writeFitted(&text, [][]string{{"side", "trials", "gain_db", "width_deg"}, {"8", "1", "19.7", "12.8"}}, 25, nil)
	if want := "side  trials  gain_db\n8     1       19.7\n\nside  width_deg\n8     12.8\n"; err != nil || text.String() != want {
		t.Errorf("%v, with\n%s", err, &text)
	}
}

func TestTheLastColumnWrapsBeneathItself(t *testing.T) {
	const line = "  rho  0.99  correlation of the estimate with the channel"
	for width, want := range map[int]string{
		80: line,
		40: "  rho  0.99  correlation of the estimate\n             with the channel",
		34: "  rho  0.99\n      correlation of the estimate\n      with the channel",
	} {
		if got := wrap(line, width); got != want {
			t.Errorf("within %d:\n%s", width, got)
		}
	}
}
