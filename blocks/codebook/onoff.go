package codebook

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.on-off", "Switches on one element for each point; bits beyond the elements go on PSK.",
		onOff{Points: 4, rotation: rotation{Rotation: "symmetric"}})
}

// onOff is benchmark B of Liu et al. Its points are in the order of their labels: the element, then the Gray code of the phase.
type onOff struct {
	Channel graph.In[signal.Channel] `help:"its first receive antenna counts"`
	Out     graph.Out[signal.Candidates]
	Points  int `param:"points" min:"2" max:"1024" pow2:"true" help:"size of the constellation"`
	rotation

	phases int // points of each element
	turns  vec.Complex
	gain   vec.Real
}

func (b *onOff) Setup(s *graph.Setup) error {
	c := b.Channel.Get()
	if err := needElements(s, c); err != nil {
		return err
	}
	used := min(b.Points, 1<<(bits.Len(uint(c.Elements))-1))
	b.phases, b.turns, b.gain = b.Points/used, vec.NewComplex(s, used), vec.NewReal(s, used)
	b.setup(s)
	out := &signal.Candidates{
		Points: vec.NewComplex(s, b.Points), Rotations: vec.NewComplex(s, b.Points), Numbers: vec.NewInt(s, b.Points),
		Patterns: used, Elements: c.Elements,
		Coefficient: func(on, element int) complex64 {
			if element == on {
				return 1
			}
			return 0
		},
	}
	for point := range b.Points {
		out.Numbers.Row(point).Fill(uint32(point / b.phases))
	}
	b.Out.Set(out)
	return nil
}

func (b *onOff) Work(f *graph.Frame) error {
	c, out, used := b.Channel.Get(), b.Out.Get(), b.gain.Rows()
	b.gain.Fill(0)
	for tx := range c.Tx {
		vec.Abs2Add(b.gain, c.Path(0, tx).Slice(0, used), b.gain)
	}
	vec.Sqrt(b.gain, b.gain)
	b.rotate(b.turns, f, b.phases == 1) // otherwise PSK gives the opposite point
	for q := range b.phases {
		rotations := out.Rotations.Every(signal.Gray(q), b.phases, used)
		vec.Scale(rotations, b.turns, complex64(cmplx.Rect(1, 2*math.Pi*float64(q)/float64(b.phases))))
		vec.MulReal(out.Points.Every(signal.Gray(q), b.phases, used), rotations, b.gain)
	}
	return nil
}
