// Package theory has the blocks that give closed forms and bounds, to stand beside the counted errors.
// They read only the noise variance and the format of the signal, never its samples.
package theory

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/interp"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("theory.exact", "Gives the exact error rate of one modulation, in noise or over Rayleigh branches.", exact{Rate: "ber"})
	graph.Register("theory.conditional", "Averages the exact BER of one modulation over the gains of the trials.", conditional{})
}

var errNoNoise = errors.New("it needs the signal after the noise block")

// exact takes each stream of a word and each receive antenna as one branch of diversity, and the
// channel's mean gain as shared among the streams. For the Alamouti family this is eqs. 9 and 10
// of Khaleel and Basar; it assumes ideal hardware and perfect knowledge of the channel.
type exact struct {
	Signal graph.In[signal.Samples]
	Fading graph.In[signal.Channel] `port:"optional" help:"Rayleigh, and not aligned by a surface; open for no fading"`
	Rate   string                   `param:"rate" choices:"ber,ser" help:"the rate to predict: of bits, or of PSK symbols"`
}

func (b *exact) Setup(s *graph.Setup) error {
	in := b.Signal.Get()
	if in.Noise == 0 {
		return errNoNoise
	}
	curve := bitErrors(in.Modulation)
	if b.Rate == "ser" {
		if in.Modulation.Side() > 0 {
			return graph.BadParam("modulation", "the closed form of the symbol error rate is for PSK, not %v", in.Modulation)
		}
		curve = pskSymbolErrors(in.Modulation.Order())
	}
	snr, diversity := 1/float64(in.Noise), 0
	if c := b.Fading.Get(); c != nil {
		snr *= (float64(c.Elements) + float64(c.DirectPower)) / float64(in.Streams)
		diversity = in.Streams * c.Rx
	}
	rate, _ := graph.Shared(s, fmt.Sprint(in.Modulation, b.Rate, snr, diversity), func() (float64, error) {
		return curve.at(snr, diversity), nil
	})
	s.Constant("theory", rate).Predicts(b.Rate)
	return nil
}

func (*exact) Work(*graph.Frame) error { return nil }

// conditional is exact for any channel and hardware that the receiver knows, at a small part of the variance of counting.
type conditional struct {
	Signal graph.In[signal.Samples]
	Gains  graph.In[signal.Gains]

	logBER *interp.AkimaSpline // against the SNR in dB
	energy vec.Real
	tally  *graph.Tally
}

func (b *conditional) Setup(s *graph.Setup) error {
	in, gains := b.Signal.Get(), b.Gains.Get()
	if in.Noise == 0 {
		return errNoNoise
	}
	if gains.Streams != 1 || gains.Candidates != 1 {
		return errors.New("it takes one stream and no index: use theory.union")
	}
	b.energy, b.tally = vec.NewReal(s, 1), s.Mean("theory").Predicts("ber")
	var err error
	b.logBER, err = graph.Shared(s, in.Modulation.String(), func() (*interp.AkimaSpline, error) { return tabulate(in.Modulation) })
	return err
}

func tabulate(m signal.Modulation) (*interp.AkimaSpline, error) {
	const leastDB, stepDB, negligible = -80, 0.25, 1e-200
	var snrsDB, logs []float64
	curve := bitErrors(m)
	for snrDB, ber := float64(leastDB), 1.0; ber > negligible; snrDB += stepDB {
		ber = curve.at(math.Pow(10, snrDB/10), 0)
		snrsDB, logs = append(snrsDB, snrDB), append(logs, math.Log(ber))
	}
	spline := new(interp.AkimaSpline)
	return spline, spline.Fit(snrsDB, logs)
}

func (b *conditional) Work(f *graph.Frame) error {
	const leastLog = -200 // below this the table ends, and cubes would underflow
	vec.Energy(b.energy, b.Gains.Get().Values)
	noise := float64(b.Signal.Get().Noise)
	for _, energy := range b.energy.Values(0)[f.From:f.To] {
		if logBER := b.logBER.Predict(10 * math.Log10(float64(energy)/noise)); logBER > leastLog {
			b.tally.Add(math.Exp(logBER))
		}
	}
	return nil
}
