package curve

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/graph/sweep"
)

func TestGroup(t *testing.T) {
	row := func(name string, snr float64, others ...sweep.Param) sweep.Row {
		return fixture.Row(name, snr, 1, 10, 0.1, others...)
	}
	groups := func(n int) sweep.Param { return sweep.Param{Name: "groups", Value: n, Swept: true} }
	pinned := row("lone", 7)
	pinned.Params[0].Swept = false
	for want, rows := range map[string][]sweep.Row{
		"a by snr_db: 0 5 inf; ":                               {row("a", math.Inf(1)), row("a", 5), row("a", 0)},
		"groups = 2 by snr_db: 0 1; groups = 4 by snr_db: 0; ": {row("a", 0, groups(2)), row("a", 0, groups(4)), row("a", 1, groups(2))},
		"a, groups = 2 by snr_db: 0; b by snr_db: 0; ":         {row("a", 0, groups(2)), row("b", 0)},
		"lone by snr_db: 7; a by snr_db: 0; ":                  {pinned, row("a", 0)},
		"lone by : ; ":                                         {pinned},
	} {
		got := ""
		for _, c := range Group(rows) {
			got += fmt.Sprintf("%s by %s:", c.Name, c.Parameter)
			for _, row := range c.Rows {
				got += " " + c.X(row).Text()
			}
			got += "; "
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLabel(t *testing.T) {
	for pair := range slices.Chunk([]string{
		"snr_db", "SNR (dB)", "power_dbm", "Transmit power (dBm)", "rho", "ρ", "index_ber", "Index BER",
		"noise.level_dbm", "Noise level (dBm)", "m", "M", "", "", "_db", " (dB)",
	}, 2) {
		if got := Label(pair[0]); got != pair[1] {
			t.Errorf("%q: got %q, want %q", pair[0], got, pair[1])
		}
	}
}
