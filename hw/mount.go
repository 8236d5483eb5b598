package hw

import (
	"cmp"
	"fmt"
	"strings"
)

// Orientation is how a board hangs, seen from the front.
type Orientation string

// The orientations. The last two are wirings that no turn undoes.
const (
	Upright     Orientation = "upright"
	UpsideDown  Orientation = "upside-down"
	TurnedRight Orientation = "right" // a quarter turn clockwise
	TurnedLeft  Orientation = "left"
	Mirrored    Orientation = "mirrored"   // rows run from right to left
	Transposed  Orientation = "transposed" // each row of the protocol is a column; the pitch is not turned
)

// place returns the board's layout as it hangs, and where its element at (row, column) then is.
func (o Orientation) place(board Layout, row, column int) (hung Layout, r, c int, err error) {
	lastRow, lastColumn := board.Rows-1, board.Columns-1
	turned := Layout{Rows: board.Columns, Columns: board.Rows, Bits: board.Bits, PitchAcross: board.PitchDown, PitchDown: board.PitchAcross}
	switch Orientation(strings.ToLower(string(o))) {
	case Upright, "":
		return board, row, column, nil
	case UpsideDown:
		return board, lastRow - row, lastColumn - column, nil
	case TurnedRight:
		return turned, column, lastRow - row, nil
	case TurnedLeft:
		return turned, lastColumn - column, row, nil
	case Mirrored:
		return board, row, lastColumn - column, nil
	case Transposed:
		element := row*board.Columns + column
		return board, element % board.Rows, element / board.Rows, nil
	}
	return hung, 0, 0, fmt.Errorf("unknown orientation %.40q: use upright, upside-down, left, right, mirrored or transposed", string(o))
}

// Mount is how one or several equal boards make a surface. The zero value is one upright board.
type Mount struct {
	Rows, Columns int           // of boards, which are numbered along rows from the top left
	Gap           float64       // metres between neighbouring boards, beyond the pitch
	Orientations  []Orientation // one for all boards, or one for each
}

// Boards returns the number of boards.
func (m Mount) Boards() int { return max(m.Rows, 1) * max(m.Columns, 1) }

// Surface returns the layout of the whole surface, and the wiring that leads from it to the boards'
// own elements, board after board.
func (m Mount) Surface(board Layout) (Layout, Wiring, error) {
	down, across := max(m.Rows, 1), max(m.Columns, 1)
	if err := board.Check(); err != nil {
		return Layout{}, nil, err
	}
	switch n := len(m.Orientations); {
	case down > maxElements/board.Elements()/across:
		return Layout{}, nil, fmt.Errorf("tiles: %d by %d boards have more than the limit of %d elements", down, across, maxElements)
	case n > 1 && n != m.Boards():
		return Layout{}, nil, fmt.Errorf("%d orientations for %d boards: give one, or one for each", n, m.Boards())
	case !(m.Gap >= 0 && m.Gap <= 100):
		return Layout{}, nil, fmt.Errorf("gap-mm: the gap between boards must be 0 to 100000 mm, not %g", 1e3*m.Gap)
	}
	var first Layout
	var wiring Wiring
	for b := range m.Boards() {
		orientation := Upright
		if len(m.Orientations) > 0 {
			orientation = m.Orientations[b%len(m.Orientations)]
		}
		for element := range board.Elements() {
			hung, row, column, err := orientation.place(board, element/board.Columns, element%board.Columns)
			if err != nil {
				return Layout{}, nil, err
			}
			if first = cmp.Or(first, hung); hung != first {
				return Layout{}, nil, fmt.Errorf("board %d lies across board 1, so their elements make no grid", b+1)
			}
			wiring = append(wiring, (b/across*hung.Rows+row)*across*hung.Columns+b%across*hung.Columns+column)
		}
	}
	surface := first
	surface.Rows, surface.Columns = down*first.Rows, across*first.Columns
	surface.boardRows, surface.boardColumns, surface.gap = first.Rows, first.Columns, m.Gap
	return surface, wiring, nil
}

// Wiring lists the elements in the order in which hardware takes them.
type Wiring []int

// ToWire returns a pattern in the hardware's order.
func (w Wiring) ToWire(p Pattern) Pattern {
	wired := make(Pattern, len(w))
	for i, element := range w {
		wired[i] = p[element]
	}
	return wired
}

// FromWire undoes ToWire.
func (w Wiring) FromWire(wired Pattern) Pattern {
	p := make(Pattern, len(w))
	for i, element := range w {
		p[element] = wired[i]
	}
	return p
}
