package ris

import (
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

type faultParams struct {
	Stuck         []int   `param:"stuck" min:"0" help:"elements that never change, numbered from 0"`
	StuckFraction float64 `param:"stuck_fraction" min:"0" max:"1" help:"chance that an element is stuck, drawn anew in each trial"`
	StuckAt       string  `param:"stuck_at" choices:"zero,off,random" help:"what a stuck element holds: the state for phase 0, off, or the state for a random phase"`
	PhaseNoiseDeg float64 `param:"phase_noise_deg" min:"0" max:"360" help:"standard deviation of each element's Gaussian phase error, drawn anew for each update"`
}

var defaultFaults = faultParams{StuckAt: "zero"}

func (p faultParams) hasStuck() bool { return len(p.Stuck) > 0 || p.StuckFraction > 0 }

// chance returns a step that sets each entry of mask with this probability, from draw number first on.
func (r *recipe) chance(mask vec.Int, probability float64, stream int) func(f *graph.Frame, first int) {
	random := r.random.Fork(stream)
	// Whole 32-bit draws: a uniform float32 would round a probability of 1e-8 up to 6e-8.
	threshold := uint32(min(math.Round(probability*(1<<32)), math.MaxUint32))
	return func(f *graph.Frame, first int) {
		random.From(first).Bits(mask, f.Base)
		vec.Below(mask, mask, threshold)
	}
}

// stuckElements returns the function that sticks the same elements in any patterns.
func (r *recipe) stuckElements(p faultParams, elements int, e *element) (func(*signal.Patterns) *signal.Patterns, error) {
	if !p.hasStuck() {
		return func(same *signal.Patterns) *signal.Patterns { return same }, nil
	}
	for _, i := range p.Stuck {
		if i >= elements {
			return nil, graph.BadParam("stuck", "there is no element %d: they are numbered 0 to %d", i, elements-1)
		}
	}
	stuck := vec.NewInt(r.setup, elements)
	draw := r.chance(stuck, p.StuckFraction, stuckStream)
	r.then(func(f *graph.Frame) {
		draw(f, 0)
		for _, i := range p.Stuck {
			stuck.Row(i).Fill(math.MaxUint32)
		}
	})
	held := r.realise(r.stuckAt(p.StuckAt, elements), e, nil)
	return func(in *signal.Patterns) *signal.Patterns {
		out, zero := arranged(in), vec.NewComplex(r.setup, 1)
		out.Dense = vec.NewComplex(r.setup, in.Layers()*elements)
		r.then(func(*graph.Frame) {
			for layer := range in.Layers() {
				free := in.Layer(layer)
				if free.Empty() {
					free = zero
				}
				vec.Choose(out.Layer(layer), stuck, held.Layer(0), free)
			}
		})
		return out
	}, nil
}

// stuckAt returns the one pattern that stuck elements are asked for.
func (r *recipe) stuckAt(state string, elements int) *signal.Patterns {
	if state != "random" {
		p := &signal.Patterns{Elements: elements, Count: 1, Groups: 1, Flat: vec.NewComplex(r.setup, 1)}
		if state == "zero" {
			p.Flat.Fill(1)
		}
		return p
	}
	p, random := signal.NewPatterns(r.setup, 1, elements), r.random.Fork(stuckPhaseStream)
	r.then(func(f *graph.Frame) {
		random.Uniform(p.Dense.Re(), f.Base)
		vec.Cis(p.Dense, p.Dense.Re())
	})
	return p
}

// jitter turns each coefficient of plain patterns, in place, by a Gaussian phase.
func (r *recipe) jitter(p *signal.Patterns, deviationDeg float64) {
	random, turn := r.random.Fork(phaseNoiseStream), vec.NewComplex(r.setup, p.Elements)
	turns := deviationDeg / 360
	variance := float32(2 * turns * turns) // half of it is in the real part
	r.then(func(f *graph.Frame) {
		for layer := range p.Count {
			random.From(layer*p.Elements).Normal(turn, f.Base, variance)
			vec.Cis(turn, turn.Re())
			vec.Mul(p.Layer(layer), p.Layer(layer), turn)
		}
	})
}
