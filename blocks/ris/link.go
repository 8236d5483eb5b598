package ris

import (
	"math"
	"math/bits"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/hw"
)

type linkParams struct {
	UpdateLoss float64 `param:"update_loss" min:"0" max:"1" help:"chance that an update is lost, so that the old pattern stays"`
	PatternBER float64 `param:"pattern_ber" min:"0" max:"1" help:"chance that each bit of a pattern is flipped on the control link"`

	Baud          float64 `param:"baud" min:"1" max:"inf" help:"bits a second on the control link; inf is an ideal wire"`
	Encoding      string  `param:"encoding" choices:"hex,bits,base4,bytes" help:"how a pattern's bits are written"`
	CharacterBits int     `param:"character_bits" min:"8" max:"16" help:"bits on the wire for each character: 10 for 8N1"`
	FramingBytes  int     `param:"framing_bytes" min:"0" max:"1e6" help:"prefix, suffix and reply of each update"`
	LatencyS      float64 `param:"latency_s" min:"0" max:"1000" help:"delay of the host and its USB bridge, for each update"`
	SettleS       float64 `param:"settle_s" min:"0" max:"1000" help:"time that the elements need to settle"`
	SymbolRateHz  float64 `param:"symbol_rate_hz" min:"1e-3" max:"inf" help:"channel uses a second on the air; inf leaves the control link as the only limit"`
}

var defaultLink = func() linkParams {
	board := hw.OpenSourceRISLink()
	return linkParams{
		Baud: math.Inf(1), SymbolRateHz: math.Inf(1), Encoding: string(board.Encoding), CharacterBits: board.CharacterBits,
		FramingBytes: board.PrefixBytes + board.SuffixBytes + board.ReplyBytes,
	}
}()

// reportRate gives the data rate that the link allows, unless the link is ideal. A codebook of
// one pattern is sent once in each trial; any other takes an update for every slot.
func (c *controller) reportRate(s *graph.Setup, f signal.Format, book *signal.Codebook, e *element) error {
	const discrete = "continuous phases have no bits to send: set phase_bits, levels_deg or a cell"
	switch {
	case e.bits == 0 && c.PatternBER > 0:
		return graph.BadParam("pattern_ber", discrete)
	case e.bits == 0 && !math.IsInf(c.Baud, 1):
		return graph.BadParam("baud", discrete)
	}
	link := hw.ControlLink{
		Baud: c.Baud, CharacterBits: c.CharacterBits, Encoding: hw.Encoding(c.Encoding), PrefixBytes: c.FramingBytes,
		LatencySeconds: c.LatencyS, SettlingSeconds: c.SettleS,
	}
	slots := float64(f.Uses * book.Slots)
	updates := slots
	if book.Patterns.Count == 1 {
		updates = 1
	}
	slots, updates = slots+s.PassedDown(signal.OverheadUses), updates+s.PassedDown(signal.OverheadPatterns)
	if seconds := updates*link.UpdateSeconds(book.Patterns.Elements/c.Wired, e.bits) + slots/c.SymbolRateHz; seconds > 0 {
		s.Constant("bit_rate", float64(f.Uses*f.Bits())/seconds)
	}
	return nil
}

// choose returns the pattern in force, [slot][use]. It is empty where there is only one.
func (r *recipe) choose(book *signal.Codebook, word *signal.Word, updateLoss float64) (vec.Int, error) {
	chooser, err := signal.NewChooser(r.setup, book, word)
	if err != nil || book.Patterns.Count == 1 {
		return vec.Int{}, err
	}
	choice := vec.NewInt(r.setup, book.Slots*word.Uses)
	r.then(func(*graph.Frame) {
		codewords := chooser.Choose()
		for slot := range book.Slots {
			vec.AffineInt(choice.Slice(slot*word.Uses, word.Uses), codewords, 1, uint32(slot*book.Size))
		}
	})
	if updateLoss > 0 {
		r.loseUpdates(choice, book, word.Uses, updateLoss)
	}
	return choice, nil
}

// loseUpdates leaves the old pattern in force where an update is lost. A trial starts on the last pattern of a random word.
func (r *recipe) loseUpdates(choice vec.Int, book *signal.Codebook, uses int, probability float64) {
	lost, first := vec.NewInt(r.setup, choice.Rows()), vec.NewInt(r.setup, 1)
	draw, random := r.chance(lost, probability, lossStream), r.random.Fork(firstWordStream)
	r.then(func(f *graph.Frame) {
		draw(f, 0)
		random.Bits(first, f.Base)
		vec.BitField(first, first, 0, bits.Len(uint(book.Size-1)))
		vec.AffineInt(first, first, 1, uint32((book.Slots-1)*book.Size))
		old := first
		for update := range uses * book.Slots {
			row := update%book.Slots*uses + update/book.Slots
			vec.ChooseInt(choice.Row(row), lost.Row(row), old, choice.Row(row))
			old = choice.Row(row)
		}
	})
}

// bitErrors returns the step that flips bits in one update's control words. Wired elements share theirs.
func (r *recipe) bitErrors(probability float64, elements, wired, wordBits int) func(*graph.Frame, int, vec.Int) {
	lines := elements / wired
	flips := vec.NewInt(r.setup, lines)
	draw := r.chance(flips, probability, bitErrorStream)
	return func(f *graph.Frame, update int, words vec.Int) {
		for bit := range wordBits {
			draw(f, (update*wordBits+bit)*lines)
			vec.BitField(flips, flips, 0, 1)
			vec.ShiftLeft(flips, flips, bit)
			for k := range wired {
				vec.Xor(words.Every(k, wired, lines), words.Every(k, wired, lines), flips)
			}
		}
	}
}
