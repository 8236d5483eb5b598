package sync

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/rs/zerolog"

	"github.com/risflow/risflow/blocks/internal/layout"
	"github.com/risflow/risflow/blocks/internal/stream"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("sync.detect", "Finds bursts by their preamble and reads their numbers; each becomes the trial of that number.",
		detector{Uses: 2048, PilotSpacing: 16, Threshold: 0.25})
}

// detector cuts bursts out of a stream. It takes a burst only if its header passes a 32-bit check.
//
// On a stream from outside, each burst that it finds becomes a trial, and the frame is renumbered so
// that a source of bits makes the sent ones again. On bursts that were made in the same graph the
// trials stay as they are, and the lane of a missed burst is marked as not found.
type detector struct {
	In           graph.In[signal.Waveform] `help:"the matched filter's output"`
	Out          graph.Out[layout.Captures]
	Uses         int     `param:"uses" min:"1" max:"32768" help:"payload symbols in a burst"`
	PilotSpacing int     `param:"pilot_spacing" min:"1" max:"256" help:"payload symbols from one pilot to the next"`
	Threshold    float32 `param:"threshold" min:"0.15" max:"1" help:"share of the energy that must match the preamble; noise gives 0.06"`

	format     *layout.Format
	rate       int // samples a symbol
	samples    *stream.Buffer
	correlator *correlator
	head       [layout.Head]complex128
	missed     *graph.Tally

	start, position int64 // of the stream, and of the search
	end             int64 // of the stream, once it is known
	again           bool  // the input has been seen before
	previous        int64 // number of the last burst taken, or -1
	unreadable      int   // clear preambles whose header failed
	warned          bool
	cut             bool // the stream ended within a burst
}

// candidate is a burst whose header has been read.
type candidate struct {
	position  int64 // of the first symbol's centre
	number    int64
	frequency float64 // radians a symbol
}

// Setup sizes the captures.
func (b *detector) Setup(s *graph.Setup) error {
	in := b.In.Get()
	if b.rate = in.SamplesPerSymbol; b.rate < 3 {
		return errors.New("its input must come from pulse.matched")
	}
	b.format = layout.New(b.Uses, b.PilotSpacing)
	switch {
	case in.Layout == nil:
		s.Renumbers()
	case len(in.Layout.Payload) != b.Uses:
		return graph.BadParam("uses", "is %d, but the bursts have %d", b.Uses, len(in.Layout.Payload))
	case in.Layout.Pilots[0] != b.format.Pilots[0]:
		return graph.BadParam("pilot_spacing", "is %d, but the bursts have %d", b.PilotSpacing, in.Layout.Pilots[0]-layout.Head)
	}
	out := &layout.Captures{
		Lanes: make([]layout.Capture, s.Lanes()), Layout: &b.format.BurstLayout, SamplesPerSymbol: b.rate, Margin: b.format.Drift * b.rate,
	}
	length := b.length() + 2*out.Margin
	floats := s.Floats(2 * length)
	for i := range out.Lanes {
		lane := &out.Lanes[i]
		lane.Re, lane.Im, floats = floats[:length], floats[length:2*length], floats[2*length:]
		lane.Known = make([]complex128, b.format.Symbols)
	}
	b.Out.Set(out)
	b.correlator = newCorrelator(s, b.format, b.rate, b.Threshold)
	b.samples = stream.NewBuffer(s, in, out.Margin, 2*length)
	b.missed, b.previous, b.end = s.Total("missed_bursts"), -1, math.MaxInt64
	return nil
}

// length returns the samples in a burst, without its guard.
func (b *detector) length() int { return b.format.Symbols * b.rate }

// Work hands on the bursts that are complete.
func (b *detector) Work(f *graph.Frame) error {
	in, out := b.In.Get(), b.Out.Get()
	if !b.again {
		if b.samples.Append(in) {
			b.start, b.position = in.First, in.First
		}
		if f.Last() {
			b.end = b.samples.End()
			b.samples.Pad(b.length())
		}
	}
	if in.Layout != nil {
		b.fillLanes(f)
	} else if b.again = b.renumber(f); b.again {
		f.Again()
		return nil
	}
	b.samples.Forget(b.position - int64(out.Margin))
	if in.Layout != nil {
		return nil
	}
	if f.Last() {
		return b.finish(f)
	}
	// A live stream never ends, so its user would never hear why nothing is counted.
	const longWait = 1000 // bursts
	if searched := b.position - b.start; b.previous < 0 && !b.warned && searched > longWait*int64(b.length()) {
		b.warned = true
		zerolog.Ctx(f.Context()).Warn().Msgf("no burst so far, in %d samples; still listening", searched)
	}
	return nil
}

// fillLanes puts each burst into the lane that it was sent from.
func (b *detector) fillLanes(f *graph.Frame) {
	lanes := b.Out.Get().Lanes
	for i := range lanes {
		lanes[i].Found = false
	}
	for c, ok := b.next(); ok; c, ok = b.next() {
		if lane := c.number - f.Base; lane >= int64(f.From) && lane < int64(f.To) {
			b.capture(&lanes[lane], c)
		} else {
			b.position = c.position + int64(layout.Head*b.rate)
		}
	}
	for _, lane := range lanes[f.From:f.To] {
		if !lane.Found {
			b.missed.Add(1)
		}
	}
}

