package fading_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "github.com/risflow/risflow/blocks"
	"github.com/risflow/risflow/blocks/internal/arrayfile"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/graphtest"
	"github.com/risflow/risflow/graph/sweep"
)

const channelFiles = "../../testdata/channels/"

// numbered is a value of the files that write.py makes.
func numbered(scale float64, i, j, k int) complex128 {
	return complex(scale*float64(1+i+10*j), scale*float64(k-2))
}

func TestStoredPutsEachValueInItsPlace(t *testing.T) {
	for _, file := range []string{"v6.mat", "v7.mat", "single.mat", "c_order.npz", "fortran.npz", "big_endian.npz"} {
		h := graphtest.New(t, "fading.stored", graph.Params{"file": channelFiles + file, "rx": 3})
		h.Run(2 * graphtest.Lanes)
		c := graphtest.Output[signal.Channel](h, "out")
		if c.Tx != 2 || c.Rx != 3 || c.Elements != 3 {
			t.Fatalf("%s: %+v", file, c)
		}
		gain := complex(math.Pow(10, c.GainDB/20), 0)
		for lane := range graphtest.Lanes {
			trial, k := &graph.Trial{Lane: lane}, (graphtest.Lanes+lane)%5
			for pair := range c.Rx * c.Tx {
				rx, tx := pair/c.Tx, pair%c.Tx
				got, want := append(c.ReadPath(trial, rx, tx), c.ReadDirect(trial, rx, tx)), []complex128{3: numbered(1e-8, rx, tx, k)}
				for i := range c.Elements {
					want[i] = numbered(1e-5, rx, i, k) * numbered(1e-4, i, tx, k)
				}
				for i := range want {
					if cmplx.Abs(got[i]*gain/want[i]-1) > 1e-6 || cmplx.Abs(got[i]) > 10 {
						t.Fatalf("%s: lane %d, rx %d, tx %d: %v times %v, want %v", file, lane, rx, tx, got, gain, want)
					}
				}
			}
		}
	}
}

func filled(name string, value complex128, shape ...int) arrayfile.Named {
	n := 1
	for _, size := range shape {
		n *= size
	}
	data, _ := binary.Append(nil, binary.LittleEndian, slices.Repeat([]complex128{value}, n))
	return arrayfile.Named{Name: name, Dtype: "<c16", Shape: shape, Data: data}
}

func channelFile(t *testing.T, variables ...arrayfile.Named) string {
	t.Helper()
	var data bytes.Buffer
	path := filepath.Join(t.TempDir(), "canal é.NPZ")
	if err := arrayfile.WriteNPZ(&data, variables); err != nil || os.WriteFile(path, data.Bytes(), 0o666) != nil {
		t.Fatal("cannot write ", path, err)
	}
	return path
}

func TestStoredRefusals(t *testing.T) {
	h, g := filled("H", 1, 4, 2, 3), filled("G", 1, 1, 4, 3)
	for want, params := range map[string]graph.Params{
		"file: is needed":                            {},
		"not a regular file":                         {"file": t.TempDir()},
		"no variable G, but H, g; parameter g":       {"file": channelFile(t, h, filled("g", 1, 1, 4, 3))},
		"no variable direct":                         {"file": channelFile(t, h, g), "d": "direct"},
		"G is 4 x 1 x 3; expected rx x 4 x 3":        {"file": channelFile(t, h, filled("G", 1, 4, 1, 3))},
		"G is 1 x 4; expected rx x 4 x 3":            {"file": channelFile(t, h, filled("G", 1, 1, 4))},
		"D is 2 x 1 x 3; expected 1 x 2 x 3":         {"file": channelFile(t, h, g, filled("D", 1, 2, 1, 3))},
		"H is 4 x 2 x 3 x 2; expected elements":      {"file": channelFile(t, filled("H", 1, 4, 2, 3, 2), g)},
		"H is 0 x 0; expected elements":              {"file": channelFile(t, filled("H", 1, 0, 0), g)},
		"D holds (NaN+NaNi) in realisation 1 of 3":   {"file": channelFile(t, h, g, filled("D", cmplx.NaN(), 1, 2, 3))},
		"G holds (+Inf+Infi)":                        {"file": channelFile(t, h, filled("G", cmplx.Inf(), 1, 4, 3))},
		"every path":                                 {"file": channelFile(t, h, filled("G", 0, 1, 4, 3))},
		"expected linear amplitudes":                 {"file": channelFile(t, h, filled("G", 1e200, 1, 4, 3))},
		"tx: 3 transmit antennas are asked for, but": {"file": channelFile(t, h, g), "tx": 3},
	} {
		if err := graphtest.New(t, "fading.stored", params).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestReplayGivesTheClosedForm(t *testing.T) {
	amplitudes := func(direct float64) (all []float64) {
		for k := range 5 {
			sum := cmplx.Abs(numbered(direct, 0, 0, k))
			for i := range 3 {
				sum += cmplx.Abs(numbered(1e-5, 0, i, k) * numbered(1e-4, i, 0, k))
			}
			all = append(all, sum)
		}
		return all
	}
	for name, c := range map[string]struct {
		set        []string
		amplitudes []float64
	}{
		"with D":    {[]string{"file=" + channelFiles + "v7.mat"}, amplitudes(1e-8)},
		"without D": {[]string{"file=" + channelFiles + "v7.mat", "d=none"}, amplitudes(0)},
		"other names, dropped dimensions": {
			[]string{"file=" + channelFile(t, filled("in", 1e-30i, 4), filled("out", -2e22, 1, 4)), "h=in", "g=out"}, []float64{8e-8},
		},
		"empty D":         {[]string{"file=" + channelFile(t, filled("H", 1e-4), filled("G", 1e-3), filled("D", 0, 0, 0))}, []float64{1e-7}},
		"blocked surface": {[]string{"file=" + channelFile(t, filled("H", 0), filled("G", 1), filled("D", -1e-7i))}, []float64{1e-7}},
		"feeble surface":  {[]string{"file=" + channelFile(t, filled("H", 1e-30), filled("G", 1e-30), filled("D", 1e-7))}, []float64{1e-7}},
	} {
		loaded, err := flow.Load("replay", flow.Options{Shipped: flows.Files, Set: append(c.set, "snr_db=140")})
		if err != nil {
			t.Fatal(name, err)
		}
		rows, err := sweep.Run(t.Context(), loaded.Points, sweep.Options{Stop: sweep.Stop{Trials: 2e5}, Seed: 1})
		if err != nil {
			t.Fatal(name, err)
		}
		want := 0.0
		for _, amplitude := range c.amplitudes {
			want += math.Erfc(1e7*amplitude) / 2 / float64(len(c.amplitudes))
		}
		if ber, _ := rows[0].Get("ber"); math.Abs(ber.Value-want) > 4*math.Sqrt(want/2e5) {
			t.Errorf("%s: the BER is %g, want %g", name, ber.Value, want)
		}
	}
}
