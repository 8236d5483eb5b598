// Package burst puts a trial's symbols into a numbered burst, and takes them out of a received one.
package burst

import (
	"errors"
	"fmt"

	"github.com/risflow/risflow/blocks/internal/layout"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("burst.frame", "Makes each trial a burst of preamble, number, pilots and payload, in one stream of symbols.",
		framer{PilotSpacing: 16})
}

// maxPayload is the largest payload that sync.detect takes.
const maxPayload = 32768

type framer struct {
	Payload      graph.In[signal.Samples]
	Out          graph.Out[signal.Waveform] `help:"one sample a symbol"`
	PilotSpacing int                        `param:"pilot_spacing" min:"1" max:"256" help:"payload symbols from one pilot to the next"`

	format *layout.Format
	known  []complex128
}

func (b *framer) Setup(s *graph.Setup) error {
	in := b.Payload.Get()
	switch {
	case in.Branches != 1 || in.Slots != 1:
		return errors.New("a burst carries one symbol a word, from one antenna")
	case in.Uses > maxPayload:
		return graph.BadParam("uses", "a burst holds at most %d symbols", maxPayload)
	}
	b.format = layout.New(in.Uses, b.PilotSpacing)
	b.known = make([]complex128, b.format.Symbols+b.format.Guard)
	out := signal.NewWaveform(s, signal.BurstLanes*len(b.known))
	out.SamplesPerSymbol, out.Layout, out.GainDB = 1, &b.format.BurstLayout, in.GainDB
	b.Out.Set(out)
	return nil
}

func (b *framer) Work(f *graph.Frame) error {
	payload, out, length := b.Payload.Get().Values, b.Out.Get(), len(b.known)
	out.Begin((f.Base+int64(f.From))*int64(length), (f.To-f.From)*length)
	for lane := f.From; lane < f.To; lane++ {
		number, start := f.Base+int64(lane), (lane-f.From)*length
		if number > layout.MaxNumber {
			return fmt.Errorf("burst numbers end at %d", int64(layout.MaxNumber))
		}
		b.format.Known(b.known, uint32(number))
		for i, symbol := range b.known {
			out.Set(start+i, complex64(symbol))
		}
		for use, i := range b.format.Payload {
			out.Set(start+i, payload.At(use, lane))
		}
		out.Marks = append(out.Marks, signal.Mark{Number: number, Start: out.First + int64(start), Count: int64(length)})
	}
	return nil
}