// renumber fills the frame with bursts of consecutive numbers, and reports whether another is waiting.
func (b *detector) renumber(f *graph.Frame) (more bool) {
	c, more := b.next()
	if !more {
		f.Drop()
		return false
	}
	b.missed.Add(float64(b.missedBefore(c)))
	first, room := c.number, f.Renumber(c.number, f.To-f.From)
	count := 0
	for ; more && count < room && c.number == first+int64(count); c, more = b.next() {
		b.capture(&b.Out.Get().Lanes[f.From+count], c)
		b.previous = c.number
		count++
	}
	f.Renumber(first, count)
	return more
}

// missedBefore counts the numbers skipped. Before the first burst it counts only those for which the
// stream was long enough, since a receiver may start long after the sender.
func (b *detector) missedBefore(c candidate) int64 {
	if b.previous < 0 {
		return min(c.number, (c.position-b.start)/int64(b.length()+b.format.Guard*b.rate))
	}
	return max(0, c.number-b.previous-1)
}

// next searches as far as the samples allow. It stays at a burst until that is captured.
func (b *detector) next() (candidate, bool) {
	margin := b.Out.Get().Margin
	for b.position < b.end && b.position+int64(b.correlator.span()) <= b.samples.End() {
		offset, found := b.correlator.search(b.samples.From(b.position))
		b.position += int64(offset)
		if !found {
			continue
		}
		if b.position+int64(layout.Head*b.rate) > b.samples.End() {
			break
		}
		c, valid := b.readHeader()
		switch {
		case !valid:
			b.position += int64(2 * b.rate)
		case c.position+int64(b.length()) > b.end:
			b.cut, b.position = true, b.end
		default:
			return c, c.position+int64(b.length()+margin) <= b.samples.End()
		}
	}
	return candidate{}, false
}

func (b *detector) readHeader() (candidate, bool) {
	re, im := b.samples.From(b.position)
	for i := range b.head {
		b.head[i] = complex(float64(re[i*b.rate]), float64(im[i*b.rate]))
	}
	c := candidate{position: b.position, frequency: b.correlator.frequency(b.head[:])}
	var match complex128
	var energy float64
	turn, step := complex(1, 0), cmplx.Rect(1, -c.frequency)
	for i := range b.head {
		b.head[i], turn = b.head[i]*turn, turn*step
		if i < layout.Preamble {
			match, energy = match+scale(b.head[i], float64(b.correlator.signs[i])), energy+abs2(b.head[i])
		}
	}
	number, valid := b.format.Number(b.head[:])
	if strong := abs2(match) > 0.4*layout.Preamble*energy; strong && !valid {
		if b.position+int64(layout.Head*b.rate) > b.end {
			b.cut = true
		} else {
			b.unreadable++
		}
	}
	c.number = int64(number)
	return c, valid
}

// capture copies a burst out and moves the search on.
func (b *detector) capture(to *layout.Capture, c candidate) {
	margin := b.Out.Get().Margin
	re, im := b.samples.From(c.position - int64(margin))
	copy(to.Re, re)
	copy(to.Im, im)
	to.Found, to.Number, to.Position = true, c.number, c.position
	to.CarrierOffset = c.frequency / (2 * math.Pi * float64(b.rate))
	b.format.Known(to.Known, uint32(c.number))
	// If samples were lost, the next burst starts early; otherwise there is no need to search the payload.
	b.position = c.position + int64(layout.Head*b.rate)
	if b.endsInPilots(to) {
		b.position = c.position + int64(b.length())
	}
}

// endsInPilots reports that the last pilots are where they belong.
func (b *detector) endsInPilots(c *layout.Capture) bool {
	const checked = 32
	pilots := b.format.Pilots
	if len(pilots) <= checked {
		return false
	}
	var turn, previous complex128
	var energy float64
	for _, symbol := range pilots[len(pilots)-checked:] {
		i := b.Out.Get().Margin + symbol*b.rate
		match := complex(float64(c.Re[i]), float64(c.Im[i])) * cmplx.Conj(c.Known[symbol])
		turn, energy, previous = turn+match*cmplx.Conj(previous), energy+abs2(match), match
	}
	return abs(turn) > 0.6*energy
}

// finish explains a stream that ended badly.
func (b *detector) finish(f *graph.Frame) error {
	samples := b.end - b.start
	switch {
	case b.previous >= 0:
		if b.cut {
			zerolog.Ctx(f.Context()).Warn().Msg("the samples end in the middle of a burst, which is left out")
		}
		return nil
	case b.unreadable > 0:
		return fmt.Errorf("no burst found in %d samples: %d preambles had no valid header; were they sent with uses = %d and pilot_spacing = %d?",
			samples, b.unreadable, b.Uses, b.PilotSpacing)
	case b.cut:
		return fmt.Errorf("no whole burst found: the %d samples end in the middle of the first", samples)
	case samples == 0:
		return errors.New("no burst found: there are no samples")
	}
	return fmt.Errorf("no burst found in %d samples: check the signal level, the tuning, the sample type, and that a symbol has %d samples",
		samples, b.rate)
}
