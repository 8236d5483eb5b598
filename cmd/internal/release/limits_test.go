package release

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/risflow/risflow/cmd/internal/fixture"
)

// capMemory leaves about 500 MiB: Go reserves some 1.2 GiB of addresses before it uses any.
const capMemory = "ulimit -v 1800000"

func runCapped(t *testing.T, dir string, args ...string) (status int, stderr string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", capMemory + ` && exec "$@"`, "sh", binary(t)}, args...)...)
	// Threads reserve addresses too, and the cap must not depend on the number of cores.
	cmd.Env = append(os.Environ(), "GOMAXPROCS=2", "MALLOC_ARENA_MAX=1")
	var log strings.Builder
	cmd.Dir, cmd.Stderr = dir, &log
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), log.String()
}

// refusals gives the arguments of risflow, and what its message must hold: the user's name for the culprit, and the cause.
var refusals = []struct{ args, name, cause string }{
	{"run large.yaml", "large.yaml", "1 MiB"},
	{"run deep.yaml", "deep.yaml:1", "limit of 32"},
	{"run aliases.yaml", "aliases.yaml", "limit of 50000"},
	{"run keys.yaml", "keys.yaml", "limit of 1000"},
	{"run blocks.yaml", "blocks", "at most 256"},
	{"run curves.yaml", "curves", "at most 256"},
	{"run lists.yaml", "ris.stuck", "limit of 200000"},
	{"run rgnim --set elements=65536 --set ris.stuck=0:9999 --set rho=0:0.01:1", "ris.stuck", "limit of 1000000"},
	{"run rgnim --set ris.stuck=0:1e9", "ris.stuck", "limit of 50000"},
	{"run rgnim --set power_dbm=0:1e-9:30", "power_dbm", "limit of 10000"},
	{"run rgnim --set rho=0:0.001:1", "rho", "limit of 10000"},

	{"run rgnim --set power_dbm=nan", "power_dbm", "not a number"},
	{"run rgnim --set power_dbm=0:0:30", "power_dbm", "step is zero"},
	{"run rgnim --set power_dbm=inf", "power_dbm", "out of range"},
	{"run rgnim --set rho=1.5", "rho", "out of range"},
	{"run cim --set drift_deg=1e9", "drift_deg", "out of range"},
	{"run kmeans --set csi_variance=-1", "csi_variance", "out of range"},
	{"run renamed.yaml --set size=1e9", "size", "out of range"},
	{"run renamed.yaml --set size=17", "size", "65536"},
	{"run nan.yaml", "nan.yaml:2: snr_db", "not a number"},
	{"run step.yaml", "step.yaml:2: snr_db", "step is zero"},

	{"run rgnim --set elements=65537", "elements", "out of range"},
	{"run rgnim --set phase_bits=17", "phase_bits", "out of range"},
	{"run rgnim --set uses=1e7", "uses", "out of range"},
	{"run rgnim --set modulation=qam16384", "modulation", "4096"},
	{"run kmeans --set elements=17", "elements", "65536"},
	{"run kmeans --set elements=65536 --set levels=256", "--set", "65536"},
	{"run kmeans --set elements=2:17 --set snr_db=1:0.1:63", "elements", "65536"},
	{"run cim --set clusters=4096", "clusters", "16384"},
	{"run vblast --set detector=ml --set tx=4 --set rx=4 --set modulation=qam256", "--set", "2^20"},
	{"run rgnim --set theory=true --set modulation=qam4096", "modulation", "2^12"},
	{"run sdr-tx --set uses=32769", "uses", "32768"},
	{"run vblast --set elements=65536 --set tx=64 --set rx=64", "elements", "1024 MiB"},
	{"run replay --set file=huge.npz", "huge.npz", "limit"},
	{"run replay --set file=huge.mat", "huge.mat", "limit"},

	{"run rgnim --trials 1e16", "--trials", "out of range"},
	{"run rgnim --errors nan", "--errors", "not a number"},
	{"run rgnim --precision 0", "--precision", "out of range"},
	{"run rgnim --workers 1e6", "--workers", "out of range"},
	{"run rgnim --shard 1/10001", "--shard", "10000"},

	{"run rgnim --set ris.cell_files=large.csv", "large.csv", "32 MiB"},
	{"run rgnim --set ris.cell_files=lines.csv", "lines.csv", "2000000 lines"},
	{"board play large.txt", "large.txt", "32 MiB"},
	{"board info --driver generic --driver-file large.yaml", "large.yaml", "128 KiB"},
	{"board info --tiles 1000x1000", "tiles", "16384"},
	{"tune --noise-dbm nan", "noise-dbm", "NaN"},
	{"tune --method steer --step-deg 0", "step-deg", "0.1 to 90"},
	{"tune --average 100001", "average", "100000"},
	{"tune --max-readings 10000001", "max-readings", "10000000"},
}

