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
