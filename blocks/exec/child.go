package exec

import (
	"bufio"
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/rs/zerolog"
)

//go:embed risflow.py
var pythonModule []byte

const (
	// grace is how long a child has to end by itself, once either side has closed its pipe.
	grace = 2 * time.Second
	// tailBytes is how much of a child's standard error an error message shows.
	tailBytes = 4096
)

// child is a running program, with everything that it started.
type child struct {
	process *os.Process
	in      *os.File
	out     *bufio.Reader
	stderr  *tail
	timeout time.Duration
	stalled string // what to say of it if the time runs out now
	module  string // the folder that holds the Python module

	kill   func() // also fails any read or write in progress
	exited chan struct{}
	status error // set once exited is closed
}

func startChild(ctx context.Context, argv []string, timeout time.Duration) (_ *child, err error) {
	c := &child{timeout: timeout, stderr: &tail{log: zerolog.Ctx(ctx)}, exited: make(chan struct{})}
	if c.module, err = os.MkdirTemp("", "risflow-"); err != nil {
		return nil, err
	}
	stdin, in, errIn := os.Pipe()
	out, stdout, errOut := os.Pipe()
	defer func() {
		stdin.Close()
		stdout.Close()
		if err != nil {
			in.Close()
			out.Close()
			os.RemoveAll(c.module)
		}
	}()
	if err := errors.Join(errIn, errOut, os.WriteFile(filepath.Join(c.module, "risflow.py"), pythonModule, 0o644)); err != nil {
		return nil, err
	}
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, stdout, c.stderr
	cmd.WaitDelay = grace / 4 // a grandchild may hold standard error open
	cmd.Env = environment(cmd.Environ(), c.module)
	killGroup, err := startInGroup(cmd)
	if err != nil {
		return nil, err
	}
	killGroup = sync.OnceFunc(killGroup)
	c.process, c.in, c.out = cmd.Process, in, bufio.NewReader(out)
	c.kill = sync.OnceFunc(func() {
		_ = cmd.Process.Kill() // it may have left the group
		killGroup()
		in.Close()
		out.Close()
	})
	go func() {
		if c.status = cmd.Wait(); errors.Is(c.status, exec.ErrWaitDelay) {
			c.status = nil
		}
		killGroup()
		close(c.exited)
	}()
	return c, nil
}

// environment adds the Python module to the path. There is a child for each worker, so it also keeps
// numerical libraries to one thread, unless the user has said otherwise: the last value of a name wins.
// What Python has buffered would be lost when a child that hangs is killed.
func environment(inherited []string, module string) []string {
	if path := os.Getenv("PYTHONPATH"); path != "" {
		module += string(os.PathListSeparator) + path
	}
	return append(append([]string{"OMP_NUM_THREADS=1", "VECLIB_MAXIMUM_THREADS=1", "PYTHONUNBUFFERED=1"}, inherited...), "PYTHONPATH="+module)
}

// exchange runs talk, which reads and writes the pipes. If that fails, takes too long or is cancelled,
// it kills the child and says why.
func (c *child) exchange(ctx context.Context, talk func() error) error {
	limited, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	disarm := context.AfterFunc(limited, func() {
		// On SIGTERM a Python block prints the line at which it hangs.
		if ctx.Err() == nil && c.process.Signal(syscall.SIGTERM) == nil {
			c.ends(ctx)
		}
		c.kill()
	})
	err := talk()
	killed := !disarm()
	if err == nil && !killed {
		return nil
	}
	_, brokenPipe := errors.AsType[*os.PathError](err)
	if !killed && (brokenPipe || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)) {
		switch {
		case !c.ends(ctx):
			err = errors.New("closed its pipe without an answer")
		case c.status == nil:
			err = errors.New("ended without an answer (a Python block must call risflow.serve)")
		default:
			err = fmt.Errorf("ended with %w", c.status)
		}
	}
	c.stop()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case killed:
		err = fmt.Errorf("%s within %v, and was killed (timeout_s sets the limit)", c.stalled, c.timeout)
	}
	return fmt.Errorf("%w%s", err, c.stderr)
}

// ends waits a little for the child to end by itself.
func (c *child) ends(ctx context.Context) bool {
	select {
	case <-c.exited:
		return true
	case <-ctx.Done():
	case <-time.After(grace):
	}
	return false
}

func (c *child) stop() {
	c.kill()
	<-c.exited
	os.RemoveAll(c.module)
}

// close lets the child finish, as it should when its input ends.
func (c *child) close() {
	c.in.Close()
	c.ends(context.Background())
	c.stop()
}

// tail logs what a child prints, and keeps the end of it.
type tail struct {
	log  *zerolog.Logger
	mu   sync.Mutex
	text []byte
}

func (t *tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if text := bytes.TrimSpace(p); len(text) > 0 {
		t.log.Debug().Msg(printable(text))
	}
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-tailBytes):]
	return len(p), nil
}

// String is the end of an error message.
func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if text := printable(bytes.TrimSpace(t.text)); text != "" {
		return "; its standard error:\n  " + strings.ReplaceAll(text, "\n", "\n  ")
	}
	return ""
}

// printable drops what would garble a terminal.
func printable(text []byte) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(text))
}
