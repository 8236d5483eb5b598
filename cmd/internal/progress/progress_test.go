package progress

import (
	"bufio"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

func TestBarDrawsOnATerminalOnly(t *testing.T) {
	var piped strings.Builder
	bar := New(&piped)
	bar.Draw(0.5, time.Second, time.Second)
	if bar.Clear(); piped.Len() > 0 {
		t.Errorf("a pipe got %q", &piped)
	}
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer screen.Close()
	defer terminal.Close()
	// A resumed run did 20% before it began, and 30% in the minute since.
	New(terminal).Draw(0.5, time.Minute, Left(0.2, 0.5, time.Minute))
	if line, err := bufio.NewReader(screen).ReadString('f'); !strings.Contains(line, "#.") || !strings.Contains(line, "50%  1m0s, about 1m40s lef") {
		t.Errorf("the terminal got %q, %v", line, err)
	}
}
