package hw

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed=0 draws new cases

func near(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-4 }

func wantError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("error %v, want one with %q", err, cause)
	}
}

func TestQuantiser(t *testing.T) {
	uneven, err := UnevenQuantiser([]float64{0, 150, -100})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		q    Quantiser
		deg  float64
		want int
	}{
		{UniformQuantiser(1), 90, 0}, {UniformQuantiser(1), -90, 0}, {UniformQuantiser(1), 91, 1}, {UniformQuantiser(2), 135, 1}, {UniformQuantiser(2), 315, 0},
		{UniformQuantiser(2), -80, 3}, {UniformQuantiser(3), 720 + 44, 1}, {uneven, 75, 0}, {uneven, 205, 1}, {uneven, 206, 2},
	} {
		if got := c.q.Nearest(Radians(c.deg)); got != c.want {
			t.Errorf("levels %v: %g degrees goes to %d, want %d", c.q.Levels(), c.deg, got, c.want)
		}
	}
	for _, bad := range [][]float64{{0}, {0, 360}, {0, math.NaN()}} {
		if _, err := UnevenQuantiser(bad); err == nil {
			t.Errorf("accepted levels %v", bad)
		}
	}
}

func TestQuantisersAreIdempotent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		bits := rapid.IntRange(1, 8).Draw(t, "bits")
		q, phase := UniformQuantiser(bits), rapid.Float64Range(-20, 20).Draw(t, "phase")
		k := q.Nearest(phase)
		if level := q.Levels()[k]; q.Nearest(level) != k || phaseDistance(level, phase) > math.Pi/float64(int(1)<<bits)+1e-9 {
			t.Fatalf("%g goes to %g", phase, level)
		}
	})
}

func TestAmplitudeModel(t *testing.T) {
	m := AmplitudeModel{Minimum: 0.2, Steepness: 1.6, Offset: 0.43 * math.Pi}
	for turns, want := range map[float64]float64{-0.07: 0.2, 0.93: 1, 0.43: 0.4639} {
		if got := m.At(turns * math.Pi); math.Abs(got-want) > 1e-4 {
			t.Errorf("at %g pi: %g, want %g", turns, got, want)
		}
	}
}

func TestOffState(t *testing.T) {
	declared, _ := NewCell([]complex128{0.3i, 1, -0.2}, 0)
	if off, ok := declared.Off(); off != 0 || !ok || declared.Nearest(Radians(80)) != 1 {
		t.Errorf("off %d, %v; nearest %d", off, ok, declared.Nearest(Radians(80)))
	}
	plain, _ := NewCell([]complex128{0.3i, 1, -0.2}, NoOff)
	if off, ok := plain.Off(); off != 2 || ok || plain.Nearest(Radians(80)) != 0 {
		t.Errorf("off %d, %v; nearest %d", off, ok, plain.Nearest(Radians(80)))
	}
}

func TestOpenSourceRISCell(t *testing.T) {
	// Halfway from 5.53 to 5.70 GHz, bit 0 has crossed 180 degrees.
	for hz, want := range map[float64]complex128{5.5e9: fromDB(-4.89, -154.5), 5.615e9: cmplx.Rect(0.59603, Radians(152.55))} {
		if cell, err := OpenSourceRISCell(hz); err != nil || !near(cell.States()[0], want) {
			t.Errorf("at %g Hz: %v, %v; want %v", hz, cell.States(), err, want)
		}
	}
	_, err := OpenSourceRISCell(2.4e9)
	wantError(t, err, "2.4 GHz is outside the measured sweep, 5.15 to 5.875 GHz")
}

