package burst

import (
	"context"
	"errors"
	"math"

	"github.com/rs/zerolog"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("burst.quality", "Reports the EVM, SNR, carrier offset and clock offset of bursts, and draws their constellation.", quality{})
}

// cloudPoints is the number of symbols in the constellation picture.
const cloudPoints = 8192

// quality reports means over the trials, in which a burst that was sent in this graph and missed counts as zero.
type quality struct {
	Bursts graph.In[signal.Bursts]
	Sent   graph.In[signal.Samples] `port:"optional" help:"the payload, for the EVM"`

	evm, snr, carrier, clock *graph.Tally
	cloud                    graph.Series
	log                      *zerolog.Logger
	bursts, strange          int
}

func (b *quality) Setup(s *graph.Setup) error {
	if sent := b.Sent.Get(); sent != nil {
		if sent.Values.Rows() != len(b.Bursts.Get().Layout.Payload) {
			return errors.New("the sent symbols are not as many as a burst's payload")
		}
		b.evm = s.Mean("evm")
	}
	b.snr, b.carrier, b.clock = s.Mean("estimated_snr_db"), s.Mean("carrier_offset"), s.Mean("clock_ppm")
	return nil
}

func (b *quality) Start(ctx context.Context) error {
	b.log = zerolog.Ctx(ctx)
	b.cloud = graph.Series{X: make([]float64, 0, cloudPoints), Y: make([]float64, 0, cloudPoints), Faint: true}
	return nil
}

func (b *quality) Trial(t *graph.Trial) error {
	burst, payload := &b.Bursts.Get().Lanes[t.Lane], b.Bursts.Get().Layout.Payload
	if !burst.Found {
		return nil
	}
	b.bursts++
	b.snr.Add(10 * math.Log10(burst.SNR))
	b.carrier.Add(burst.CarrierOffset)
	b.clock.Add(burst.ClockOffset * 1e6)
	for _, i := range payload[:min(len(payload), cloudPoints-len(b.cloud.X))] {
		b.cloud.X, b.cloud.Y = append(b.cloud.X, real(burst.Symbols[i])), append(b.cloud.Y, imag(burst.Symbols[i]))
	}
	if b.evm == nil {
		return nil
	}
	sent, power := b.Sent.Get().Values, 0.0
	for use, i := range payload {
		e := burst.Symbols[i] - complex128(sent.At(use, t.Lane))
		power += real(e)*real(e) + imag(e)*imag(e)
	}
	power /= float64(len(payload))
	b.evm.Add(math.Sqrt(power))
	// Unrelated symbols add 2 to the error's power.
	if power > 0.25+2/burst.SNR && len(payload) >= 32 {
		b.strange++
	}
	return nil
}

func (b *quality) Close() error {
	if b.strange > 0 {
		b.log.Warn().Msgf("in %d of %d bursts the payload is far from what was expected, though the pilots are not: "+
			"were they sent with this seed and modulation, and were no samples lost?", b.strange, b.bursts)
	}
	return nil
}

func (b *quality) Pictures() []graph.Picture {
	if len(b.cloud.X) == 0 {
		return nil
	}
	return []graph.Picture{{
		Name: "constellation", Title: "Received payload", XLabel: "In phase", YLabel: "Quadrature", EqualAxes: true, Series: []graph.Series{b.cloud},
	}}
}
