package graph

// Picture is a chart that a block wants drawn after the run, such as a constellation or a spectrum.
type Picture struct {
	Name           string // the stem of its file; pictures of one name become panels of one figure
	Title          string
	XLabel, YLabel string
	EqualAxes      bool // one scale on both axes, as the complex plane needs
	Series         []Series
}

// Series is one set of points in a picture.
type Series struct {
	Name   string
	X, Y   []float64
	Line   bool     // joined by a line; otherwise markers
	Faint  bool     // small and pale, as for a cloud behind the points that matter
	Labels []string // optional text beside each point
}

// pictureTrials returns how many of a point's first trials a block wants to see before it is asked for pictures.
func pictureTrials(block any) int64 {
	const usual = 4096
	switch b := block.(type) {
	case interface{ PictureTrials() int64 }:
		return b.PictureTrials()
	case interface{ Pictures() []Picture }:
		return usual
	}
	return 0
}
