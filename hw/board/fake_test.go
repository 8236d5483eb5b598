//go:build unix

package board_test

import (
	"flag"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/emulator"
)

func wantError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("error %v, want one with %q", err, cause)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func tryOpen(t *testing.T, driver string, o board.Options, port string) (board.Driver, error) {
	model, err := board.Lookup(driver, o)
	check(t, err)
	d, err := model.Open(t.Context(), port)
	if err == nil {
		t.Cleanup(func() { _ = d.Close() })
	}
	return d, err
}

func open(t *testing.T, driver string, o board.Options, port string) board.Driver {
	t.Helper()
	d, err := tryOpen(t, driver, o, port)
	check(t, err)
	return d
}

func emulate(t *testing.T, o emulator.BoardOptions) (*emulator.Board, board.Driver) {
	t.Helper()
	b, err := emulator.StartBoard(o)
	check(t, err)
	t.Cleanup(b.Close)
	return b, open(t, o.Driver, o.Options, b.Port)
}

// numbered returns a pattern that differs for each number.
func numbered(elements, number int) hw.Pattern {
	p := make(hw.Pattern, elements)
	for i := range p {
		p[i] = uint8((number + 1) >> (i % 7) & 1)
	}
	return p
}

// fake is a board written out in the test, so that driver and emulator cannot agree on a mistake.
type fake struct {
	port   string
	master *os.File
	mu     sync.Mutex
	got    []byte
}

// startFake answers each line. With no answer function it reads nothing.
func startFake(t *testing.T, answer func(line string) string) *fake {
	master, far, err := pty.Open()
	check(t, err)
	f := &fake{port: far.Name(), master: master}
	fd := int(master.Fd())
	check(t, unix.SetNonblock(fd, true))
	var running sync.WaitGroup
	t.Cleanup(func() {
		running.Wait()
		_, _ = master.Close(), far.Close()
	})
	running.Go(func() {
		line := ""
		for c := make([]byte, 1); answer != nil && t.Context().Err() == nil; {
			if n, _ := unix.Read(fd, c); n < 1 {
				time.Sleep(time.Millisecond)
				continue
			}
			f.mu.Lock()
			f.got = append(f.got, c[0])
			f.mu.Unlock()
			if line += string(c); c[0] == '\n' {
				_, _ = unix.Write(fd, []byte(answer(line)))
				line = ""
			}
		}
	})
	return f
}

func (f *fake) received() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return string(f.got)
}

// These tests mostly wait, so they need not queue for a core.
func TestMain(m *testing.M) {
	if err := flag.Set("test.parallel", "32"); err != nil {
		panic(err)
	}
	m.Run()
}
