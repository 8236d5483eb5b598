// Package zeromq carries a stream of bytes to or from one of GNU Radio's ZeroMQ stream blocks.
//
// The library does the handshake, on a connection of ours: its own sockets have no deadline for
// receiving, and allocate whatever length a peer announces.
package zeromq

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// ErrLost is the cause when a peer does nothing for the whole timeout, or its connection breaks.
var ErrLost = errors.New("lost the ZeroMQ peer")

// Endpoint says how to reach a peer.
type Endpoint struct {
	Address string // tcp://HOST:PORT or ipc://PATH
	Pattern string // push-pull, pub-sub or req-rep
	Bind    bool
	Timeout time.Duration // for every wait
	Item    int           // bytes in a sample; a message holds whole ones
}

// socketTypes has the sending and the receiving end of each pattern.
var socketTypes = map[string][2]zmq4.SocketType{
	"push-pull": {zmq4.Push, zmq4.Pull}, "pub-sub": {zmq4.Pub, zmq4.Sub}, "req-rep": {zmq4.Rep, zmq4.Req},
}

// IsAddress tells an address from a path.
func IsAddress(text string) bool { return strings.Contains(text, "://") }

// Check reports a malformed address.
func (e Endpoint) Check() error {
	_, _, err := e.network()
	return err
}

func (e Endpoint) network() (network, address string, err error) {
	scheme, rest, _ := strings.Cut(e.Address, "://")
	if strings.EqualFold(scheme, "ipc") && rest != "" {
		return "unix", rest, nil
	}
	host, port, err := net.SplitHostPort(rest)
	number, _ := strconv.Atoi(port)
	switch {
	case !strings.EqualFold(scheme, "tcp") || err != nil || host == "" || number < 1 || number > 65535:
		return "", "", fmt.Errorf("%q is no ZeroMQ address: write tcp://HOST:PORT or ipc://PATH", e.Address)
	case host == "*" && !e.Bind:
		return "", "", fmt.Errorf("%s is an address to bind: name the host to connect to", e.Address)
	case host == "*":
		host = ""
	}
	return "tcp", net.JoinHostPort(host, port), nil
}

// Conn is a stream to one peer, in one direction.
type Conn struct {
	Endpoint
	conn    net.Conn
	kind    zmq4.SocketType
	unwatch func() bool
	left    uint64 // bytes of the current message part that are unread
	more    bool   // another part of the current message follows
	scratch [9]byte
}

// Open waits for the peer. Cancelling ctx ends every wait, then and later.
func (e Endpoint) Open(ctx context.Context, send bool) (*Conn, error) {
	c := &Conn{Endpoint: e, kind: socketTypes[e.Pattern][1]}
	if send {
		c.kind = socketTypes[e.Pattern][0]
	}
	var err error
	if c.conn, err = e.meet(ctx); err != nil {
		return nil, err
	}
	c.unwatch = context.AfterFunc(ctx, func() { c.conn.Close() })
	c.wait()
	if _, err = zmq4.Open(c.conn, null.Security(), c.kind, nil, e.Bind, nil); err != nil {
		err = fmt.Errorf("the peer at %s is not the other end of a ZeroMQ %s pair: %w", e.Address, e.Pattern, err)
	} else if c.kind == zmq4.Sub {
		err = c.send(0, []byte{1}) // subscribes to everything
	} else if c.kind == zmq4.Pub {
		_, err = c.receiveShort() // what is sent before the subscription would be lost
	}
	if err != nil {
		c.unwatch()
		c.conn.Close()
		return nil, err
	}
	return c, nil
}

