package hw

import (
	"fmt"
	"math"
	"slices"
)

// maxPhaseBits is the finest uniform quantiser.
const maxPhaseBits = 16

// tieRadians is how close two distances must be to count as a tie, so that rounding in the
// conversion from degrees does not decide one.
const tieRadians = 1e-12

// Quantiser is the set of phases that an element can take.
type Quantiser struct {
	levels []float64
}

// UniformQuantiser returns the multiples of 2 pi/2^bits. It panics unless bits is 1 to 16.
func UniformQuantiser(bits int) Quantiser {
	if bits < 1 || bits > maxPhaseBits {
		panic(fmt.Sprintf("hw: a uniform quantiser has 1 to %d bits, not %d", maxPhaseBits, bits))
	}
	levels := make([]float64, 1<<bits)
	for k := range levels {
		levels[k] = 2 * math.Pi * float64(k) / float64(len(levels))
	}
	return Quantiser{levels}
}

// UnevenQuantiser returns a quantiser with the given levels, in the given order.
func UnevenQuantiser(phasesDeg []float64) (Quantiser, error) {
	if len(phasesDeg) < 2 || len(phasesDeg) > maxStates {
		return Quantiser{}, fmt.Errorf("a quantiser needs 2 to %d phase levels, not %d", maxStates, len(phasesDeg))
	}
	levels := make([]float64, len(phasesDeg))
	for k, deg := range phasesDeg {
		if !finite(deg) {
			return Quantiser{}, fmt.Errorf("phase level %v is not a number of degrees", deg)
		}
		levels[k] = Radians(deg)
		for earlier := range k {
			if phaseDistance(levels[k], levels[earlier]) <= tieRadians {
				return Quantiser{}, fmt.Errorf("levels %g and %g degrees are the same phase", phasesDeg[earlier], deg)
			}
		}
	}
	return Quantiser{levels}, nil
}

// Levels returns the phases in radians.
func (q Quantiser) Levels() []float64 { return slices.Clone(q.levels) }

// Nearest returns the level closest to a phase round the circle. A tie goes to the lowest index.
func (q Quantiser) Nearest(phase float64) int {
	best, least := 0, math.Inf(1)
	for k, level := range q.levels {
		if d := phaseDistance(phase, level); d < least-tieRadians {
			best, least = k, d
		}
	}
	return best
}

// Radians converts from degrees.
func Radians(deg float64) float64 { return deg * math.Pi / 180 }

func phaseDistance(a, b float64) float64 { return math.Abs(math.Remainder(a-b, 2*math.Pi)) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
