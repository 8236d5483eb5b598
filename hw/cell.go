package hw

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// Limits on a measured cell.
const (
	maxStates    = 1024     // states of a cell, or levels of an uneven quantiser
	maxFileBytes = 32 << 20 // a cell table, a Touchstone file or a file of patterns

	// maxReflection (60 dB) is far above any amplifying cell, and keeps products of gains finite.
	maxReflection = 1000
)

// NoOff is the off state of a cell that declares none.
const NoOff = -1

// Cell is what one element reflects in each of its states, at one frequency.
type Cell struct {
	states []complex128
	off    int
}

// NewCell returns a cell with the given reflection coefficients. off is the state that absorbs,
// or [NoOff].
func NewCell(states []complex128, off int) (Cell, error) {
	if len(states) < 2 || len(states) > maxStates {
		return Cell{}, fmt.Errorf("a cell needs 2 to %d states, not %d", maxStates, len(states))
	}
	if off < NoOff || off >= len(states) {
		return Cell{}, fmt.Errorf("the off state is %d, but the cell's states are 0 to %d", off, len(states)-1)
	}
	reflects := false
	for k, s := range states {
		if size := cmplx.Abs(s); !(size <= maxReflection) {
			return Cell{}, fmt.Errorf("state %d has magnitude %g; a reflection is at most %d", k, size, maxReflection)
		}
		reflects = reflects || (k != off && s != 0)
	}
	if !reflects {
		return Cell{}, errors.New("no state of the cell reflects")
	}
	return Cell{slices.Clone(states), off}, nil
}

// Cell returns a lossless cell with a state for each level.
func (q Quantiser) Cell() Cell {
	states := make([]complex128, len(q.levels))
	for k, phase := range q.levels {
		states[k] = cmplx.Rect(1, phase)
	}
	return Cell{states, NoOff}
}

// States returns the reflection coefficient of each state.
func (c Cell) States() []complex128 { return slices.Clone(c.states) }

// Nearest returns the state closest in phase. A tie goes to the lowest index. A declared off
// state, or one that reflects nothing, has no useful phase and is never chosen.
func (c Cell) Nearest(phase float64) int {
	best, least := 0, math.Inf(1)
	for k, s := range c.states {
		if d := phaseDistance(phase, cmplx.Phase(s)); k != c.off && s != 0 && d < least-tieRadians {
			best, least = k, d
		}
	}
	return best
}

// Off returns the state that stands for "off": the declared one, else the weakest.
func (c Cell) Off() (state int, declared bool) {
	if c.off != NoOff {
		return c.off, true
	}
	for k, s := range c.states {
		if cmplx.Abs(s) < cmplx.Abs(c.states[state])*(1-1e-12) {
			state = k
		}
	}
	return state, false
}

// OpenSourceRISCell returns the cell of the OpenSourceRIS board, from 5.15 to 5.875 GHz. State k is
// bit k; both reflect, so there is no off state.
//
// The figures are relative to a metal plate, from Fig. 3 of Heinrichs, Sezgin and Kronberger,
// ISAP 2023, doi 10.1109/ISAP57493.2023.10389095.
func OpenSourceRISCell(frequencyHz float64) (Cell, error) {
	hz := []float64{5.15e9, 5.30e9, 5.50e9, 5.53e9, 5.70e9, 5.875e9}
	return cellAt(frequencyHz, []sweep{
		{hz, []complex128{
			fromDB(-1.75, -57.5), fromDB(-2.37, -82.0), fromDB(-4.89, -154.5),
			fromDB(-5.11, -170.1), fromDB(-3.92, 115.2), fromDB(-1.89, 75.4),
		}},
		{hz, []complex128{
			fromDB(-4.78, 47.5), fromDB(-2.70, 27.4), fromDB(-1.85, 11.5),
			fromDB(-1.82, 9.3), fromDB(-2.07, -2.0), fromDB(-3.19, -16.7),
		}},
	}, NoOff)
}

func cellAt(frequencyHz float64, sweeps []sweep, off int) (Cell, error) {
	states := make([]complex128, len(sweeps))
	for k, sweep := range sweeps {
		var err error
		if states[k], err = sweep.At(frequencyHz); err != nil {
			return Cell{}, err
		}
	}
	return NewCell(states, off)
}

func fromDB(db, deg float64) complex128 { return cmplx.Rect(math.Pow(10, db/20), Radians(deg)) }
