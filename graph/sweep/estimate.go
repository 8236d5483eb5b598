package sweep

import (
	"math"
	"strconv"

	"github.com/risflow/risflow/graph"
)

// Estimate is what is known of one measure.
type Estimate struct {
	Name      string // such as "ber", "theory" or "evm"
	Statistic graph.Statistic
	Predicts  string // the name of the rate that it is the theory of, if any

	Value, Stderr float64
	Low, High     float64 // the 95% interval; both equal Value for a constant or a total
	UpperLimit    bool    // a rate with no events: Value is 0, and only High says anything

	Events, Chances int64 // of a rate, such as wrong bits and all bits
	Hits            int64 // of a rate: the trials that had events
}

// estimate gives NaN where the sums say nothing.
func estimate(m graph.Measure, sums graph.Moments, trials int64) (e Estimate) {
	switch m.Statistic {
	case graph.Rate:
		e = rate(m.Chances, sums, trials)
	case graph.Mean:
		e = mean(sums, trials)
	case graph.Total:
		e = exactly(sums.Sum)
	default:
		e = exactly(m.Value)
	}
	e.Name, e.Statistic, e.Predicts = m.Name, m.Statistic, m.Predicts
	return e
}

func exactly(value float64) Estimate { return Estimate{Value: value, Low: value, High: value} }

// mean keeps fewer digits than the order of adding can change, so that shards give the whole run's figures.
func mean(sums graph.Moments, trials int64) Estimate {
	value, stderr := sums.Sum/float64(trials), rounded(standardError(sums, trials), 5)
	half := stderr * critical(max(2, float64(trials)))
	low, high := value-half, value+half
	return Estimate{Value: rounded(value, 9), Stderr: stderr, Low: rounded(low, 9), High: rounded(high, 9)}
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

// standardError is that of the mean over trials.
func standardError(sums graph.Moments, trials int64) float64 {
	const roundoff = 1e-11
	n := float64(trials)
	spread := sums.Sum2 - sums.Sum*sums.Sum/n
	if trials < 2 || spread <= roundoff*sums.Sum2 {
		return 0
	}
	return math.Sqrt(spread / (n - 1) / n)
}

func rate(chances int, sums graph.Moments, trials int64) Estimate {
	n, c := float64(trials), float64(chances)
	e := Estimate{
		Value: sums.Sum / (n * c), Stderr: standardError(sums, trials) / c,
		Events: int64(sums.Sum), Chances: trials * int64(chances), Hits: int64(sums.Hits),
	}
	switch {
	case math.IsNaN(e.Value):
	case sums.Hits == 0:
		// Few trials can have events, but nothing shows how many each of those would have.
		e.UpperLimit, e.High = true, -math.Expm1(math.Log(tail)/n)
	default:
		e.Low, e.High = sharesOf(chances, sums, trials).interval()
		if low, high := rounded(e.Low, 9), rounded(e.High, 9); low < high {
			e.Low, e.High = low, high
		}
		e.Low, e.High = min(e.Low, e.Value), max(e.High, e.Value)
	}
	return e
}
