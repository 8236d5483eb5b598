package probe

import (
	"errors"
	"fmt"
	"strings"

	"github.com/risflow/risflow/blocks/internal/fields"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("probe.constellation", "Draws the first values of any complex wire in the complex plane.",
		constellation{recorder: defaults})
}

const (
	// maxPoints keeps a vector picture small enough to open.
	maxPoints = 4096
	// maxBranches is the most branches of a signal that get colours of their own.
	maxBranches = 4
)

type constellation struct {
	recorder

	name string
}

func (b *constellation) Setup(s *graph.Setup) error {
	b.expand(s)
	all := fields.Of(b.In.Get())
	if len(all) == 0 || all[0].Dtype != fields.Complex64 {
		return errors.New("the wire carries no complex numbers to draw: save it to an .npz file instead")
	}
	b.name = s.Name()
	return b.setup(s, max(1, maxPoints*fields.ComplexBytes/all[0].Bytes()))
}

func (b *constellation) Pictures() []graph.Picture {
	if len(b.numbers) == 0 {
		return nil
	}
	series, slots := []graph.Series{{Faint: true}}, 1
	if x, ok := b.In.Get().(*signal.Samples); ok && x.Branches > 1 && x.Branches <= maxBranches {
		series, slots = nil, x.Slots
		for branch := range x.Branches {
			series = append(series, graph.Series{Name: fmt.Sprint("branch ", branch), Faint: true})
		}
	}
	for i := range min(maxPoints, len(b.data[0])/fields.ComplexBytes) {
		z, s := fields.ComplexAt(b.data[0][i*fields.ComplexBytes:]), &series[i/slots%len(series)]
		s.X, s.Y = append(s.X, float64(real(z))), append(s.Y, float64(imag(z)))
	}
	return []graph.Picture{{
		Name: b.name, Title: strings.TrimPrefix(b.name, "probe-") + " " + b.fields[0].Name,
		XLabel: "in-phase", YLabel: "quadrature", EqualAxes: true, Series: series,
	}}
}
