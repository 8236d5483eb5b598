// Package progress draws a bar with the time left on a terminal, and nothing anywhere else.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

const barWidth = 30

// Bar is one line that is drawn over and over.
type Bar struct {
	terminal *os.File // nil if there is none
	drawn    int      // characters on the line
}

// New returns a bar that draws on w if that is a terminal.
func New(w io.Writer) *Bar {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return &Bar{terminal: file}
	}
	return &Bar{}
}

// Visible reports that there is a terminal to draw on.
func (b *Bar) Visible() bool { return b.terminal != nil }

// Draw shows the share that is done, and the time left if that is known.
func (b *Bar) Draw(done float64, elapsed, left time.Duration) {
	if !b.Visible() {
		return
	}
	filled := int(min(max(done, 0), 1) * barWidth)
	line := fmt.Sprintf("[%s%s] %3.0f%%  %v", strings.Repeat("#", filled), strings.Repeat(".", barWidth-filled), 100*done, elapsed.Round(time.Second))
	if left > 0 {
		line += fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
	}
	// A line that wraps could not be drawn over.
	if width, _, err := term.GetSize(int(b.terminal.Fd())); err == nil && width > 0 {
		line = line[:min(len(line), width-1)]
	}
	b.write(line)
}

// Clear leaves the line empty for what is printed next.
func (b *Bar) Clear() {
	if b.drawn > 0 {
		b.write("")
	}
}

// write pads with spaces, since old Windows consoles know no escape codes.
func (b *Bar) write(line string) {
	fmt.Fprintf(b.terminal, "\r%-*s\r", b.drawn, line)
	b.drawn = len(line)
}

// Left estimates the time to the end from the share that was done at the start and the share now. It is 0 if unknown.
func Left(start, done float64, elapsed time.Duration) time.Duration {
	const century = 100 * 365 * 24 * time.Hour
	if done <= start {
		return 0
	}
	return time.Duration(min(float64(elapsed)*(1-done)/(done-start), float64(century)))
}
