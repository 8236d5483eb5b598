package board

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"time"
)

const (
	connectTimeout = 3 * time.Second
	writeTimeout   = 2 * time.Second
	closeTimeout   = time.Second
	// giveUpAfter is how long the tries at one command go on.
	giveUpAfter = 4500 * time.Millisecond
	// quietTime outlasts a reply under way, with a USB bridge's 16 ms latency timer on top.
	quietTime = 40 * time.Millisecond
	// maxReceived bounds what is kept of a board that babbles.
	maxReceived = 64 << 10
)

// errSilent is a reply that did not come in time. The wire still works, so a retry may help.
var errSilent = errors.New("no reply")

// port is a serial port or a socket. A read that times out returns 0 and no error.
type port interface {
	io.ReadWriteCloser
	SetReadTimeout(time.Duration) error
}

// wire adds deadlines to a port.
type wire struct {
	name     string
	port     port
	received []byte // since the last send
	broken   error
}

func (w *wire) fail(err error) error {
	w.broken = fmt.Errorf("lost the board on %s (%w): check that it is plugged in and powered", w.name, err)
	return w.broken
}

// send drops what has arrived so far, which cannot answer this message, and writes it. wireTime is
// how long the message takes at the wire's speed.
func (w *wire) send(message []byte, wireTime time.Duration) error {
	if err := w.drain(0); err != nil {
		return err
	}
	w.received = w.received[:0]
	// The serial library's Write has no deadline, and Close may not release it.
	done := make(chan error, 1)
	go func() {
		var err error
		for n := 0; len(message) > 0 && err == nil; message = message[max(n, 0):] {
			n, err = w.port.Write(message)
		}
		done <- err
	}()
	select {
	case err := <-done:
		if err != nil {
			return w.fail(err)
		}
		return nil
	case <-time.After(writeTimeout + wireTime):
		return w.fail(errors.New("it takes no more data"))
	}
}

// read adds what arrives within the timeout to received, and reports whether anything did.
func (w *wire) read(timeout time.Duration) (bool, error) {
	if w.broken != nil {
		return false, w.broken
	}
	if err := w.port.SetReadTimeout(timeout); err != nil {
		return false, w.fail(err)
	}
	var chunk [1024]byte
	n, err := w.port.Read(chunk[:])
	if err != nil {
		return false, w.fail(err)
	}
	if len(w.received) > maxReceived {
		w.received = w.received[:0]
	}
	w.received = append(w.received, chunk[:n]...)
	return n > 0, nil
}

// await reads until complete accepts what has arrived since the last send. It takes no context: a
// command that is abandoned before its reply can take the next one with it.
func (w *wire) await(timeout time.Duration, complete func(received []byte) bool) error {
	for deadline := time.Now().Add(timeout); !complete(w.received); {
		left := time.Until(deadline)
		if left <= 0 {
			return errSilent
		}
		if _, err := w.read(left); err != nil {
			return err
		}
	}
	return nil
}

// drain reads until nothing has arrived for a while, or gives up on a board that never stops.
func (w *wire) drain(quiet time.Duration) error {
	for deadline := time.Now().Add(quiet + 5*quietTime); time.Now().Before(deadline); {
		if got, err := w.read(quiet); !got {
			return err
		}
	}
	return nil
}

// evenTimeouts returns as many equal waits as fit before giving up, from three to eight.
func evenTimeouts(timeout time.Duration) []time.Duration {
	return slices.Repeat([]time.Duration{timeout}, min(max(int(giveUpAfter/timeout), 3), 8))
}

// retry calls attempt with each timeout in turn, for as long as it gets no reply.
func (w *wire) retry(ctx context.Context, timeouts []time.Duration, advice string, attempt func(time.Duration) error) error {
	heard := "nothing"
	for _, timeout := range timeouts {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := attempt(timeout); !errors.Is(err, errSilent) {
			return err
		}
		if len(w.received) > 0 {
			heard = fmt.Sprintf("%.60q", w.received)
		}
	}
	return fmt.Errorf("%w from the board on %s after %d tries (it sent %s): %s", errSilent, w.name, len(timeouts), heard, advice)
}

// Close releases the port. A driver gets it by embedding.
func (w *wire) Close() error {
	done := make(chan error, 1)
	go func() { done <- w.port.Close() }()
	select {
	case err := <-done:
		return err
	case <-time.After(closeTimeout):
		return fmt.Errorf("%s did not close: it still holds unsent data", w.name)
	}
}

// socket is a TCP connection as a port.
type socket struct{ net.Conn }

func dial(ctx context.Context, address string) (*wire, error) {
	conn, err := (&net.Dialer{Timeout: connectTimeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot reach the board at %s (%w): check the address, the network, and that its server runs", address, err)
	}
	return &wire{name: address, port: socket{conn}}, nil
}

func (s socket) SetReadTimeout(timeout time.Duration) error {
	// A deadline that has passed would fail without a look at what has arrived.
	return s.SetReadDeadline(time.Now().Add(max(timeout, 100*time.Microsecond)))
}

func (s socket) Read(p []byte) (int, error) {
	n, err := s.Conn.Read(p)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return n, nil
	}
	return n, err
}
