// Package sink has the blocks that count errors.
package sink

import (
	"errors"
	"fmt"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() { graph.Register("sink.ber", "Counts wrong bits and symbols in each trial.", ber{}) }

type ber struct {
	Decided graph.In[signal.Bits]
	Sent    graph.In[signal.Bits]

	all, symbolBits, indexBits, symbols *graph.Tally

	symbolErrors, indexErrors vec.Int // in each trial
	further                   vec.Int // those in a limb or stream after the first
	// Symbols may straddle limbs, so words of several limbs are cut up before they are compared.
	sentLabels, decidedLabels vec.Int
}

func (b *ber) Setup(s *graph.Setup) error {
	sent, decided := b.Sent.Get(), b.Decided.Get()
	f := decided.Format
	switch {
	case f.Bits() == 0:
		return errors.New("port decided needs a detector's bits; a source goes to port sent")
	case sent.Uses != f.Uses:
		return fmt.Errorf("%d words are sent in a trial, but %d are decided", sent.Uses, f.Uses)
	}
	sent.Need(s, f.Bits())
	b.all = s.Rate("ber", f.Uses*f.Bits())
	if f.IndexBits() > 0 {
		b.indexBits, b.indexErrors = s.Rate("index_ber", f.Uses*f.IndexBits()), vec.NewInt(s, 1)
	}
	if f.SymbolBits() > 0 {
		b.symbolBits, b.symbols = s.Rate("symbol_ber", f.Uses*f.SymbolBits()), s.Rate("ser", f.Uses*f.Streams)
	}
	b.symbolErrors = vec.NewInt(s, 1)
	if f.Streams > 1 || f.Bits() > signal.LimbBits {
		b.further = vec.NewInt(s, 1)
	}
	if f.SymbolBits() > signal.LimbBits {
		b.sentLabels, b.decidedLabels = vec.NewInt(s, f.Streams*f.Uses), vec.NewInt(s, f.Streams*f.Uses)
	}
	s.Constant("bits_per_use", float64(f.Uses*f.Bits())/(float64(f.Uses*max(1, decided.Slots))+s.PassedDown(signal.OverheadUses)))
	return nil
}

func (b *ber) Work(f *graph.Frame) error {
	format := b.Decided.Get().Format
	most := format.Uses * format.Bits()

	var symbolBits graph.Moments
	b.countBits(b.symbolErrors, 0, format.SymbolBits())
	if b.symbolBits != nil {
		symbolBits = moments(f, b.symbolErrors, most)
		b.symbolBits.Merge(symbolBits)
	}
	if b.indexBits == nil {
		b.all.Merge(symbolBits)
	} else {
		b.countBits(b.indexErrors, format.SymbolBits(), format.Bits())
		b.indexBits.Merge(moments(f, b.indexErrors, most))
		vec.AddInt(b.indexErrors, b.indexErrors, b.symbolErrors)
		b.all.Merge(moments(f, b.indexErrors, most))
	}

	// A symbol of one bit is wrong when that bit is.
	if format.Modulation.Bits() == 1 {
		b.symbols.Merge(symbolBits)
	} else if symbolBits.Hits > 0 {
		b.countSymbols(b.symbolErrors)
		b.symbols.Merge(moments(f, b.symbolErrors, most))
	}
	return nil
}

// countBits counts the wrong ones among bits from to to-1 of every word.
func (b *ber) countBits(count vec.Int, from, to int) {
	inLimb := func(dst vec.Int, i int) {
		vec.CountBits(dst, b.Decided.Get().Limbs[i], b.Sent.Get().Limbs[i], mask(from-i*signal.LimbBits, to-i*signal.LimbBits))
	}
	first := from / signal.LimbBits
	inLimb(count, first)
	for i := first + 1; i*signal.LimbBits < to; i++ {
		inLimb(b.further, i)
		vec.AddInt(count, count, b.further)
	}
}

func (b *ber) countSymbols(count vec.Int) {
	sent, decided := b.Sent.Get(), b.Decided.Get()
	if b.sentLabels.Empty() {
		width := decided.Modulation.Bits()
		vec.CountDiffering(count, decided.Limbs[0], sent.Limbs[0], mask(0, width))
		for stream := 1; stream < decided.Streams; stream++ {
			vec.CountDiffering(b.further, decided.Limbs[0], sent.Limbs[0], mask(stream*width, (stream+1)*width))
			vec.AddInt(count, count, b.further)
		}
		return
	}
	symbols := decided.Format
	symbols.Indices = 1
	sent.Unpack(symbols, b.sentLabels, vec.Int{})
	decided.Unpack(symbols, b.decidedLabels, vec.Int{})
	vec.CountDiffering(count, b.decidedLabels, b.sentLabels, mask(0, signal.LimbBits))
}

// mask has bits from to to-1 set, counted from the top of a limb.
func mask(from, to int) uint32 {
	const all = ^uint32(0)
	return all >> max(from, 0) &^ (all >> max(to, 0))
}

// moments sums the counts of the frame's trials, none of which is above most.
func moments(f *graph.Frame, counts vec.Int, most int) (m graph.Moments) {
	clear(counts.Values(0)[:f.From])
	m.Hits, m.Sum, m.Sum2, m.Sum3 = vec.PowerSums(counts, f.To, uint32(most))
	return m
}
