// Package emulator stands in for a lab: boards that speak their real protocols on a
// pseudo-terminal or on loopback TCP, with their silences, timing and faults, and an SCPI
// instrument that computes each reading from the pattern that the boards hold.
package emulator

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
)

// BoardOptions describe an emulated board.
type BoardOptions struct {
	Driver   string        // opensourceris, openris or generic
	Options  board.Options // as its driver gets them
	Firmware string        // opensourceris: "1.1" (the default) or "1.0"
	Instant  bool          // skip the wire's time
	TCP      bool          // serve a serial board on loopback TCP, as is always done on Windows
	Faults   Faults
	Seed     uint64
}

// Board is a running emulated board, or a chain of OpenRIS tiles.
type Board struct {
	Port string // what its driver opens

	options BoardOptions
	server  *server
	random  *rand.Rand // used by one connection at a time

	mu      sync.Mutex
	pattern hw.Pattern
	updates int
}

// firmware serves one connection, until it or the context ends.
type firmware func(ctx context.Context, b *Board, conn io.ReadWriter)

func (o BoardOptions) firmware() (firmware, error) {
	driver := strings.ToLower(o.Driver)
	if o.Firmware != "" && (driver != "opensourceris" || (o.Firmware != "1.0" && o.Firmware != "1.1")) {
		return nil, fmt.Errorf("no firmware %.20q: only opensourceris has a choice, of 1.0 or 1.1", o.Firmware)
	}
	switch driver {
	case "opensourceris":
		return serveOpenSourceRIS, nil
	case "openris":
		return serveOpenRIS, nil
	case "generic":
		protocol, err := board.ParseProtocol(o.Options.File)
		return genericFirmware(protocol).serve, err
	}
	return nil, fmt.Errorf("the driver %.40q has no emulator: give its port", o.Driver)
}

// Check reports bad options, and starts nothing.
func (o BoardOptions) Check() error {
	_, err := o.firmware()
	return err
}

// StartBoard starts a board with every element in state 0.
func StartBoard(o BoardOptions) (*Board, error) {
	model, err := board.Lookup(o.Driver, o.Options)
	if err != nil {
		return nil, err
	}
	serve, err := o.firmware()
	if err != nil {
		return nil, err
	}
	elements := model.Layout.Elements()
	if model.SharedPort {
		elements *= max(o.Options.Boards, 1)
	}
	b := &Board{options: o, server: newServer(), random: rand.New(rand.NewPCG(o.Seed, faultStream)), pattern: make(hw.Pattern, elements)}
	handle := func(ctx context.Context, conn io.ReadWriter) { serve(ctx, b, conn) }
	switch {
	case model.SharedPort:
		b.Port, err = b.server.onLoopback(handle, oneAtATime)
	case o.TCP || !hasTerminals:
		b.Port, err = b.server.onLoopback(handle, oneAtATime)
		b.Port = "tcp://" + b.Port
	default:
		b.Port, err = b.server.onTerminal(handle)
	}
	if err != nil {
		b.Close()
		return nil, fmt.Errorf("cannot start the emulated board: %w", err)
	}
	return b, nil
}

// Pattern returns the pattern that the board holds.
func (b *Board) Pattern() hw.Pattern {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.pattern)
}

// Updates returns how many patterns the board has taken.
func (b *Board) Updates() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.updates
}

// Close stops the board, as if it were unplugged.
func (b *Board) Close() { b.server.close() }

// latch puts states on the elements from the first one given, perhaps with a bit damaged.
func (b *Board) latch(first int, states hw.Pattern) {
	b.mu.Lock()
	defer b.mu.Unlock()
	copy(b.pattern[first:], states)
	if b.chance(b.options.Faults.Corrupt) {
		b.pattern[first+b.random.IntN(len(states))] ^= 1
	}
	b.updates++
}

func (b *Board) chance(p float64) bool { return p > 0 && b.random.Float64() < p }

// hears reports whether the command that has just arrived reaches the firmware.
func (b *Board) hears() bool {
	f, updates := b.options.Faults, b.Updates()
	if f.UnplugAfter.reached(updates) {
		b.server.stop()
		return false
	}
	return !f.SilentAfter.reached(updates) && !b.chance(f.Lose)
}

// reply sends an answer, unless a fault takes it.
func (b *Board) reply(conn io.Writer, answer string) {
	if !b.chance(b.options.Faults.LoseReply) {
		_, _ = io.WriteString(conn, answer) // a host that has gone ends the connection at its next read
	}
}

// delay returns how long an exchange takes that is on the wire for wireTime.
func (b *Board) delay(wireTime time.Duration) time.Duration {
	if b.options.Instant {
		wireTime = 0
	}
	return wireTime + b.options.Faults.Latency
}

func (b *Board) firmwareVersion() string { return cmp.Or(b.options.Firmware, "1.1") }

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
