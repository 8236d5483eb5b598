//go:build unix

package board_test

import (
	"net"
	"slices"
	"strings"
	"testing"

	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/emulator"
)

// openRISServer gives each connection's first message one of the replies, and hangs up.
func openRISServer(t *testing.T, replies string) (address string, messages <-chan string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	got := make(chan string, len(replies))
	go func() {
		for _, reply := range []byte(replies) {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			message := make([]byte, 2000)
			n, _ := conn.Read(message)
			got <- string(message[:n])
			_, _ = conn.Write([]byte{reply})
			_ = conn.Close()
		}
	}()
	return listener.Addr().String(), got
}

// hostScript does what the board's host scripts do to a matrix, step by step.
func hostScript(p hw.Pattern) string {
	var rows []string
	for d := range 16 {
		var row []string
		for r := range 16 {
			mirrored := p[r*16+15-d] // with r and d swapped: transposed
			swapped := []uint8{0, 2, 1, 3}[mirrored]
			row = append(row, string('0'+swapped>>1), string('0'+swapped&1))
		}
		slices.Reverse(row) // with the rows reversed below: half a turn
		rows = append(rows, strings.Join(row, " "))
	}
	slices.Reverse(rows)
	return strings.Join(rows, ";")
}

func TestOpenRISMessage(t *testing.T) {
	t.Parallel()
	p := make(hw.Pattern, 256)
	for i := range p {
		p[i] = uint8(i * i / 7 % 4)
	}
	address, messages := openRISServer(t, "ba")
	d := open(t, "openris", board.Options{Polarisations: "separate", FirstTile: 3}, address)
	check(t, d.Set(t.Context(), p))
	for range 2 {
		if got := <-messages; len(got) != 1025 || got != "03"+hostScript(p) {
			t.Errorf("sent %q", got)
		}
	}
}

func TestOpenRISRefusal(t *testing.T) {
	t.Parallel()
	address, _ := openRISServer(t, "bbbbb")
	wantError(t, open(t, "openris", board.Options{}, address).Set(t.Context(), numbered(256, 0)), `it sent "b"`)
}

func TestOpenRISTilesDespiteFaults(t *testing.T) {
	t.Parallel()
	b, d := emulate(t, emulator.BoardOptions{Driver: "openris", Options: board.Options{Boards: 3}, Faults: emulator.Faults{Lose: 0.05}, Seed: 1})
	for i := range 6 {
		if check(t, d.Set(t.Context(), numbered(768, i))); !slices.Equal(b.Pattern(), numbered(768, i)) {
			t.Fatalf("pattern %d was reported set, but is not on the tiles", i)
		}
	}
}
