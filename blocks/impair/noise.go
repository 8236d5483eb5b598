package impair

import (
	"math"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/internal/budget"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("impair.noise", "Adds white Gaussian noise to a waveform.", noise{})
	graph.Register("impair.phase-noise", "Lets the phase of a waveform wander, as a free-running oscillator does.", phaseNoise{})
}

// normals gives each position of a stream its own draw of CN(0, 1).
type normals struct {
	stream vec.Stream
	draws  vec.Complex
}

const normalsAtOnce = 1024

func newNormals(s *graph.Setup) normals {
	return normals{vec.NewStream(s.Key()), vec.NewComplex(vec.Heap(normalsAtOnce), 1)}
}

// from returns the draws of up to most positions.
func (n normals) from(position int64, most int) (re, im []float32) {
	skip := int(position % normalsAtOnce)
	n.stream.Normal(n.draws, position-int64(skip), 1)
	end := min(skip+most, normalsAtOnce)
	return n.draws.Re().Values(0)[skip:end], n.draws.Im().Values(0)[skip:end]
}

// noise is noise.awgn for waveforms. Pulses have unit energy, so the same parameters give the same
// noise on each symbol behind the matched filter.
type noise struct {
	In  graph.In[signal.Waveform]
	Out graph.Out[signal.Waveform]
	budget.Powers

	normals normals
}

// Setup seeds the noise.
func (b *noise) Setup(s *graph.Setup) error {
	b.normals = newNormals(s)
	return b.Check()
}

// Work adds noise to one piece.
func (b *noise) Work(*graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	out.Follow(in)
	deviation := float32(math.Sqrt(b.Variance(in.GainDB)))
	for i := 0; i < in.Len(); {
		re, im := b.normals.from(in.First+int64(i), in.Len()-i)
		for j := range re {
			out.Re[i], out.Im[i] = in.Re[i]+deviation*re[j], in.Im[i]+deviation*im[j]
			i++
		}
	}
	return nil
}

// phaseNoise is a Wiener process, whose steps have the variance 2 pi linewidth.
type phaseNoise struct {
	In        graph.In[signal.Waveform]
	Out       graph.Out[signal.Waveform]
	Linewidth float64 `param:"linewidth" min:"0" max:"0.1" help:"the oscillator's full width at half power, over the sample rate"`

	normals normals
	phase   float64
}

// Setup seeds the steps.
func (b *phaseNoise) Setup(s *graph.Setup) error {
	if b.Linewidth == 0 {
		b.Out.Set(b.In.Get())
		return nil
	}
	s.Serial()
	b.normals = newNormals(s)
	return nil
}

// Work turns one piece.
func (b *phaseNoise) Work(*graph.Frame) error {
	if b.Linewidth == 0 {
		return nil
	}
	in, out := b.In.Get(), b.Out.Get()
	out.Follow(in)
	deviation := math.Sqrt(4 * math.Pi * b.Linewidth) // a draw's real part has the variance 1/2
	for i := 0; i < in.Len(); {
		steps, _ := b.normals.from(in.First+int64(i), in.Len()-i)
		for _, step := range steps {
			b.phase += deviation * float64(step)
			out.Set(i, in.At(i)*complex64(cmplx.Rect(1, b.phase)))
			i++
		}
	}
	return nil
}
