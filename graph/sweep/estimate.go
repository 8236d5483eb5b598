package sweep

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/mathext"

	"github.com/risflow/risflow/graph"
)

const (
	tail       = 0.025             // the chance left out on each side of an interval
	normalTail = 1.959963984540054 // the normal quantile of that chance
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
	low, high := value-normalTail*stderr, value+normalTail*stderr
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
		e.Low, e.High = interval(n, sums.Sum/c, sums.Sum2/(c*c), sums.Sum3/(c*c*c))
		e.Low, e.High = min(rounded(e.Low, 9), e.Value), max(rounded(e.High, 9), e.Value)
	}
	return e
}

// interval bounds the mean of n shares from 0 to 1, given the sums of their first three powers.
func interval(n, sum, sum2, sum3 float64) (low, high float64) {
	burst := sum3 / sum2
	return betaQuantile(tail, n+1, sum, sum2), betaQuantile(1-tail, n+1, sum+burst, sum2+burst*burst)
}

// betaQuantile is a quantile of the beta distribution that has the mean and variance of a randomly
// weighted mean of n shares (the Bayesian bootstrap), given the sums of the shares and of their squares.
func betaQuantile(p, n, sum, sum2 float64) float64 {
	centre := sum / n
	variance := (sum2/n - centre*centre) / (n + 1)
	size := centre*(1-centre)/variance - 1
	if !(variance > 0 && size > 0) {
		return centre
	}
	return mathext.InvRegIncBeta(centre*size, (1-centre)*size, p)
}
