package flows_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/risflow/risflow/graph/sweep"
)

// TestReferenceValues holds the flows against tables that the NumPy models made, at a tenth of their trials.
func TestReferenceValues(t *testing.T) {
	for _, table := range []string{"values.csv", "more-values.csv"} {
		text, err := os.ReadFile("../testdata/reference/" + table)
		if err != nil {
			t.Fatal(err)
		}
		records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, record := range records[1:] {
			name, settings := record[0], record[1]
			t.Run(name+" "+settings, func(t *testing.T) {
				t.Parallel()
				var numbers [3]float64
				for i := range numbers {
					var err error
					if numbers[i], err = strconv.ParseFloat(record[2+i], 64); err != nil {
						t.Fatal(err)
					}
				}
				const fewer = 10
				want, field := sweep.Estimate{Value: numbers[1], Stderr: numbers[2]}, "ber"
				if strings.Contains(settings, "theory=true") {
					field = "theory"
				}
				got := measure(t, sweepOf(t, name, settings, int64(numbers[0]/fewer))[0], field)
				// The cap keeps an inflated standard error from hiding a wrong value.
				got.Stderr = min(got.Stderr, 6*math.Sqrt(fewer)*want.Stderr)
				if z := deviation(got, want); !(math.Abs(z) < 4) {
					t.Errorf("%.4g is %+.1f standard errors from %.4g", got.Value, z, want.Value)
				}
			})
		}
	}
}
