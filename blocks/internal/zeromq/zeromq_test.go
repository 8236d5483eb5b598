package zeromq

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

func loopback(t *testing.T, pattern string) Endpoint {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return Endpoint{Address: "tcp://" + listener.Addr().String(), Pattern: pattern, Timeout: time.Minute, Item: 8}
}

// connect opens both ends, of which the sender binds.
func connect(t *testing.T, ctx context.Context, e Endpoint) (sender, receiver *Conn) {
	opened := make(chan error)
	go func(e Endpoint) {
		var err error
		e.Bind = true
		sender, err = e.Open(t.Context(), true)
		opened <- err
	}(e)
	receiver, err := e.Open(ctx, false)
	if err = errors.Join(err, <-opened); err != nil {
		t.Fatal(err)
	}
	return sender, receiver
}

func TestEveryByteArrives(t *testing.T) {
	sent := bytes.Repeat([]byte("0123456789abcdefghijklmn"), 100_000)
	for pattern := range socketTypes {
		sender, receiver := connect(t, t.Context(), loopback(t, pattern))
		done := make(chan error)
		go func() {
			_, err := sender.Write(sent)
			done <- errors.Join(err, sender.Flush(), sender.Close())
		}()
		got, err := io.ReadAll(receiver)
		receiver.Close()
		if sendErr := <-done; !bytes.Equal(got, sent) || !errors.Is(err, ErrLost) || sendErr != nil {
			t.Errorf("%s: %d of %d bytes; receiving: %v; sending: %v", pattern, len(got), len(sent), err, sendErr)
		}
	}
}

func TestEveryWaitEnds(t *testing.T) {
	const short = 50 * time.Millisecond
	for _, bind := range []bool{false, true} {
		e := loopback(t, "push-pull")
		e.Timeout, e.Bind = short, bind
		if _, err := e.Open(t.Context(), bind); err == nil || !strings.Contains(err.Error(), "no ZeroMQ peer") {
			t.Errorf("with no peer: %v", err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	sender, receiver := connect(t, ctx, loopback(t, "push-pull"))
	sender.Timeout, receiver.Timeout = short, short
	if _, err := receiver.Read(make([]byte, 8)); !errors.Is(err, ErrLost) || !strings.Contains(err.Error(), "silent for 50ms") {
		t.Errorf("from a silent peer: %v", err)
	}
	if _, err := sender.Write(make([]byte, 1<<27)); !errors.Is(err, ErrLost) {
		t.Errorf("to a peer that does not read: %v", err)
	}
	receiver.Timeout = time.Hour
	cancel()
	if _, err := io.Copy(io.Discard, receiver); err == nil {
		t.Error("reading went on after the cancellation")
	}
}

func TestAddresses(t *testing.T) {
	for address, valid := range map[string]bool{
		"tcp://localhost:5555": true, "tcp://[::1]:1": true, "ipc://radio": true,
		"tcp://*:5555": false, "tcp://host": false, "tcp://:5": false, "tcp://host:70000": false, "udp://host:5": false, "ipc://": false,
	} {
		if err := (Endpoint{Address: address}).Check(); (err == nil) != valid {
			t.Errorf("%s: %v", address, err)
		}
	}
}

// replay is a connection that gives stored bytes.
type replay struct {
	net.Conn
	io.Reader
}

func (r replay) Read(data []byte) (int, error) { return r.Reader.Read(data) }
func (replay) SetDeadline(time.Time) error     { return nil }

func subscriber(wire string) *Conn {
	return &Conn{Endpoint: Endpoint{Item: 2}, kind: zmq4.Sub, conn: replay{Reader: strings.NewReader(wire)}}
}

const keyedMessages = "\x01\x03key\x00\x02ab" + "\x04\x05\x04PING" + "\x00\x00" + "\x02\x00\x00\x00\x00\x00\x00\x00\x02cd"

func TestFraming(t *testing.T) {
	if got, _ := io.ReadAll(subscriber(keyedMessages)); string(got) != "abcd" {
		t.Errorf("got %q", got)
	}
	if _, err := io.ReadAll(subscriber("\x00\x03abc")); err == nil || !strings.Contains(err.Error(), "Pass Tags") {
		t.Errorf("half a sample: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(keyedMessages)
	f.Add("\x06\xff\xff\xff\xff\xff\xff\xff\xfe")
	f.Fuzz(func(t *testing.T, wire string) {
		if got, err := io.ReadAll(subscriber(wire)); len(got) > len(wire) || err == nil {
			t.Errorf("%d bytes from %d, and no end: %v", len(got), len(wire), err)
		}
	})
}
