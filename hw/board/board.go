// Package board drives RIS boards: OpenSourceRIS and home-built ones over a serial port, and
// OpenRIS over TCP. To add another, implement [Driver] and call [Register].
//
// Every wait has a deadline. A driver is used by one goroutine at a time.
package board

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/risflow/risflow/hw"
)

// Driver is an open board.
type Driver interface {
	// Set returns nil only when the board has confirmed the pattern or, if its protocol has no
	// reply, when the pattern has had time to cross the wire.
	Set(ctx context.Context, p hw.Pattern) error
	Close() error
}

// Getter is a driver that can read the pattern back.
type Getter interface {
	Get(ctx context.Context) (hw.Pattern, error)
}

// Describer is a driver that can ask the board about itself.
type Describer interface {
	Describe(ctx context.Context) ([]Fact, error)
}

// Resetter is a driver that can restart the board, which leaves every element in state 0.
type Resetter interface {
	Reset(ctx context.Context) error
}

// Fact is one thing known of a board.
type Fact struct{ Name, Value string }

// ErrNoReadBack is the error of Get on a board that cannot tell its pattern.
var ErrNoReadBack = errors.New("this board's protocol cannot read the pattern back")

// Options are what the user says about a board, apart from its port.
type Options struct {
	File          string // the text of the driver file, if any
	Boards        int    // how many boards make the surface
	FirstTile     int    // openris: the number of the first tile; 0 means 1
	Polarisations string // openris: "together" (the default) or "separate"
}

// Model is what is known of a kind of board before one is opened.
type Model struct {
	Layout      hw.Layout // of one board, in the order that Set takes
	FrequencyHz float64   // the usual carrier
	// Cell returns what an element reflects. Nil stands for lossless, evenly spaced phases.
	Cell func(frequencyHz float64) (hw.Cell, error)
	// NoReply says that the protocol confirms nothing.
	NoReply bool
	// SharedPort says that one port leads to all the boards. Set then takes their patterns end to end.
	SharedPort bool
	Open       func(ctx context.Context, port string) (Driver, error)
}

var models = map[string]func(Options) (Model, error){
	"opensourceris": openSourceRISModel,
	"openris":       openRISModel,
	"generic":       genericModel,
}

// Register adds a driver, from an init function. describe checks the options and opens nothing.
func Register(name string, describe func(Options) (Model, error)) {
	if name = strings.ToLower(name); models[name] != nil {
		panic("board: driver " + name + " is registered twice")
	}
	models[name] = describe
}

// Names returns the drivers' names.
func Names() []string { return slices.Sorted(maps.Keys(models)) }

// Lookup returns a driver's model.
func Lookup(name string, o Options) (Model, error) {
	describe := models[strings.ToLower(name)]
	if describe == nil {
		return Model{}, fmt.Errorf("unknown driver %.40q: use one of %s", name, strings.Join(Names(), ", "))
	}
	o.Boards = max(o.Boards, 1)
	return describe(o)
}

// SetAndVerify sets a pattern and, where the board can tell, reads it back: with no checksum on
// the wire, a board confirms a damaged pattern too. It reports whether the pattern was read back.
func SetAndVerify(ctx context.Context, d Driver, p hw.Pattern) (verified bool, err error) {
	const attempts = 3
	getter, canGet := d.(Getter)
	for range attempts {
		if err := d.Set(ctx, p); err != nil || !canGet {
			return false, err
		}
		held, err := getter.Get(ctx)
		if errors.Is(err, ErrNoReadBack) {
			return false, nil
		}
		if err != nil || slices.Equal(held, p) {
			return err == nil, err
		}
	}
	return false, fmt.Errorf("the board confirmed the pattern %d times, yet holds another: check the cable", attempts)
}
