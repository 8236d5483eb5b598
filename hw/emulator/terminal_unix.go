//go:build unix

package emulator

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

const hasTerminals = true

// onTerminal serves on a new pseudo-terminal, and returns the name of its far end.
func (s *server) onTerminal(serve handler) (string, error) {
	master, far, err := pty.Open()
	if err != nil {
		return "", err
	}
	// The far end stays open here, so that hosts can come and go as they do on a real port.
	s.closeWhenDone(s.ctx, far)
	if _, err := term.MakeRaw(int(far.Fd())); err != nil { // or it would echo the board's replies
		return "", errors.Join(err, master.Close())
	}
	fd := int(master.Fd())
	if err := unix.SetNonblock(fd, true); err != nil {
		return "", errors.Join(err, master.Close())
	}
	s.running.Go(func() {
		defer master.Close()
		serve(s.ctx, terminal{s.ctx, fd})
	})
	return far.Name(), nil
}

// terminal is a master whose reads end with the context. Closing one does not end a read on every system.
type terminal struct {
	ctx context.Context
	fd  int
}

func (t terminal) Read(p []byte) (int, error) {
	const pollMilliseconds = 20
	for t.ctx.Err() == nil {
		switch n, err := unix.Read(t.fd, p); {
		case n > 0:
			return n, nil
		case err == nil:
			return 0, io.EOF
		case !errors.Is(err, unix.EAGAIN) && !errors.Is(err, unix.EINTR):
			return 0, err
		}
		_, _ = unix.Poll([]unix.PollFd{{Fd: int32(t.fd), Events: unix.POLLIN}}, pollMilliseconds) // the next read reports any fault
	}
	return 0, os.ErrClosed
}

// Write drops what a host that never reads has no room for, as a UART does.
func (t terminal) Write(p []byte) (int, error) {
	n, err := unix.Write(t.fd, p)
	return max(n, 0), err
}
