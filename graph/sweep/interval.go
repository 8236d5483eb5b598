package sweep

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/risflow/risflow/graph"
)

// tail is the chance left out on each side of an interval.
const tail = 0.025

// critical returns how many standard errors from so many trials make half an interval: infinite for one trial.
func critical(trials float64) float64 {
	const many = 1e5 // where Student's t has become the normal
	if trials < 2 {
		return math.Inf(1)
	}
	return distuv.StudentsT{Sigma: 1, Nu: min(trials-1, many)}.Quantile(1 - tail)
}

// shares are the sums over trials of the share of a trial's chances that were events, and of its powers.
type shares struct {
	trials, chances float64
	graph.Moments
}

func sharesOf(chances int, sums graph.Moments, trials int64) shares {
	c := float64(chances)
	return shares{float64(trials), c, graph.Moments{Hits: sums.Hits, Sum: sums.Sum / c, Sum2: sums.Sum2 / (c * c), Sum3: sums.Sum3 / (c * c * c)}}
}

// interval bounds a rate that has had events. It is Jeffreys' interval made to fit bursts: that one adds
// half a trial with an event and half a trial without, and this one also says how large the event is.
// With one chance in a trial the two are the same.
func (s shares) interval() (low, high float64) {
	p := tail
	if s.chances > 1 {
		// The spread is then an estimate of its own, and a poor one from a handful of trials.
		p = distuv.UnitNormal.Survival(critical(s.trials))
	}
	return s.quantile(p, s.Sum/s.Hits), s.quantile(1-p, s.unseenBurst())
}

// unseenBurst is the size of the burst that the upper end allows for. Under fading a few deep fades
// hold most errors, and a short run has often met none: its spread is then too small as well as its mean.
// So the size moves from that of the bursts seen towards a lost trial, while few trials have had errors.
// The constants were chosen by measured coverage: see docs/statistics.md.
func (s shares) unseenBurst() float64 {
	const (
		lostTrial  = 0.5 // the share of wrong bits when the signal is gone
		enoughHits = 15  // bursts, at which the doubt is halved
		loneError  = 0.6 // each trial with errors and no burst leaves this much of the doubt that there are bursts
	)
	seen := s.Sum3 / s.Sum2
	rate := s.Sum / s.trials
	clustering := 1.0 // the variance over that of independent bits
	if rate < 1 {
		clustering = max(1, (s.Sum2/s.trials-rate*rate)*s.chances/(rate*(1-rate)))
	}
	doubt := max((1-math.Pow(clustering, -3))*enoughHits/(enoughHits+s.Hits), math.Pow(loneError, s.Hits))
	return seen * math.Pow(max(1, lostTrial/seen), doubt*(1-s.Hits/s.trials))
}

// goodTrial is clean, unless trials have several events each: a clean one would then be an outlier, and
// widen the interval far too much. It has about one Poisson deviation fewer than the mean.
func (s shares) goodTrial() float64 {
	rate := s.Sum / s.trials
	return rate * max(0, 1-1/math.Sqrt(rate*s.chances)) * s.Hits / s.trials
}

// quantile is that of a mean of the trials under random weights (the Bayesian bootstrap), with half a
// trial of one burst and half a good trial added. A beta distribution of its mean and variance stands for it.
func (s shares) quantile(p, burst float64) float64 {
	n, good := s.trials+1, s.goodTrial()
	mean := (s.Sum + (burst+good)/2) / n
	variance := ((s.Sum2+(burst*burst+good*good)/2)/n - mean*mean) / (n + 1)
	// Rounding loses that difference when very many trials are all alike. The added trials' own spread remains.
	variance = max(variance, ((burst-mean)*(burst-mean)+(good-mean)*(good-mean))/2/n/(n+1))
	size := mean*(1-mean)/variance - 1
	if !(variance > 0 && size > 0) {
		return mean
	}
	return betaQuantile(mean*size, (1-mean)*size, p)
}

// betaQuantile takes the limiting forms where the exact one loses its digits.
func betaQuantile(a, b, p float64) float64 {
	const large = 1e4
	switch {
	case p <= 0 || p >= 1:
		return p
	case a > b:
		return 1 - betaQuantile(b, a, 1-p)
	case a > large:
		beta, z := distuv.Beta{Alpha: a, Beta: b}, distuv.UnitNormal.Quantile(p)
		skewness := 2 * (b - a) / (a + b) * math.Sqrt(1/a+1/b)
		return beta.Mean() + beta.StdDev()*(z+skewness*(z*z-1)/6)
	case b > large*max(a, large/100):
		return -math.Expm1(-mathext.GammaIncRegInv(a, p) / (b + (a-1)/2))
	}
	return mathext.InvRegIncBeta(a, b, p)
}
