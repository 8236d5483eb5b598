// Package probe has the blocks that show what a wire carries. A probe only reads, so it changes no count.
//
// No worker of a sweep sees a fixed set of trials, so the sweep runs a point's first trials once more and then asks
// for pictures. A probe gives its result then, and so gives the same one for any number of workers.
package probe

import (
	"errors"

	"github.com/risflow/risflow/blocks/internal/fields"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

const (
	// maxBytes bounds what one probe keeps.
	maxBytes = 64 << 20
	// streamSamples is how many samples of a waveform count as one trial.
	streamSamples = 1000
)

// recorder keeps the first trials of a wire.
type recorder struct {
	In     graph.Tap
	Trials int `param:"trials" min:"1" max:"1e6" help:"the first trials to keep, within 64 MiB; of a waveform, this many thousand samples"`

	keep    int
	fields  []fields.Field
	data    [][]byte // for each field
	numbers []int64  // of the trials kept
}

var defaults = recorder{Trials: 1000}

// expand has a channel that is a list of paths show its coefficients. The sums over elements still use the paths.
func (r *recorder) expand(s *graph.Setup) {
	if c, ok := r.In.Get().(*signal.Channel); ok {
		c.NeedCascade(s)
	}
}

// setup keeps no more trials, or samples of a waveform, than the block has use for.
func (r *recorder) setup(s *graph.Setup, most int) error {
	r.keep = r.Trials
	if stream, ok := r.In.Get().(*signal.Waveform); ok {
		r.keep *= streamSamples
		if stream.Layout == nil {
			s.Serial() // as its source is; this puts the probe ahead of a receiver that drops frames
		}
	}
	r.keep = min(r.keep, most)
	size := 0
	for _, field := range fields.Of(r.In.Get()) {
		size += field.Bytes()
	}
	switch {
	case size == 0:
		return errors.New("the wire carries no arrays")
	case size > maxBytes:
		return errors.New("one trial of this wire takes over 64 MiB, the limit of a probe")
	case r.keep > maxBytes/size:
		r.keep = maxBytes / size
		s.Note("%s keeps at most %d trials or samples, which fill its 64 MiB", s.Name(), r.keep)
	}
	return nil
}

// PictureTrials tells the sweep how many trials to run again.
func (r *recorder) PictureTrials() int64 { return int64(min(r.Trials, r.keep)) }

func (r *recorder) Work(f *graph.Frame) error {
	if r.fields == nil {
		// Not in Setup: a source learns the length of its words from blocks that may be set up later.
		r.fields = fields.Of(r.In.Get())
		r.data = make([][]byte, len(r.fields))
	}
	base, from, to := f.Base, f.From, f.To
	if stream, ok := r.In.Get().(*signal.Waveform); ok {
		base, from, to = stream.First, 0, stream.Len()
	}
	if to = min(to, from+r.keep-len(r.numbers)); to == from {
		return nil
	}
	for i, field := range r.fields {
		r.data[i] = field.Append(r.data[i], from, to)
	}
	for lane := from; lane < to; lane++ {
		r.numbers = append(r.numbers, base+int64(lane))
	}
	return nil
}
