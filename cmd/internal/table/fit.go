package table

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/risflow/risflow/graph/result"
)

// lesserColumns give way to a narrow terminal, in this order.
var lesserColumns = []string{"seconds", "theory_symbol", "theory_index", "ser", "bits_per_use", "symbol_ber", "index_ber", "bit_errors", "stop"}

func terminalWidth(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return math.MaxInt
}

func drawnMeasures(r *result.Result) (names []string) {
	for _, panel := range r.Panels {
		for _, c := range panel.Curves {
			names = append(names, c.Show...)
		}
	}
	return names
}

// writeFitted keeps a table, whose first line is its header, from wrapping where it can. The curves'
// names become headings, and then lesser columns that are not to be kept are left out and named.
func writeFitted(w io.Writer, lines [][]string, width int, keep []string) error {
	if widthOf(lines) <= width {
		return Aligned(w, lines)
	}
	headings := make([]string, len(lines))
	if lines[0][0] == "curve" {
		headings = takeColumn(lines, 0)
	}
	var left []string
	for _, name := range lesserColumns {
		if i := slices.Index(lines[0], name); i >= 0 && !slices.Contains(keep, name) && widthOf(lines) > width {
			left = append(left, takeColumn(lines, i)[0])
		}
	}
	var aligned, out strings.Builder
	if err := Aligned(&aligned, lines); err != nil {
		return err
	}
	for i, line := range slices.Collect(strings.Lines(aligned.String())) {
		if i > 0 && headings[i] != headings[i-1] {
			fmt.Fprintf(&out, "\n%s\n", printable(headings[i]))
		}
		out.WriteString(line)
	}
	if left != nil {
		fmt.Fprintf(&out, "A wider window, or --format csv, also shows:\n  %s\n", strings.Join(left, ", "))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func takeColumn(lines [][]string, column int) (cells []string) {
	for i, line := range lines {
		cells = append(cells, line[column])
		lines[i] = slices.Delete(line, column, column+1)
	}
	return cells
}

func widthOf(lines [][]string) int {
	width := -columnGap
	for column := range lines[0] {
		widest := 0
		for _, line := range lines {
			widest = max(widest, utf8.RuneCountInString(line[column]))
		}
		width += widest + columnGap
	}
	return width
}
