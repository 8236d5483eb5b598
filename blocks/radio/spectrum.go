package radio

import (
	"math"

	"github.com/mjibson/go-dsp/fft"
	"github.com/mjibson/go-dsp/spectral"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("radio.spectrum", "Draws the Welch spectrum of the loudest stretch of a waveform.", spectrum{})
}

const (
	stretch      = 1 << 15
	spectrumBins = 256
)

// spectrum keeps the loudest stretch of 32768 samples, so that silence before or after the bursts does not hide them.
type spectrum struct {
	In graph.In[signal.Waveform]

	filling, loudest *signal.Waveform
	most             float64
}

// Setup reserves two stretches.
func (b *spectrum) Setup(s *graph.Setup) error {
	s.Serial()
	b.filling, b.loudest = signal.NewWaveform(s, stretch), signal.NewWaveform(s, stretch)
	return nil
}

// Work looks at one piece.
func (b *spectrum) Work(*graph.Frame) error {
	for re, im := b.In.Get().Re, b.In.Get().Im; len(re) > 0; {
		w := b.filling
		n := min(len(re), stretch-w.Len())
		w.Re, w.Im, re, im = append(w.Re, re[:n]...), append(w.Im, im[:n]...), re[n:], im[n:]
		if w.Len() == stretch {
			b.compare()
		}
	}
	return nil
}

func (b *spectrum) compare() {
	const glance = 61 // a few samples tell the level
	w, energy := b.filling, 0.0
	for i := 0; i < w.Len(); i += glance {
		energy += float64(w.Re[i])*float64(w.Re[i]) + float64(w.Im[i])*float64(w.Im[i])
	}
	if energy > b.most {
		b.most, b.loudest, b.filling = energy, w, b.loudest
	}
	b.filling.Begin(0, 0)
}

// Pictures returns the spectrum.
func (b *spectrum) Pictures() []graph.Picture {
	if b.compare(); b.loudest.Len() < spectrumBins {
		return nil
	}
	density, frequencies := spectral.Pwelch(toReal(b.loudest), 2, &spectral.PwelchOptions{NFFT: 2 * spectrumBins, Noverlap: spectrumBins})
	series := graph.Series{Line: true}
	for i := 1; i < spectrumBins; i++ {
		series.X, series.Y = append(series.X, frequencies[i]-0.5), append(series.Y, 10*math.Log10(max(density[i], 1e-40)))
	}
	return []graph.Picture{{
		Name: "spectrum", Title: "Spectrum", XLabel: "Frequency (cycles a sample)", YLabel: "Power density (dB)", Series: []graph.Series{series},
	}}
}

// toReal returns a real signal of the same power and twice the rate, whose one-sided spectrum is the
// two-sided one of w. Pwelch takes only real signals.
func toReal(w *signal.Waveform) []float64 {
	samples := make([]complex128, stretch)
	for i := range w.Len() {
		samples[i] = complex128(w.At(i))
	}
	bins, shifted := fft.FFT(samples), make([]complex128, 2*stretch)
	copy(shifted, bins[stretch/2:])
	copy(shifted[stretch/2:], bins[:stretch/2])
	passband := make([]float64, 2*w.Len())
	for i, z := range fft.IFFT(shifted)[:len(passband)] {
		passband[i] = 2 * math.Sqrt2 * real(z)
	}
	return passband
}
