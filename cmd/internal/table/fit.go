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
// What is still too wide goes on below.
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
	var out strings.Builder
	for n, part := range splitColumns(lines, width) {
		if n > 0 {
			out.WriteString("\n")
		}
		var aligned strings.Builder
		if err := Aligned(&aligned, part); err != nil {
			return err
		}
		for i, line := range slices.Collect(strings.Lines(aligned.String())) {
			if i > 0 && headings[i] != headings[i-1] {
				fmt.Fprintf(&out, "\n%s\n", printable(headings[i]))
			}
			out.WriteString(line)
		}
	}
	if left != nil {
		fmt.Fprintln(&out, wrap("A wider window, or --format csv, also shows "+strings.Join(left, ", ")+".", width))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// splitColumns cuts a table into parts that fit. Each repeats the swept parameters, which come before the trials.
func splitColumns(lines [][]string, width int) (parts [][][]string) {
	keys := max(0, slices.Index(lines[0], "trials"))
	part := func(from, to int) (cut [][]string) {
		for _, line := range lines {
			cut = append(cut, slices.Concat(line[:keys], line[from:to]))
		}
		return cut
	}
	for from, to := keys, keys+1; to <= len(lines[0]); to++ {
		if to == len(lines[0]) || widthOf(part(from, to+1)) > width {
			parts, from = append(parts, part(from, to)), to
		}
	}
	return parts
}

// Wrapped writes text that may have columns. On a terminal, long lines are broken between words.
func Wrapped(w io.Writer, text string) error {
	lines, width := strings.Split(text, "\n"), terminalWidth(w)
	for i, line := range lines {
		lines[i] = wrap(line, width)
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

// wrap breaks the last column of a line, and goes on beneath it if that leaves room.
func wrap(line string, width int) string {
	const narrowest, fallback = 24, 6
	if utf8.RuneCountInString(line) <= width {
		return line
	}
	start := 0
	if gap := strings.LastIndex(line, "  "); gap >= 0 {
		start = gap + columnGap
	}
	var lines []string
	current, indent := line[:start], utf8.RuneCountInString(line[:start])
	if width-indent < narrowest {
		lines, current, indent = append(lines, strings.TrimRight(current, " ")), strings.Repeat(" ", fallback), fallback
	}
	for i, word := range strings.Fields(line[start:]) {
		switch {
		case i == 0:
			current += word
		case utf8.RuneCountInString(current+word) < width:
			current += " " + word
		default:
			lines, current = append(lines, current), strings.Repeat(" ", indent)+word
		}
	}
	return strings.Join(append(lines, current), "\n")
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
