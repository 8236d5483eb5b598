package fading

import (
	"fmt"
	"path/filepath"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("fading.stored", "Replays measured or simulated channels from a MATLAB or NumPy file.",
		stored{channelFile: channelFile{H: "H", G: "G", D: "D"}})
}

// stored gives trial t the realisation t modulo their number.
type stored struct {
	Out graph.Out[signal.Channel]
	channelFile

	set *channelSet
}

func (b *stored) Setup(s *graph.Setup) (err error) {
	if b.set, err = graph.Shared(s, fmt.Sprintf("%#v", b.channelFile), b.load); err != nil {
		return err
	}
	c := signal.NewHops(s, b.set.tx, b.set.rx, b.set.elements, true)
	c.GainDB = b.set.gainDB
	if b.set.direct != nil {
		c.Direct, c.DirectPower = vec.NewComplex(s, c.Rx*c.Tx), b.set.directPower
	}
	b.Out.Set(c)
	s.NoteBeyond(int64(b.set.realisations), "trials outnumber the channel realisations in %s (%d), "+
		"so the interval holds for this set of channels only", filepath.Base(b.File), b.set.realisations)
	return nil
}

func (b *stored) Work(f *graph.Frame) error {
	c := b.Out.Get()
	first := int(f.Base % int64(b.set.realisations))
	b.replay(c.Incident, b.set.incident, first)
	b.replay(c.Reflected, b.set.reflected, first)
	b.replay(c.Direct, b.set.direct, first)
	c.JoinHops()
	return nil
}

// replay fills each row's lanes with consecutive realisations, going round the set as often as it takes.
func (b *stored) replay(plane vec.Complex, table *realisations, first int) {
	n := b.set.realisations
	for row := range plane.Rows() {
		cycle(plane.Re().Values(row), table.re[row*n:][:n], first)
		cycle(plane.Im().Values(row), table.im[row*n:][:n], first)
	}
}

func cycle(lanes, values []float32, first int) {
	filled := copy(lanes, values[first:])
	filled += copy(lanes[filled:], values[:first])
	for filled < len(lanes) {
		filled += copy(lanes[filled:], lanes[:filled])
	}
}
