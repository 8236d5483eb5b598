package board

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"go.bug.st/serial"

	"github.com/risflow/risflow/hw"
)

var openSourceRISLayout = hw.Layout{Rows: 16, Columns: 16, Bits: 1, PitchAcross: 0.020, PitchDown: 0.013}

// The wait for a reply follows the board's pace, so that a lost command costs little and a slow
// link is not talked over. The first wait is the longest, which outlasts a restart.
const (
	leastPatience = 300 * time.Millisecond
	mostPatience  = 1400 * time.Millisecond
)

const openSourceRISAdvice = "check that it is an OpenSourceRIS board, that it has power, and that no other program reads the port"

func openSourceRISModel(o Options) (Model, error) {
	if o.File != "" {
		return Model{}, errTakesNoFile
	}
	return Model{Layout: openSourceRISLayout, FrequencyHz: 5.5e9, Cell: hw.OpenSourceRISCell, Open: openOpenSourceRIS}, nil
}

// openSourceRIS drives the board of TH Köln (github.com/mheinri/OpenSourceRIS), firmware 1.0 and 1.1.
// The board answers bad input with silence, and its "#OK" does not say which command it is for.
type openSourceRIS struct {
	*wire
	inStep   bool // every command so far has had its reply
	patience time.Duration
}

// timeouts returns the wait of each try.
func (d *openSourceRIS) timeouts() (waits []time.Duration) {
	for wait, total := d.patience, d.patience; total <= giveUpAfter; total += wait {
		if waits = append(waits, wait); len(waits)%3 == 0 {
			wait *= 2
		}
	}
	return waits
}

func openOpenSourceRIS(ctx context.Context, port string) (Driver, error) {
	w, err := openSerial(ctx, port, serial.Mode{BaudRate: int(hw.OpenSourceRISLink().Baud)})
	if err != nil {
		return nil, err
	}
	// Opening does not restart the board, so there is no banner. Every firmware knows ?Pattern.
	d := &openSourceRIS{wire: w, patience: mostPatience}
	if _, err := d.Get(ctx); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// ask sends a command and returns the first reply line that wanted accepts.
func (d *openSourceRIS) ask(command string, timeout time.Duration, wanted func(line string) bool) (reply string, err error) {
	if !d.inStep {
		// A lone LF ends a half-sent line. If that completes a command, let its reply pass.
		if err := d.send([]byte("\n"), 0); err != nil {
			return "", err
		}
		if err := d.drain(quietTime); err != nil {
			return "", err
		}
	}
	if err := d.send([]byte(command+"\n"), 0); err != nil {
		return "", err
	}
	sent := time.Now()
	err = d.await(timeout, func(received []byte) bool {
		reply = findReply(received, wanted)
		return reply != ""
	})
	if d.inStep = err == nil; d.inStep {
		d.patience = min(max(4*time.Since(sent), leastPatience), mostPatience)
	}
	return reply, err
}

// findReply returns the first whole line that wanted accepts, from its # on and in upper case.
func findReply(received []byte, wanted func(line string) bool) string {
	for line := range bytes.Lines(received) {
		if start := bytes.LastIndexByte(line, '#'); start >= 0 && line[len(line)-1] == '\n' {
			if reply := strings.ToUpper(strings.TrimSpace(string(line[start:]))); wanted(reply) {
				return reply
			}
		}
	}
	return ""
}

func is(reply string) func(string) bool { return func(line string) bool { return line == reply } }

func (d *openSourceRIS) askPattern(timeout time.Duration) (p hw.Pattern, err error) {
	_, err = d.ask("?Pattern", timeout, func(line string) bool {
		p, _ = openSourceRISLayout.ParseHex(line[1:])
		return p != nil
	})
	return p, err
}

func (d *openSourceRIS) Set(ctx context.Context, p hw.Pattern) error {
	if err := openSourceRISLayout.Fits(p); err != nil {
		return err
	}
	return d.retry(ctx, d.timeouts(), openSourceRISAdvice, func(timeout time.Duration) error {
		if !d.inStep {
			// A late #OK would pass for the next command's. Replies keep their order, so once the
			// pattern is read back none is left; and if only the #OK was lost, the work is done.
			if held, err := d.askPattern(timeout); err != nil || slices.Equal(held, p) {
				return err
			}
		}
		_, err := d.ask("!"+openSourceRISLayout.Hex(p), timeout, is("#OK"))
		return err
	})
}

func (d *openSourceRIS) Get(ctx context.Context) (p hw.Pattern, err error) {
	err = d.retry(ctx, d.timeouts(), openSourceRISAdvice, func(timeout time.Duration) error {
		p, err = d.askPattern(timeout)
		return err
	})
	return p, err
}

// serialNumber returns "" for firmware 1.0, which has no such query.
func (d *openSourceRIS) serialNumber(ctx context.Context) (string, error) {
	const prefix = "#SERNO:"
	var reply string
	err := d.retry(ctx, d.timeouts()[:3], openSourceRISAdvice, func(timeout time.Duration) (err error) {
		reply, err = d.ask("?SerialNo", timeout, func(line string) bool { return strings.HasPrefix(line, prefix) })
		return err
	})
	if errors.Is(err, errSilent) {
		_, err = d.Get(ctx) // old firmware, unless the board has gone
	}
	return strings.TrimSpace(strings.TrimPrefix(reply, prefix)), err
}

func (d *openSourceRIS) Describe(ctx context.Context) ([]Fact, error) {
	var supply string
	err := d.retry(ctx, d.timeouts(), openSourceRISAdvice, func(timeout time.Duration) (err error) {
		supply, err = d.ask("?Vext", timeout, func(line string) bool { return strings.HasSuffix(line, " V") })
		return err
	})
	if err != nil {
		return nil, err
	}
	number, err := d.serialNumber(ctx)
	if err != nil {
		return nil, err
	}
	if number == "" {
		return []Fact{{"firmware", "1.0 (no reply to ?SerialNo)"}, {"supply", supply[1:]}}, nil
	}
	return []Fact{{"firmware", "1.1 or later"}, {"supply", supply[1:]}, {"serial number", number}}, nil
}

func (d *openSourceRIS) Reset(ctx context.Context) error {
	number, err := d.serialNumber(ctx)
	if err != nil {
		return err
	}
	if number == "" { // firmware 1.0 cannot restart
		return d.Set(ctx, make(hw.Pattern, openSourceRISLayout.Elements()))
	}
	const restart = 1500 * time.Millisecond // the banner comes after 530 ms
	return d.retry(ctx, evenTimeouts(restart), openSourceRISAdvice, func(timeout time.Duration) error {
		_, err := d.ask("!Reset", timeout, is("#READY!"))
		return err
	})
}
