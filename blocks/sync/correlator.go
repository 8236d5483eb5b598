package sync

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/risflow/risflow/blocks/internal/layout"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// segment is the number of symbols that are correlated coherently. The segments of the preamble
// add in power, so the carrier may turn by a third of a cycle in each.
const segment = 16

var ones = slices.Repeat([]float32{1}, segment)

// correlator looks for the preamble at a batch of consecutive positions.
type correlator struct {
	signs     []float32
	rate      int // samples a symbol
	threshold float32
	batch     int // positions, a multiple of 16
	// Scratch, two arrays in each: sample powers and their sums over a segment; energy and score.
	power, result *signal.Waveform
}

func newCorrelator(s *graph.Setup, format *layout.Format, rate int, threshold float32) *correlator {
	c := &correlator{signs: format.PreambleSigns(), rate: rate, threshold: threshold, batch: 64 * rate}
	c.power, c.result = signal.NewWaveform(s, c.span()), signal.NewWaveform(s, c.batch)
	return c
}

// span returns the number of samples that a search reads.
func (c *correlator) span() int { return c.batch + layout.Preamble*c.rate }

// search returns the offset of the first peak or, if there is none, how many positions it has ruled out.
func (c *correlator) search(re, im []float32) (offset int, found bool) {
	scores, reach := c.scores(re, im), 2*c.rate
	for i, score := range scores[:c.batch-reach] {
		if score > c.threshold && !slices.ContainsFunc(scores[i+1:i+1+reach], func(next float32) bool { return next > score }) {
			return i, true
		}
	}
	return c.batch - reach, false
}

// scores returns, for each position, the share of the energy that looks like a preamble starting there.
// It does not depend on the gain, and is NaN in silence.
func (c *correlator) scores(re, im []float32) []float32 {
	power, sums := c.power.Re[:c.span()], c.power.Im[:c.span()-segment*c.rate]
	vec.Product(row(power), row(re[:len(power)]), row(re[:len(power)]))
	addSquares(power, im)
	energy, scores := c.result.Re[:c.batch], c.result.Im[:c.batch]
	vec.FIR(sums, power, ones, c.rate)
	vec.FIR(energy, sums, ones[:layout.Preamble/segment], segment*c.rate)

	clear(scores)
	match := power[:c.batch]
	for first := 0; first < layout.Preamble; first += segment {
		for _, part := range [2][]float32{re, im} {
			vec.FIR(match, part[first*c.rate:], c.signs[first:first+segment], c.rate)
			addSquares(scores, match)
		}
	}
	vec.AffineReal(row(energy), row(energy), segment, 0)
	vec.Quotient(row(scores), row(scores), row(energy))
	return scores
}

// frequency returns the carrier offset in radians a symbol, from the turn between segments of a preamble.
func (c *correlator) frequency(preamble []complex128) float64 {
	var turn, previous complex128
	for first := 0; first < layout.Preamble; first += segment {
		var match complex128
		for i := first; i < first+segment; i++ {
			match += scale(preamble[i], float64(c.signs[i]))
		}
		turn, previous = turn+match*cmplx.Conj(previous), match
	}
	return cmplx.Phase(turn) / segment
}

func row(x []float32) vec.Real { return vec.RealOf(x, len(x)) }

func addSquares(sums, x []float32) {
	vec.ProductAdd(row(sums), row(x[:len(sums)]), row(x[:len(sums)]), row(sums))
}

func scale(z complex128, k float64) complex128 { return complex(real(z)*k, imag(z)*k) }

func abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// abs is cmplx.Abs without its slow care for magnitudes that no sample has.
func abs(z complex128) float64 { return math.Sqrt(abs2(z)) }