func (e Endpoint) meet(ctx context.Context) (net.Conn, error) {
	network, address, err := e.network()
	if err != nil {
		return nil, err
	}
	waiting, cancel := context.WithTimeout(ctx, e.Timeout)
	defer cancel()
	var conn net.Conn
	if e.Bind {
		var listener net.Listener
		if listener, err = net.Listen(network, address); err != nil {
			return nil, fmt.Errorf("cannot bind %s: %w", e.Address, err)
		}
		defer listener.Close()
		defer context.AfterFunc(waiting, func() { listener.Close() })()
		if conn, err = listener.Accept(); waiting.Err() != nil {
			err = errors.New("nothing connected")
		}
	} else {
		conn, err = dial(waiting, network, address)
	}
	if conn != nil {
		return conn, nil
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, fmt.Errorf("no ZeroMQ peer at %s within %v: %w", e.Address, e.Timeout, err)
}

// dial keeps trying, since either end may start first.
func dial(ctx context.Context, network, address string) (net.Conn, error) {
	const pause = 50 * time.Millisecond
	for {
		conn, err := new(net.Dialer).DialContext(ctx, network, address)
		if err == nil {
			return conn, nil
		}
		select {
		case <-ctx.Done():
			return nil, err
		case <-time.After(pause):
		}
	}
}

// The flags of a ZMTP 3 frame.
const (
	flagMore    = 1
	flagLong    = 2
	flagCommand = 4
)

// requestItems is how many samples a REQ socket asks for at once.
const requestItems = 1 << 15

// Read gives the bytes of the messages as they come.
func (c *Conn) Read(data []byte) (int, error) {
	c.wait()
	for c.left == 0 {
		if c.kind == zmq4.Req && !c.more {
			if err := c.sendEnveloped(binary.LittleEndian.AppendUint32(nil, requestItems)); err != nil {
				return 0, err
			}
		}
		first := !c.more
		if err := c.nextPart(); err != nil {
			return 0, err
		}
		if c.kind == zmq4.Sub && first && c.more { // the publisher's key
			if err := c.skip(); err != nil {
				return 0, err
			}
		}
		if c.left%uint64(c.Item) != 0 {
			return 0, fmt.Errorf("a message of %d bytes from %s does not hold whole samples of %d bytes: check the block's type, and turn Pass Tags off",
				c.left, c.Address, c.Item)
		}
	}
	n, err := c.conn.Read(data[:min(uint64(len(data)), c.left)])
	c.left -= uint64(n)
	return n, c.explain(err)
}

// Write sends whole samples, as fast as the peer takes them.
func (c *Conn) Write(data []byte) (sent int, err error) {
	const messageItems = 1 << 13
	for sent < len(data) && err == nil {
		c.wait()
		part := data[sent:min(len(data), sent+messageItems*c.Item)]
		if c.kind == zmq4.Rep {
			var request []byte
			if request, err = c.receiveShort(); len(request) >= 4 {
				part = part[:min(uint64(len(part)), uint64(c.Item)*uint64(max(1, binary.LittleEndian.Uint32(request))))]
			}
			if err == nil {
				err = c.sendEnveloped(part)
			}
		} else {
			err = c.send(0, part)
		}
		if err == nil {
			sent += len(part)
		}
	}
	return sent, err
}

// Flush ends the sending side and waits until the peer has read to the end, since closing with
// unread data in either direction would reset the connection and lose samples.
func (c *Conn) Flush() error {
	c.wait()
	if err := c.conn.(interface{ CloseWrite() error }).CloseWrite(); err != nil {
		return err
	}
	_, err := io.Copy(io.Discard, c.conn)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return c.explain(err)
	}
	return nil
}

// Close ends the connection at once.
func (c *Conn) Close() error {
	if c.unwatch() {
		return c.conn.Close()
	}
	return nil
}

// wait starts the timeout anew. It fails only on a closed connection, which the next call reports.
func (c *Conn) wait() { _ = c.conn.SetDeadline(time.Now().Add(c.Timeout)) }

func (c *Conn) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("%w at %s, which was silent for %v", ErrLost, c.Address, c.Timeout)
	}
	return fmt.Errorf("%w at %s, which closed the connection", ErrLost, c.Address)
}

// nextPart reads up to the body of the next part of a message, passing over commands.
func (c *Conn) nextPart() error {
	for {
		head := c.scratch[:]
		if _, err := io.ReadFull(c.conn, head[:2]); err != nil {
			return c.explain(err)
		}
		c.left = uint64(head[1])
		if head[0]&flagLong != 0 {
			if _, err := io.ReadFull(c.conn, head[2:]); err != nil {
				return c.explain(err)
			}
			c.left = binary.BigEndian.Uint64(head[1:])
		}
		if head[0]&flagCommand == 0 {
			c.more = head[0]&flagMore != 0
			return nil
		}
		if err := c.skip(); err != nil {
			return err
		}
	}
}

func (c *Conn) skip() error {
	_, err := io.CopyN(io.Discard, c.conn, int64(min(c.left, math.MaxInt64)))
	c.left = 0
	return c.explain(err)
}

// receiveShort reads a request or a subscription, and returns the start of its last part.
func (c *Conn) receiveShort() (start []byte, err error) {
	for more := true; more && err == nil; more = c.more {
		if err := c.nextPart(); err != nil {
			return nil, err
		}
		start = c.scratch[:min(c.left, 4)]
		c.left -= uint64(len(start))
		if _, err := io.ReadFull(c.conn, start); err != nil {
			return nil, c.explain(err)
		}
		err = c.skip()
	}
	return start, err
}

// sendEnveloped sends a request or a reply, which start with an empty part.
func (c *Conn) sendEnveloped(body []byte) error {
	if err := c.send(flagMore, nil); err != nil {
		return err
	}
	return c.send(0, body)
}

func (c *Conn) send(flags byte, body []byte) error {
	head := binary.BigEndian.AppendUint64(append(c.scratch[:0], flags|flagLong), uint64(len(body)))
	_, err := c.conn.Write(head)
	if err == nil && len(body) > 0 {
		_, err = c.conn.Write(body)
	}
	return c.explain(err)
}
