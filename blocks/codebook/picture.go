package codebook

import (
	"fmt"
	"math/bits"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.picture", "Draws the first trial's candidates and constellation, and averages its sum of distances.", picture{})
}

type picture struct {
	Candidates graph.In[signal.Candidates]
	Designed   graph.In[signal.Gains]

	tally       *graph.Tally
	sums, total vec.Real
	all, chosen graph.Series
}

func (b *picture) Setup(s *graph.Setup) error {
	b.tally = s.Mean("distance_sum")
	b.sums, b.total = vec.NewReal(s, b.Designed.Get().Candidates), vec.NewReal(s, 1)
	return nil
}

func (b *picture) Work(f *graph.Frame) error {
	designed := b.Designed.Get()
	points := designed.Of(0, 0, 0)
	vec.SumDistances(b.sums, points, points)
	vec.SumReal(b.total, b.sums)
	for _, twice := range b.total.Values(0)[f.From:f.To] {
		b.tally.Add(float64(twice) / 2)
	}
	if f.Base == 0 && f.From == 0 {
		b.all, b.chosen = firstTrial("candidates", b.Candidates.Get().Points), firstTrial("chosen", points)
		b.all.Faint = true
		for _, label := range designed.Labels {
			b.chosen.Labels = append(b.chosen.Labels, fmt.Sprintf("%0*b", bits.Len(uint(designed.Candidates-1)), label))
		}
	}
	return nil
}

func firstTrial(name string, points vec.Complex) graph.Series {
	series := graph.Series{Name: name}
	for _, z := range points.Column(nil, 0) {
		series.X, series.Y = append(series.X, float64(real(z))), append(series.Y, float64(imag(z)))
	}
	return series
}

func (*picture) PictureTrials() int64 { return 1 }

func (b *picture) Pictures() []graph.Picture {
	return []graph.Picture{{Name: "constellation", XLabel: "Real", YLabel: "Imaginary", EqualAxes: true, Series: []graph.Series{b.all, b.chosen}}}
}
