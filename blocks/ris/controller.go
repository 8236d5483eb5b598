// Package ris has the controller, which makes real patterns of a codebook's ideal ones.
// Rounding, cell response and faults happen here alone, so each works with every scheme.
package ris

import (
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("ris.controller", "Sets the surface for each word, as well as its hardware and control link allow.", controller{
		elementParams: defaultElement, faultParams: defaultFaults, linkParams: defaultLink, KnowsCell: true,
	})
}

type controller struct {
	Word     graph.In[signal.Word]
	Codebook graph.In[signal.Codebook]
	Surface  graph.Out[signal.Surface]  `help:"what the surface really does"`
	Believed graph.Out[signal.Codebook] `help:"the codebook as the receiver believes that it is realised"`

	elementParams
	faultParams
	linkParams
	KnowsCell  bool `param:"knows_cell" help:"the receiver knows the cell's response; it always knows the rounding and the wiring"`
	KnowsStuck bool `param:"knows_stuck" help:"the receiver knows which elements are stuck, and where"`

	*recipe
}

// recipe is the work of one frame. Each effect that is switched on adds its steps in Setup,
// so ideal hardware costs nothing.
type recipe struct {
	setup  *graph.Setup
	random vec.Stream
	steps  []func(*graph.Frame)
}

func (r *recipe) then(step func(*graph.Frame)) { r.steps = append(r.steps, step) }

// Each effect has a random stream of its own, so that switching one on leaves the others' draws alone.
const (
	stuckStream = iota
	stuckPhaseStream
	phaseNoiseStream
	lossStream
	firstWordStream
	bitErrorStream
)

func (c *controller) Setup(s *graph.Setup) error {
	c.recipe = &recipe{setup: s, random: vec.NewStream(s.Key())}
	word, book := c.Word.Get(), c.Codebook.Get()
	rounded, actual, err := c.elements(s, book.Patterns.Off || book.Patterns.HasZeros || c.StuckAt == "off" && c.hasStuck())
	if err != nil {
		return err
	}
	if err := c.reportRate(s, word.Format, book, actual); err != nil {
		return err
	}
	wanted, err := c.wire(book.Patterns, c.Wired)
	if err != nil {
		return err
	}
	stick, err := c.stuckElements(c.faultParams, wanted.Elements, actual)
	if err != nil {
		return err
	}
	surface := &signal.Surface{Format: word.Format, Slots: book.Slots}
	if surface.Choice, err = c.choose(book, word, c.UpdateLoss); err != nil {
		return err
	}

	believed := *book
	believed.Patterns = c.realise(wanted, actual, nil)
	surface.Patterns = stick(believed.Patterns)
	switch {
	case !c.KnowsCell && rounded != actual && c.KnowsStuck:
		believed.Patterns = stick(c.realise(wanted, rounded, nil))
	case !c.KnowsCell && rounded != actual:
		believed.Patterns = c.realise(wanted, rounded, nil)
	case c.KnowsStuck:
		believed.Patterns = surface.Patterns
	}

	// These faults differ from word to word, so each word gets a pattern of its own.
	if c.PatternBER > 0 {
		sent := c.eachWord(wanted, surface)
		surface.Patterns = stick(c.realise(sent, actual, c.bitErrors(c.PatternBER, sent.Elements, c.Wired, actual.bits)))
	} else if c.PhaseNoiseDeg > 0 {
		surface.Patterns = c.eachWord(surface.Patterns, surface)
	}
	if c.PhaseNoiseDeg > 0 {
		c.jitter(surface.Patterns, c.PhaseNoiseDeg)
	}
	c.Surface.Set(surface)
	c.Believed.Set(&believed)
	return nil
}

func (c *controller) Work(f *graph.Frame) error {
	for _, step := range c.steps {
		step(f)
	}
	return nil
}
