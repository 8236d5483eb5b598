package hw

import (
	"fmt"
	"strconv"
	"strings"
)

// Limits on a board, or on a wall of them.
const (
	maxElements    = 16384
	maxElementBits = 8
)

// Layout is a flat grid of elements. Seen from the front, element 0 is top left and numbers run
// along rows.
type Layout struct {
	Rows, Columns          int
	Bits                   int     // an element has 2^Bits states
	PitchAcross, PitchDown float64 // metres between the centres of neighbours

	// In a wall of boards, gap metres are added after every boardRows rows and boardColumns columns.
	boardRows, boardColumns int
	gap                     float64
}

// Check reports a size or pitch out of range.
func (l Layout) Check() error {
	switch {
	case l.Rows < 1 || l.Columns < 1 || l.Rows > maxElements/l.Columns:
		return fmt.Errorf("%d rows and %d columns: a surface has 1 to %d elements", l.Rows, l.Columns, maxElements)
	case l.Bits < 1 || l.Bits > maxElementBits:
		return fmt.Errorf("an element has 1 to %d bits, not %d", maxElementBits, l.Bits)
	case !(min(l.PitchAcross, l.PitchDown) >= 1e-6 && max(l.PitchAcross, l.PitchDown) <= 10):
		return fmt.Errorf("the pitch is %g by %g mm; it must be 0.001 mm to 10 m", 1e3*l.PitchAcross, 1e3*l.PitchDown)
	}
	return nil
}

// Elements returns the number of elements.
func (l Layout) Elements() int { return l.Rows * l.Columns }

// States returns the number of states of an element.
func (l Layout) States() int { return 1 << l.Bits }

// Position returns an element's centre in metres, to the right of and above the surface's centre.
func (l Layout) Position(element int) (x, y float64) {
	along := func(i, perBoard int, pitch float64) float64 {
		if perBoard == 0 {
			return float64(i) * pitch
		}
		return float64(i)*pitch + float64(i/perBoard)*l.gap
	}
	x = along(element%l.Columns, l.boardColumns, l.PitchAcross) - along(l.Columns-1, l.boardColumns, l.PitchAcross)/2
	y = along(l.Rows-1, l.boardRows, l.PitchDown)/2 - along(element/l.Columns, l.boardRows, l.PitchDown)
	return x, y
}

// Groups parts the elements into sets that switch together: "elements" (each alone), "rows",
// "columns", or blocks such as "2x4", of 2 rows by 4 columns. Blocks at an edge may be smaller.
func (l Layout) Groups(shape string) ([][]int, error) {
	switch strings.ToLower(shape) {
	case "", "elements":
		return l.blocks(1, 1), nil
	case "rows":
		return l.blocks(1, l.Columns), nil
	case "columns":
		return l.blocks(l.Rows, 1), nil
	}
	rows, columns, err := ParseSize(shape)
	if err != nil {
		return nil, fmt.Errorf("groups are elements, rows, columns or blocks: %w", err)
	}
	return l.blocks(rows, columns), nil
}

// Split parts the elements into as many equal blocks as it can up to count, as square as it can.
func (l Layout) Split(count int) [][]int {
	best, bestSide := l.blocks(l.Rows, l.Columns), max(l.Rows, l.Columns)
	for down := 1; down <= min(count, l.Rows); down++ {
		across := min(count/down, l.Columns)
		rows, columns := (l.Rows+down-1)/down, (l.Columns+across-1)/across
		groups, side := l.blocks(rows, columns), max(rows, columns)
		if len(groups) > len(best) || (len(groups) == len(best) && side < bestSide) {
			best, bestSide = groups, side
		}
	}
	return best
}

func (l Layout) blocks(rows, columns int) [][]int {
	across := (l.Columns + columns - 1) / columns
	groups := make([][]int, across*((l.Rows+rows-1)/rows))
	for element := range l.Elements() {
		g := element/l.Columns/rows*across + element%l.Columns/columns
		groups[g] = append(groups[g], element)
	}
	return groups
}

// ParseSize reads rows by columns, written as "2x4".
func ParseSize(text string) (rows, columns int, err error) {
	first, second, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(text), "×", "x"), "x")
	rows, rowsErr := strconv.Atoi(strings.TrimSpace(first))
	columns, columnsErr := strconv.Atoi(strings.TrimSpace(second))
	if rowsErr != nil || columnsErr != nil || min(rows, columns) < 1 || max(rows, columns) > maxElements {
		return 0, 0, fmt.Errorf("%.40q is not ROWSxCOLUMNS, such as 2x4", text)
	}
	return rows, columns, nil
}
