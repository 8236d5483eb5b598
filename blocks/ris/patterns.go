package ris

import (
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

// arranged returns patterns with no layers yet that pick their layers as p does.
func arranged(p *signal.Patterns) *signal.Patterns {
	return &signal.Patterns{Elements: p.Elements, Count: p.Count, Groups: p.Groups, Pick: p.Pick}
}

// realise has every coefficient taken by an element. If corrupt is not nil, it gets each dense layer's control words first.
func (r *recipe) realise(wanted *signal.Patterns, e *element, corrupt func(f *graph.Frame, layer int, words vec.Int)) *signal.Patterns {
	if e.ideal() {
		return wanted
	}
	out := arranged(wanted)
	flat := wanted.Flat.Rows()
	out.Dense = vec.NewComplex(r.setup, wanted.Dense.Rows())
	if wanted.Off && e.off != 0 {
		out.Flat = vec.NewComplex(r.setup, flat+1)
		out.Flat.Row(flat).Fill(e.off)
	} else {
		out.Flat, out.Off = vec.NewComplex(r.setup, flat), wanted.Off
	}
	words := vec.NewInt(r.setup, max(min(wanted.Elements, wanted.Dense.Rows()), flat))
	r.then(func(f *graph.Frame) {
		for layer := range wanted.DenseLayers() {
			coefficients, words := wanted.Layer(layer), words.Slice(0, wanted.Elements)
			e.encode(words, coefficients)
			if corrupt != nil {
				corrupt(f, layer, words)
			}
			e.reflect(out.Layer(layer), coefficients, words)
		}
		if flat > 0 {
			e.encode(words.Slice(0, flat), wanted.Flat)
			e.reflect(out.Flat.Slice(0, flat), wanted.Flat, words.Slice(0, flat))
		}
	})
	return out
}

// wire gives each set of neighbours that share a control line the circular mean of their phases.
func (r *recipe) wire(p *signal.Patterns, wired int) (*signal.Patterns, error) {
	if size := p.Elements / p.Groups; size%wired != 0 {
		return nil, graph.BadParam("wired", "sets of %d do not divide the %d elements that the codebook switches together", wired, size)
	}
	if wired == 1 || p.Dense.Empty() {
		return p, nil
	}
	out := arranged(p)
	out.Dense, out.Flat, out.Off = vec.NewComplex(r.setup, p.Dense.Rows()), p.Flat, p.Off
	lines := p.Dense.Rows() / wired
	r.then(func(*graph.Frame) {
		const tieBreak = 1e-3 // where the phases cancel, the set's first element decides
		mean := out.Dense.Every(0, wired, lines)
		vec.Sum(mean, p.Dense)
		vec.AddScaled(mean, mean, p.Dense.Every(0, wired, lines), tieBreak)
		vec.Unit(mean, mean)
		for k := 1; k < wired; k++ {
			out.Dense.Every(k, wired, lines).CopyFrom(mean)
		}
	})
	return out, nil
}

// densify returns the same patterns with every layer held element by element.
func (r *recipe) densify(p *signal.Patterns) *signal.Patterns {
	if p.DenseLayers() == p.Layers() {
		return p
	}
	out := arranged(p)
	out.Dense = vec.NewComplex(r.setup, p.Layers()*p.Elements)
	r.then(func(*graph.Frame) {
		for layer := range p.DenseLayers() + p.Flat.Rows() {
			out.Layer(layer).CopyFrom(p.Layer(layer))
		}
	})
	return out
}

// eachWord returns a plain pattern for each slot and use, and takes the place of the surface's choice.
func (r *recipe) eachWord(p *signal.Patterns, surface *signal.Surface) *signal.Patterns {
	p, updates, choice := r.densify(p), surface.Slots*surface.Uses, surface.Choice
	if surface.Choice = (vec.Int{}); choice.Empty() {
		choice = vec.NewInt(r.setup, 1)
	}
	layersOf := make([]vec.IntList, p.Groups)
	for group := range layersOf {
		layers := make([]uint32, p.Count)
		for pattern := range layers {
			layers[pattern] = uint32(p.LayerOf(pattern, group))
		}
		layersOf[group] = vec.NewIntList(layers)
	}
	out, layer := signal.NewPatterns(r.setup, updates, p.Elements), vec.NewInt(r.setup, updates)
	r.then(func(*graph.Frame) {
		size := p.Elements / p.Groups
		for i := range p.Elements {
			if i%size == 0 {
				vec.LookupInt(layer, layersOf[i/size], choice)
			}
			vec.Take(out.Dense.Every(i, p.Elements, updates), p.Dense.Every(i, p.Elements, p.Layers()), layer)
		}
	})
	return out
}
