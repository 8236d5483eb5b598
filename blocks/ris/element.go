package ris

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/hw"
)

type elementParams struct {
	PhaseBits int       `param:"phase_bits" min:"0" max:"16" help:"phases are rounded to multiples of 360/2^bits degrees; 0 leaves them continuous"`
	LevelsDeg []float64 `param:"levels_deg" min:"-720" max:"720" help:"uneven phase levels, in place of phase_bits"`

	AmplitudeMin       float64 `param:"amplitude_min" min:"0" max:"1" help:"least amplitude of an element whose loss depends on its phase; 1 is lossless"`
	AmplitudeSteepness float64 `param:"amplitude_steepness" min:"0" max:"100" help:"exponent of that dependence"`
	AmplitudeOffsetDeg float64 `param:"amplitude_offset_deg" min:"-720" max:"720" help:"the amplitude is least 90 degrees below this phase"`

	cellParams
	Wired int `param:"wired" min:"1" max:"65536" help:"neighbouring elements that share one control line"`
}

// The steepness and offset are those of the element in Abeywickrama et al. (2020).
var defaultElement = elementParams{
	AmplitudeMin: 1, AmplitudeSteepness: 1.6, AmplitudeOffsetDeg: 77.4, Wired: 1,
	cellParams: cellParams{Cell: "ideal", CellOff: hw.NoOff},
}

// element says what one element reflects when it is asked for a coefficient. If it has discrete
// states, the coefficient first becomes a control word, which is what crosses the control link.
type element struct {
	amplitude *hw.AmplitudeModel // of a continuous element; nil if it is lossless

	bits     int // in a control word; 0 for a continuous element
	phasors  vec.Complex
	even     int // in place of phasors: so many evenly spaced phases
	offLevel uint32
	wordOf   *vec.IntList // for each phase, and then for off; nil if the word is the phase's own number
	states   vec.List     // what each word reflects
	off      complex64
}

// mostCompared is the number of even phases above which rounding an angle beats comparing with each.
const mostCompared = 8

// elements returns the element as rounding alone leaves it, and as it really is.
func (p *elementParams) elements(s *graph.Setup, usesOff bool) (rounded, actual *element, err error) {
	levels, err := p.levels()
	if err != nil {
		return nil, nil, err
	}
	cell, err := p.cell(s)
	if err != nil {
		return nil, nil, err
	}
	rounded = p.rounding(s, levels, usesOff, nil)
	switch {
	case cell != nil && p.AmplitudeMin < 1:
		return nil, nil, graph.BadParam("amplitude_min", "a measured cell has amplitudes of its own: give one or the other")
	case cell != nil:
		if _, declared := cell.Off(); usesOff && !declared {
			s.Note("this scheme switches elements off, but the cell has no off state: its weakest state stands in")
		}
		return rounded, p.measured(s, levels, cell), nil
	case p.AmplitudeMin < 1:
		model := hw.AmplitudeModel{Minimum: p.AmplitudeMin, Steepness: p.AmplitudeSteepness, Offset: hw.Radians(p.AmplitudeOffsetDeg)}
		return rounded, p.rounding(s, levels, usesOff, &model), nil
	}
	return rounded, rounded, nil
}

// levels returns the quantiser's phases, or nil for continuous ones.
func (p *elementParams) levels() ([]float64, error) {
	switch {
	case len(p.LevelsDeg) > 0 && p.PhaseBits > 0:
		return nil, graph.BadParam("levels_deg", "phase_bits is set too: give one or the other")
	case len(p.LevelsDeg) > 0:
		quantiser, err := hw.UnevenQuantiser(p.LevelsDeg)
		if err != nil {
			return nil, graph.BadParam("levels_deg", "%w", err)
		}
		return quantiser.Levels(), nil
	case p.PhaseBits > 0:
		return hw.UniformQuantiser(p.PhaseBits).Levels(), nil
	}
	return nil, nil
}

// rounding is an element whose word is its level, under a top bit that switches it off.
func (p *elementParams) rounding(s *graph.Setup, levels []float64, usesOff bool, amplitude *hw.AmplitudeModel) *element {
	if levels == nil {
		return &element{amplitude: amplitude}
	}
	e := p.choosing(s, levels)
	e.bits = wordBits(len(levels))
	e.offLevel = 1 << e.bits
	states := make([]complex64, 1<<e.bits+1) // larger words are clamped to the last
	for word := range 1 << e.bits {
		phase, magnitude := levels[word%len(levels)], 1.0
		if amplitude != nil {
			magnitude = amplitude.At(phase)
		}
		states[word] = complex64(cmplx.Rect(magnitude, phase))
	}
	e.states = vec.NewList(states)
	if usesOff {
		e.bits++
	}
	return e
}

// measured is an element whose word is the number of the cell's state nearest to the rounded phase.
func (p *elementParams) measured(s *graph.Setup, levels []float64, cell *hw.Cell) *element {
	if levels == nil {
		for _, state := range cell.States() {
			// Through Nearest, which passes over the off state.
			levels = append(levels, cmplx.Phase(cell.States()[cell.Nearest(cmplx.Phase(state))]))
		}
	}
	off, _ := cell.Off()
	var words []uint32
	for _, phase := range levels {
		words = append(words, uint32(cell.Nearest(phase)))
	}
	e := p.choosing(s, levels)
	wordOf := vec.NewIntList(append(words, uint32(off)))
	e.wordOf, e.offLevel, e.off = &wordOf, uint32(len(levels)), complex64(cell.States()[off])
	e.bits = wordBits(len(cell.States()))
	states := make([]complex64, 1<<e.bits)
	for word := range states {
		states[word] = complex64(cell.States()[word%len(cell.States())])
	}
	e.states = vec.NewList(states)
	return e
}

// choosing starts an element that picks the nearest of these phases.
func (p *elementParams) choosing(s *graph.Setup, phases []float64) *element {
	if p.PhaseBits > 0 && len(phases) > mostCompared {
		return &element{even: len(phases)}
	}
	e := &element{phasors: vec.NewComplex(s, len(phases))}
	for k, phase := range phases {
		e.phasors.Row(k).Fill(complex64(cmplx.Rect(1, phase)))
	}
	return e
}

func wordBits(states int) int { return max(1, bits.Len(uint(states-1))) }

func (e *element) ideal() bool { return e.bits == 0 && e.amplitude == nil }

// encode finds the control word for each coefficient.
func (e *element) encode(words vec.Int, wanted vec.Complex) {
	switch {
	case e.even > 0:
		vec.RoundPhase(words, wanted, float32(e.even), e.offLevel)
	case e.bits > 0:
		vec.NearestPhase(words, wanted, e.phasors, e.offLevel)
	}
	if e.wordOf != nil {
		vec.LookupInt(words, *e.wordOf, words)
	}
}

// reflect gives what the element does with its control word or, if it is continuous, with the wanted coefficient.
func (e *element) reflect(dst, wanted vec.Complex, words vec.Int) {
	if e.bits > 0 {
		vec.Lookup(dst, e.states, words)
		return
	}
	sin, cos := math.Sincos(e.amplitude.Offset)
	vec.AmplitudeDip(dst, wanted, float32(cos), float32(sin), float32(e.amplitude.Minimum), float32(e.amplitude.Steepness))
}
