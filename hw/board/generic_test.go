//go:build unix

package board_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/emulator"
)

const twoByFour = "rows: 2\ncolumns: 4\n"

func TestGenericBytesOnTheWire(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]string{
		`prefix: "P "`:                            "\nP C1\n",
		"encoding: bits\norder: columns":          "\n10100001\n",
		"encoding: BITS\norder: snake-rows":       "\n11001000\n",
		"order: [8, 1, 2, 3, 4, 5, 6, 7]":         "\nE0\n",
		"encoding: base4\nbits: 2":                "\n11000001\n",
		"encoding: bytes\nprefix: [0xAA, 85]":     "\xAA\x55\xC1\n",
		"encoding: bytes\nbit_order: lsb":         "\x83\n",
		"encoding: bytes\nprefix: \"\\xFF\\x00\"": "\xFF\x00\xC1\n",
	} {
		f := startFake(t, func(line string) string { return "echo " + line + "OK\r\n" })
		d := open(t, "generic", board.Options{File: "---\n" + twoByFour + "suffix: \"\\n\"\nreply: OK\n" + file}, f.port)
		if err := d.Set(t.Context(), hw.Pattern{1, 1, 0, 0, 0, 0, 0, 1}); err != nil || f.received() != want {
			t.Errorf("%q sent %q, want %q; error %v", file, f.received(), want, err)
		}
	}
}

func TestGenericPatternsArriveDespiteFaults(t *testing.T) {
	t.Parallel()
	const common = twoByFour + "timeout_ms: 100\nwait_after_open_ms: 100\norder: snake-columns\n"
	for _, file := range []string{"prefix: P\nsuffix: \"\\r\\n\"\nreply: \"OK\\r\\n\"", "encoding: bytes\nprefix: [0xAA]\nreply: [6]\nframing: 8E2"} {
		faults := emulator.Faults{HalfLine: true, Lose: 0.05, LoseReply: 0.05}
		b, d := emulate(t, emulator.BoardOptions{Driver: "generic", Options: board.Options{File: common + file}, Faults: faults, Seed: 1})
		for i := range 40 {
			if check(t, d.Set(t.Context(), numbered(8, i))); !slices.Equal(b.Pattern(), numbered(8, i)) {
				t.Fatalf("%q: pattern %d was reported set, but is not on the board", file, i)
			}
		}
	}
}

func TestGenericRefusalIsNoConfirmation(t *testing.T) {
	t.Parallel()
	f := startFake(t, func(string) string { return "NOT OK\n" })
	d := open(t, "generic", board.Options{File: twoByFour + "suffix: \"\\n\"\nreply: OK\ntimeout_ms: 200"}, f.port)
	wantError(t, d.Set(t.Context(), numbered(8, 0)), "NOT OK")
}

func TestGenericWithoutReplyKeepsToTheWiresPace(t *testing.T) {
	t.Parallel()
	f := startFake(t, func(string) string { return "" })
	d := open(t, "generic", board.Options{File: twoByFour + "encoding: bits\nbaud: 1200"}, f.port)
	start := time.Now()
	for i := range 6 {
		check(t, d.Set(t.Context(), numbered(8, i)))
	}
	if took := time.Since(start); took < 399*time.Millisecond { // a lower bound holds on any machine
		t.Errorf("480 bits at 1200 baud took %v", took)
	}
}

func TestABlockedWriteEnds(t *testing.T) {
	t.Parallel()
	f := startFake(t, nil)
	d := open(t, "generic", board.Options{File: "rows: 128\ncolumns: 128\nbits: 8\nencoding: bits\nbaud: 4000000"}, f.port)
	wantError(t, d.Set(t.Context(), make(hw.Pattern, 128*128)), "takes no more data")
}

var badProtocols = map[string]string{
	"":                                  "rows and columns",
	"rows: 2\nrows: 3":                  "line 2",
	"rows: 2\n\tcolumns: 4":             "line",
	"rows: many":                        "line 1",
	"- 1":                               "line 1",
	"rows: 999999\ncolumns: 999999":     "16384",
	twoByFour + "prefx: P":              "the keys are",
	twoByFour + "prefix: 0xAA":          "list of bytes",
	twoByFour + "prefix: !P":            "double quotes",
	twoByFour + `suffix: '\n'`:          "double quotes",
	twoByFour + "reply: [256]":          "0 to 255",
	twoByFour + "encoding: morse":       "unknown encoding",
	twoByFour + "order: [1, 1]":         "once",
	twoByFour + "order: [1, 2]":         "2 of the 8",
	twoByFour + "framing: 9N1":          "framing",
	twoByFour + "timeout_ms: .nan":      "timeout_ms",
	twoByFour + "pitch_down_mm: -1":     "pitch",
	"a: &a [1]\nb: *a":                  "aliases",
	"a: " + strings.Repeat("[", 10_000): "limit",
	strings.Repeat("- ", 10_000):        "limit",
	strings.Repeat("#", 200_000):        "limit of 128 KiB",
}

func TestBadDriverFiles(t *testing.T) {
	for file, cause := range badProtocols {
		_, err := board.ParseProtocol(file)
		wantError(t, err, cause)
	}
}

func FuzzParseProtocol(f *testing.F) {
	f.Add(twoByFour + "prefix: [1, 2]\nsuffix: \"\\n\"\norder: columns\n")
	for file := range badProtocols {
		f.Add(file[:min(len(file), 100)])
	}
	f.Fuzz(func(t *testing.T, file string) {
		if p, err := board.ParseProtocol(file); err == nil && len(p.Packing.Encode(p.Wiring.ToWire(numbered(p.Layout.Elements(), 1)))) == 0 {
			t.Error("an accepted file sends no pattern")
		}
	})
}
