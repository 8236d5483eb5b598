package tune

import (
	"math/cmplx"
	"strings"

	"github.com/risflow/risflow/hw"
)

// mostMeasuredStates is the most states that are each measured. Beyond it one is, and the cell
// gives the others.
const mostMeasuredStates = 4

func hadamardReadings(groups, states int) int {
	rounds := states - 1
	if states > mostMeasuredStates {
		rounds = 1
	}
	return 1 + rounds*codeLength(groups) + finalReadings
}

// hadamard estimates what each state of each group adds to the complex gain, and solves for the
// best pattern. The gain is linear in those terms, whatever the direct path and however unequal
// the states, and every reading helps to average the noise of every term.
func hadamard(r *run) error {
	if !r.result.Start.Reading.HasPhase {
		return ErrNeedsPhase
	}
	cell := r.options.Scene.Cell.States()
	states := r.options.Scene.Layout.States()
	response := hw.Response{Terms: make([][]complex128, len(r.groups))}
	for g := range response.Terms {
		response.Terms[g] = make([]complex128, states)
	}
	first, last := 1, states-1
	if states > mostMeasuredStates {
		first = farthestState(cell)
		last = first
	}
	for state := first; state <= last; state++ {
		base, steps, err := measureSteps(r, uint8(state))
		if err != nil {
			return err
		}
		response.Fixed += base / complex(float64(last-first+1), 0)
		for g, step := range steps {
			response.Terms[g][state] = step
			for other := 1; states > mostMeasuredStates && other < states; other++ {
				response.Terms[g][other] = step * (cell[other] - cell[0]) / (cell[state] - cell[0])
			}
		}
	}
	return r.decide(r.spread(response.Best()))
}

func farthestState(cell []complex128) int {
	farthest := 1
	for state := range cell {
		if cmplx.Abs(cell[state]-cell[0]) > cmplx.Abs(cell[farthest]-cell[0]) {
			farthest = state
		}
	}
	return farthest
}

// measureSteps returns the gain with all groups in state 0, and what each adds in another state.
func measureSteps(r *run, state uint8) (base complex128, steps []complex128, err error) {
	return measureFlips(len(r.groups), func(flipped []bool) (complex128, error) {
		states := make(hw.Pattern, len(r.groups))
		for g := range states {
			if flipped[g] {
				states[g] = state
			}
		}
		reading, err := r.read("estimate", r.spread(states))
		if err == nil && !reading.HasPhase {
			err = ErrNeedsPhase
		}
		return reading.Field, err
	})
}

// NeedsPhase reports whether a method takes complex readings.
func NeedsPhase(method string) bool { return strings.EqualFold(method, "hadamard") }
