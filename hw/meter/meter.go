// Package meter reads one number for each pattern: from an instrument that speaks SCPI over TCP,
// or from the user's own command. To add another kind, implement [Meter] and call [Register].
package meter

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"
)

// Meter is an open instrument. It is used by one goroutine at a time.
type Meter interface {
	// Read measures anew: nothing from before the call may enter the reading.
	Read(ctx context.Context) (Reading, error)
	Close() error
}

// DefaultTimeout is how long a reading may take unless the options say otherwise.
const DefaultTimeout = 5 * time.Second

// Options say how to ask for a reading.
type Options struct {
	Query   string        // sent as one line for each reading
	Setup   []string      // lines sent once, first; the reply to one with a "?" is awaited and dropped
	Timeout time.Duration // for each reply
	Stderr  io.Writer     // receives what a user's command writes there; may be nil
}

// Scheme is a kind of meter. Its functions get the address without "name:" or "name://".
type Scheme struct {
	Check func(address string, o Options) error // finds bad input and opens nothing; may be nil
	Open  func(ctx context.Context, address string, o Options) (Meter, error)
}

var schemes = map[string]Scheme{
	"scpi": {checkSCPI, openSCPI},
	"cmd":  {checkCommand, openCommand},
	"pipe": {checkPipe, openPipe},
}

// Register adds a scheme, from an init function.
func Register(name string, s Scheme) {
	if _, taken := schemes[name]; taken {
		panic("meter: scheme " + name + " is registered twice")
	}
	schemes[name] = s
}

// Check reports bad input, and opens nothing.
func Check(url string, o Options) error {
	_, _, err := lookup(url, o)
	return err
}

// Open opens the meter at an address such as scpi://192.0.2.7:5025 or "cmd:python3 read.py".
func Open(ctx context.Context, url string, o Options) (Meter, error) {
	scheme, address, err := lookup(url, o)
	if err != nil {
		return nil, err
	}
	o.Timeout = cmp.Or(o.Timeout, DefaultTimeout)
	return scheme.Open(ctx, address, o)
}

func lookup(url string, o Options) (scheme Scheme, address string, err error) {
	name, address, _ := strings.Cut(url, ":")
	address = strings.TrimPrefix(address, "//")
	scheme, known := schemes[strings.ToLower(name)]
	switch {
	case !known:
		err = fmt.Errorf("meter %.60q must start with one of %s:, as in scpi://HOST:5025", url, strings.Join(slices.Sorted(maps.Keys(schemes)), ":, "))
	case o.Timeout < 0:
		err = errors.New("the meter's timeout cannot be negative")
	case strings.ContainsAny(o.Query+strings.Join(o.Setup, ""), "\r\n"):
		err = errors.New("a query or set-up command must be one line; join SCPI commands with ;")
	case scheme.Check != nil:
		err = scheme.Check(address, o)
	}
	return scheme, address, err
}
