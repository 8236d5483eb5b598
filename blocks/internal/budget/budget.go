// Package budget holds the parameters of the blocks that add noise.
package budget

import (
	"math"

	"github.com/risflow/risflow/graph"
)

// Beyond these variances float32 overflows or turns denormal, and no decision would change.
const (
	leastVariance = 1e-24
	mostVariance  = 1e24
)

// Powers gives transmit power over noise power, as the ratio or as the two powers.
type Powers struct {
	SNRDB     float64 `param:"snr_db" min:"-400" max:"inf" help:"transmit power over noise power, before any path loss"`
	SignalDBm float64 `param:"signal_dbm" min:"-400" max:"400" help:"transmit power; with noise_dbm, in place of snr_db"`
	NoiseDBm  float64 `param:"noise_dbm" min:"-inf" max:"400" help:"noise power"`
}

// Check refuses both at once.
func (p Powers) Check() error {
	if p.SNRDB != 0 && (p.SignalDBm != 0 || p.NoiseDBm != 0) {
		return graph.BadParam("snr_db", "the noise is already set by signal_dbm and noise_dbm: give the ratio or the two powers")
	}
	return nil
}

// Variance returns that of the noise beside a signal of unit power, which leaves out a path gain.
func (p Powers) Variance(gainDB float64) float64 {
	receivedDB := p.SNRDB + p.SignalDBm - p.NoiseDBm + gainDB
	return min(max(math.Pow(10, -receivedDB/10), leastVariance), mostVariance)
}
