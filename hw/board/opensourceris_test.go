//go:build unix

package board_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/emulator"
)

var zeros = strings.Repeat("0", 64)

func bothFirmwares(t *testing.T, test func(t *testing.T, o emulator.BoardOptions)) {
	t.Parallel()
	for _, firmware := range []string{"1.0", "1.1"} {
		t.Run(firmware, func(t *testing.T) {
			t.Parallel()
			test(t, emulator.BoardOptions{Driver: "opensourceris", Firmware: firmware, Seed: 1})
		})
	}
}

func TestBytesOnTheWire(t *testing.T) {
	t.Parallel()
	f := startFake(t, func(line string) string {
		return map[string]string{"?Pattern\n": "#0X" + zeros + "\n", "!0x8000A" + zeros[:58] + "1\n": "#OK\n"}[line]
	})
	p := make(hw.Pattern, 256)
	p[0], p[16], p[18], p[255] = 1, 1, 1, 1
	d := open(t, "opensourceris", board.Options{}, f.port)
	check(t, d.Set(t.Context(), p))
	wantError(t, d.Set(t.Context(), p[1:]), "255 elements")
	if got, want := f.received(), "\n?Pattern\n!0x8000A"+zeros[:58]+"1\n"; got != want {
		t.Errorf("sent %q, want %q", got, want)
	}
}

func TestPatternsArriveDespiteFaults(t *testing.T) {
	bothFirmwares(t, func(t *testing.T, o emulator.BoardOptions) {
		for name, faults := range map[string]emulator.Faults{
			"none": {}, "half-sent line": {HalfLine: true}, "lost commands": {Lose: 0.1}, "lost replies": {LoseReply: 0.1},
			"latency timer": {Latency: 16 * time.Millisecond},
		} {
			o.Faults = faults
			b, d := emulate(t, o)
			for i := range 20 {
				p := numbered(256, i)
				if check(t, d.Set(t.Context(), p)); !slices.Equal(b.Pattern(), p) {
					t.Fatalf("%s: pattern %d was reported set, but is not on the board", name, i)
				}
			}
			if b.Updates() != 20 {
				t.Errorf("%s: %d updates for 20 patterns", name, b.Updates())
			}
		}
	})
}

func TestOpeningKeepsThePatternAndResetClearsIt(t *testing.T) {
	bothFirmwares(t, func(t *testing.T, o emulator.BoardOptions) {
		b, first := emulate(t, o)
		check(t, first.Set(t.Context(), numbered(256, 5)))
		check(t, first.Close())
		d := open(t, o.Driver, o.Options, b.Port)
		if held, err := d.(board.Getter).Get(t.Context()); err != nil || !slices.Equal(held, numbered(256, 5)) {
			t.Errorf("read back %v, %v", held, err)
		}
		facts, err := d.(board.Describer).Describe(t.Context())
		check(t, err)
		if !strings.HasPrefix(facts[0].Value, o.Firmware) || facts[1].Value != "09.15 V" || (o.Firmware == "1.1" && facts[2].Value != "0") {
			t.Errorf("facts %v", facts)
		}
		if check(t, d.(board.Resetter).Reset(t.Context())); slices.Contains(b.Pattern(), 1) {
			t.Error("the reset left a pattern")
		}
		check(t, d.Set(t.Context(), numbered(256, 6)))
	})
}

func TestSilentAndUnpluggedBoards(t *testing.T) {
	bothFirmwares(t, func(t *testing.T, o emulator.BoardOptions) {
		for cause, faults := range map[string]emulator.Faults{"no reply": {SilentAfter: emulator.After(1)}, "lost the board": {UnplugAfter: emulator.After(1)}} {
			o.Faults = faults
			_, d := emulate(t, o)
			check(t, d.Set(t.Context(), numbered(256, 0)))
			wantError(t, d.Set(t.Context(), numbered(256, 1)), cause)
		}
	})
}

func TestReadingBackFindsADamagedPattern(t *testing.T) {
	bothFirmwares(t, func(t *testing.T, o emulator.BoardOptions) {
		o.Faults.Corrupt = 1
		_, d := emulate(t, o)
		_, err := board.SetAndVerify(t.Context(), d, numbered(256, 1))
		wantError(t, err, "holds another")
	})
}

// The first pattern's #OK comes late. The second is always lost, and must not inherit that #OK.
func TestALateReplyConfirmsNothingElse(t *testing.T) {
	t.Parallel()
	held := zeros
	f := startFake(t, func(line string) string {
		switch {
		case line == "?Pattern\n":
			return "\x00junk\n#0X" + held + "\n"
		case line[0] == '!' && (held == zeros || held == line[3:67]):
			time.Sleep(500 * time.Millisecond)
			held = line[3:67]
			return "#OK\n"
		}
		return ""
	})
	d := open(t, "opensourceris", board.Options{}, f.port)
	check(t, d.Set(t.Context(), numbered(256, 0)))
	wantError(t, d.Set(t.Context(), numbered(256, 1)), "no reply")
}

func TestAnotherDeviceIsNotTakenForABoard(t *testing.T) {
	t.Parallel()
	f := startFake(t, func(string) string { return "ERROR\r\n" })
	_, err := tryOpen(t, "opensourceris", board.Options{}, f.port)
	wantError(t, err, `it sent "ERROR\r\n`)
}

func TestCancelledSetSendsNothing(t *testing.T) {
	t.Parallel()
	b, d := emulate(t, emulator.BoardOptions{Driver: "opensourceris", TCP: true})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := d.Set(ctx, numbered(256, 0)); !errors.Is(err, context.Canceled) || b.Updates() != 0 {
		t.Errorf("error %v, %d updates", err, b.Updates())
	}
	check(t, d.Set(t.Context(), numbered(256, 0)))
}

func TestPortsThatDoNotOpen(t *testing.T) {
	t.Parallel()
	b, _ := emulate(t, emulator.BoardOptions{Driver: "opensourceris"})
	file := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(file, nil, 0o600))
	causes := map[string]string{b.Port: "is busy: close", file + "-missing": "does not exist: check the cable", file: "not a serial port"}
	if os.Geteuid() != 0 { // root is forbidden nothing
		check(t, os.WriteFile(file+"-forbidden", nil, 0))
		causes[file+"-forbidden"] = "dialout"
	}
	for port, cause := range causes {
		_, err := tryOpen(t, "opensourceris", board.Options{}, port)
		wantError(t, err, cause)
	}
}

func TestClosingTwiceLeavesOtherFilesOpen(t *testing.T) {
	_, d := emulate(t, emulator.BoardOptions{Driver: "opensourceris"})
	check(t, d.Close())
	var others []*os.File // they take the descriptors that have come free
	for range 8 {
		f, err := os.Open(os.DevNull)
		check(t, err)
		others = append(others, f)
	}
	check(t, d.Close())
	for _, f := range others {
		check(t, f.Close())
	}
}