// Each table holds the states 0.5 and j at 5.5 GHz.
var cellTables = []string{
	"magnitude,phase_deg\n0.5,0\n1,90\n",
	"Cell phase, measured 2024\n\nState;Mag (dB);Phase [°]\r\n1;0;90\r\n;;\r\n0;-6,0206;0,0\r\n",
	"AMPLITUDE\tPHASE_RAD\tnote\n0.5\t0\t\n1\t1.570796\ton\n",
	"# re im\n0.5 0\n0 1\n",
	"\"bias_v\", \"S11_dB\", \"phase\"\n0.1, \"-6,0206\", 0\n19, 0, 90,\n",
	"freq_ghz,off_mag_db,off_phase_deg,on_mag_db,on_phase_deg,phase_diff_deg\n5,-6.0206,-10,0,80,90\n6,-6.0206,10,0,100,90\n",
	"on_mag,on_phase,off_mag,off_phase,f_hz\n1,90,0.5,0,5.5e9\n",
	"bit1_re,bit1_im,bit0_re,bit0_im\n0,1,0.5,0\n",
	"state,Frequency (MHz),mag,phase\na,6000,0.6,0\nb,6000,1,90\na,5000,0.4,0\nb,5000,1,90\n",
}

func TestCellTables(t *testing.T) {
	for _, table := range cellTables {
		cell, err := readCellCSV(strings.NewReader(table), 5.5e9)
		if err != nil {
			t.Errorf("%q: %v", table, err)
			continue
		}
		if _, declared := cell.Off(); declared || len(cell.states) != 2 || !near(cell.states[0], 0.5) || !near(cell.states[1], 1i) {
			t.Errorf("%q gives %v", table, cell)
		}
	}
	cell, err := readCellCSV(strings.NewReader("mag,phase,off\n0.1,0,\n1,0,0\n0.2,9,Yes\n"), 0)
	if off, declared := cell.Off(); err != nil || off != 2 || !declared {
		t.Errorf("off state %d, %v, %v", off, declared, err)
	}
}

func TestBadCellTables(t *testing.T) {
	for table, cause := range map[string]string{
		"":                                  "no header",
		"1,0\n1,180\n":                      "no header",
		"mag,phase\n1,0\n#DIV/0!,9\n1,90\n": "line 3",
		"mag,phase\n1,0\n":                  "2 to 1024 states",
		"mag,phase\n1,0\n1,NaN\n":           `line 3: column "phase"`,
		"mag,phase\n0,9,0\n0,8,180\n":       "decimal commas",
		"mag,phase\n-3,0\n-2,180\n":         "mag_db",
		"mag_db,phase\n1e9,0\n0,180\n":      "at most",
		"mag,note\n1,a\n1,b\n":              "no phase column",
		"phase,phase_deg\n0,0\n1,1\n":       "the same thing",
		"freq,mag,phase\n5,1,0\n":           "needs its unit",
		"phase,off\n0,1\n9,1\n90,0\n":       "both marked off",
		"state,phase\n0,0\n0,180\n":         "comes twice",
		"f_ghz,a_phase,b_phase\n1,0,90\n":   "outside the measured sweep",
	} {
		_, err := readCellCSV(strings.NewReader(table), 5.5e9)
		wantError(t, err, cause)
	}
}

// Each file has S11 = 0.5j at 2 GHz, which is a normalised impedance of 0.6 + 0.8j.
var touchstones = []string{
	"#\n2 0.5 90\n",
	"! note\r\n# MHz S DB R 50\r\n1000 -6.0206 80 ! first\r\n3000 -6.0206 100\r\n",
	"# r 75 ri khz\n2e6\t0\t0.5\n",
	"# Hz Z RI R 50\n2e9 0.6 0.8\n",
	"# GHz Y RI\n2 0.6 -0.8\n",
	"# GHz S RI\n1 0 .4 9 9 9 9 9 9\n3 0 .6 9 9 9 9 9 9\n1 0.7 0.6 69 0.4\n",
	"# GHz S RI\n1 0 .4 9 9 9 9\n9 9 9 9 9 9\n9 9 9 9 9 9\n3 0 .6 9 9 9 9\n9 9 9 9 9 9\n9 9 9 9 9 9\n",
	"[Version] 2.0\n# GHz Z RI R 50\n[Number of Ports] 1\n[Reference]\n100\n[Number of Frequencies] 1\n[Network Data]\n2\n60 80\n[End]\njunk",
	"[version] 2.1\n# GHz S MA\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Reference] 50\n75\n[Matrix Format] Lower\n" +
		"[Begin Information]\n[Any] 1\n[End Information]\n[Network Data]\n2 .5 90\n9 9 9 9\n[Noise Data]\n1 2 3 4 5\n[End]\n",
}

