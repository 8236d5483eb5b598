package layout

import "github.com/risflow/risflow/blocks/signal"

// Captures holds, in each lane, the matched filter's output around one burst.
type Captures struct {
	Lanes            []Capture
	Layout           *signal.BurstLayout
	SamplesPerSymbol int
	Margin           int // samples before the first symbol, and after the last, that leave room for the clock to drift
}

// Capture is one lane of Captures.
type Capture struct {
	signal.BurstInfo
	Re, Im []float32
}