func TestLimits(t *testing.T) {
	fixture.Need(t, "sh", "-c", capMemory)
	dir := t.TempDir()
	writeOversized(t, dir)
	if status, log := runCapped(t, dir, "run", "rgnim", "--trials=16", "--no-save"); status != 0 {
		t.Fatalf("the cap is too tight for a plain run:\n%s", log)
	}
	if _, log := runCapped(t, dir, strings.Fields("run vblast --set elements=65536 --set rx=40 --set mode=enhancing --set snr_db=0 --trials=16 --no-save")...); !strings.Contains(log, "memory") {
		t.Fatalf("the cap does not hold: a frame of nearly 1 GiB gave\n%s", log)
	}
	for _, c := range refusals {
		t.Run(c.args, func(t *testing.T) {
			t.Parallel()
			status, log := runCapped(t, dir, strings.Fields(c.args)...)
			culprit, _, _ := strings.Cut(log, " (with ") // what follows lists the other settings
			if status != 2 || strings.Contains(log, "goroutine") || !strings.Contains(culprit, c.name) || !strings.Contains(log, c.cause) {
				t.Errorf("want exit 2 with %q and %q, got %d:\n%.600s", c.name, c.cause, status, log)
			}
		})
	}
}

func numbered(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func writeOversized(t *testing.T, dir string) {
	for name, text := range map[string]string{
		"large.yaml":   "# " + strings.Repeat("x", 1<<20),
		"deep.yaml":    "title: " + strings.Repeat("[", 1000) + strings.Repeat("]", 1000),
		"aliases.yaml": "a0: &a0 [x]\n" + numbered(12, "a%[2]d: &a%[2]d [*a%[1]d"+strings.Repeat(", *a%[1]d", 9)+"]\n"),
		"keys.yaml":    "params:\n" + numbered(1001, "  p%d: %d\n"),
		"blocks.yaml":  "blocks:\n" + numbered(257, "  b%[1]d: source.bits\n"),
		"curves.yaml":  "flow: rgnim\ncurves:\n" + numbered(257, "  - name: c%[1]d\n"),
		"lists.yaml":   "flow: rgnim\nset: {ris.stuck: '0:49999'}\ncurves:\n" + numbered(250, "  - name: c%[1]d\n"),
		"nan.yaml":     "flow: uncoded\nset: {snr_db: .nan}\n",
		"step.yaml":    "flow: uncoded\nsweep: {snr_db: 0:0:10}\n",
		"renamed.yaml": strings.NewReplacer("$elements", "$size", "\n  elements:", "\n  size:").Replace(readText(t, root+"/flows/kmeans.yaml")),
		"huge.npz":     hugeNPZ(t),
		"huge.mat":     hugeMAT(),
		"lines.csv":    strings.Repeat("0,1,180\n", 2_000_001),
		"large.csv":    "",
		"large.txt":    "",
	} {
		writeText(t, filepath.Join(dir, name), text)
		if text == "" {
			if err := os.Truncate(filepath.Join(dir, name), 32<<20+1); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// hugeNPZ and hugeMAT declare a variable H of 1024 x 1024 x 1024 values.
func hugeNPZ(t *testing.T) string {
	const header = "{'descr': '<c16', 'fortran_order': False, 'shape': (1024, 1024, 1024), }\n"
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	member, err := archive.Create("H.npy")
	if err == nil {
		_, err = fmt.Fprintf(member, "\x93NUMPY\x01\x00%c\x00%s", len(header), header)
	}
	if err != nil || archive.Close() != nil {
		t.Fatal("cannot make the archive:", err)
	}
	return file.String()
}

func hugeMAT() string {
	file := fmt.Appendf(nil, "%-124s\x00\x01IM", "MATLAB 5.0 MAT-file")
	for _, word := range []uint32{
		14, 56, // a matrix, and its bytes
		6, 8, 6, 0, // flags: of doubles
		5, 12, 1024, 1024, 1024, 0, // dimensions
		1<<16 | 1, 'H', // name
		9, 0, // values
	} {
		file = append(file, byte(word), byte(word>>8), byte(word>>16), byte(word>>24))
	}
	return string(file)
}