func TestTouchstone(t *testing.T) {
	for _, file := range touchstones {
		sweep, err := readTouchstone(strings.NewReader(file))
		if got, atErr := sweep.At(2e9); err != nil || atErr != nil || !near(got, 0.5i) {
			t.Errorf("%q gives %v, %v, %v", file, got, err, atErr)
		}
	}
}

func TestBadTouchstone(t *testing.T) {
	const version2 = "[Version] 2.0\n# GHz S RI\n[Number of Ports] 1\n"
	for file, cause := range map[string]string{
		"":                              "no network data",
		"freq,mag\n":                    "is this a Touchstone file",
		"# GHz H RI\n":                  "hybrid",
		"# GHz S XY\n":                  "unknown option",
		"# R 0\n":                       "resistance",
		"#\n1 1 0\n2 1 x\n":             `line 3: "x" is not a number`,
		"#\n2 1 0\n1 1 0\n":             "must rise",
		"#\n1 1 0\n2 1 0\n3 1":          "has 1 numbers, not 2",
		"# Z\n1 1 0 1 0 1 0 1 0\n":      "one-port",
		"# Z RI\n1 -1 0\n":              "at most",
		"[Version] 3.0\n":               "not supported",
		version2 + "[Mixed-Mode Order]": "mixed-mode",
		version2 + "[Number of Frequencies] 2\n[Network Data]\n1 0 0\n": "holds 1",
	} {
		_, err := readTouchstone(strings.NewReader(file))
		wantError(t, err, cause)
	}
	_, err := readTouchstone(strings.NewReader(strings.Repeat(" ", maxFileBytes+1)))
	wantError(t, err, "limit of 32 MiB")
}

func TestLoadCell(t *testing.T) {
	files := map[string]string{"a.S1P": "#\n2 1 0\n3 1 0\n", "b.s1p": touchstones[0], "cell.csv": cellTables[0]}
	read := func(path string) (string, error) { return files[path], nil }
	for _, paths := range [][]string{{"a.S1P", "b.s1p"}, {"cell.csv"}} {
		if cell, err := LoadCell(paths, 2e9, read); err != nil || cell.Nearest(math.Pi/2) != 1 {
			t.Errorf("%v gives %v, %v", paths, cell, err)
		}
	}
	_, err := LoadCell([]string{"a.S1P"}, 2e9, read)
	wantError(t, err, "holds one state")
	_, err = LoadCell([]string{"a.S1P", "b.s1p"}, 0, read)
	wantError(t, err, "a.S1P: the cell is measured from 2 to 3 GHz: give the frequency")
}

func FuzzReadCellCSV(f *testing.F) {
	for _, table := range cellTables {
		f.Add(table)
	}
	f.Fuzz(func(t *testing.T, table string) {
		if cell, err := readCellCSV(strings.NewReader(table), 5.5e9); err == nil && cell.states[cell.Nearest(0)] == 0 {
			t.Errorf("the nearest state of %v reflects nothing", cell)
		}
	})
}

func FuzzReadTouchstone(f *testing.F) {
	for _, file := range touchstones {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		sweep, _ := readTouchstone(strings.NewReader(file))
		if s, err := sweep.At(2e9); err == nil && !finite(cmplx.Abs(s)) {
			t.Errorf("S11 is %v", s)
		}
	})
}

func ExampleControlLink_UpdateSeconds() {
	link := OpenSourceRISLink()
	link.SettlingSeconds = 0
	fmt.Printf("%.0f patterns a second\n", 1/link.UpdateSeconds(256, 1))
	link.Encoding, link.LatencySeconds = BytesEncoding, 0.016
	fmt.Printf("%.2f ms\n", 1e3*link.UpdateSeconds(100, 3))
	// Output:
	// 160 patterns a second
	// 19.99 ms
}
