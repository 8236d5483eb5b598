package plot

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/risflow/risflow/cmd/internal/fixture"
	"github.com/risflow/risflow/graph"
)

const hostile = fixture.Hostile + " 😀\x00\x1b\xff\n."

// curve is a waterfall that ends in limits, with a bound that starts above 1 and falls far below.
func curve(name string, shift float64) []Series {
	measured, theory := Series{Name: name}, Series{Name: name, Kind: Theory}
	for x := 0.0; x <= 30; x += 2 {
		ber := 0.5 * math.Erfc(math.Sqrt(math.Pow(10, (x-shift)/14)))
		spread := 1 + 2/math.Sqrt(min(ber*3e6, 200))
		point := Point{X: x, Y: ber, Low: ber / spread, High: ber * spread}
		if ber < 1e-6 {
			point = Point{X: x, Y: 1e-6, Limit: true}
		}
		measured.Points = append(measured.Points, point)
		theory.Points = append(theory.Points, Point{X: x, Y: ber * (1.2 + 30*ber)})
	}
	return []Series{measured, theory}
}

func berPanel(title string, curves int) Panel {
	p := Panel{Title: title, X: Axis{Label: "Transmit power (dBm)"}, Y: Axis{Label: "Bit error rate", Log: true}}
	for i := range curves {
		p.Series = append(p.Series, curve(fmt.Sprintf("%sN = %d", title, 16*(i+1)), 2+14*float64(i)/float64(curves))...)
	}
	return p
}

func constellations() Figure {
	random := rand.New(rand.NewPCG(1, 2))
	var pictures []graph.Picture
	for _, title := range []string{"Benchmark C", "Benchmark A", "Random rotation", "Symmetric rotation"} {
		all, chosen := graph.Series{Name: "candidates", Faint: true}, graph.Series{Name: "chosen"}
		for range 128 {
			all.X, all.Y = append(all.X, random.NormFloat64()), append(all.Y, random.NormFloat64())
		}
		chosen.X, chosen.Y = all.X[:8], all.Y[:8]
		for i := range 8 {
			chosen.Labels = append(chosen.Labels, fmt.Sprintf("%03b", i))
		}
		pictures = append(pictures, graph.Picture{
			Name: "points", Title: title, XLabel: "In phase", YLabel: "Quadrature", EqualAxes: true,
			Series: []graph.Series{all, chosen},
		})
	}
	_, figures := FromPictures(pictures)
	return figures[0]
}

func beam() Panel {
	heat := &Heat{Label: "Gain (dB)", Min: new(-40.0)}
	for angle := -60.0; angle <= 60; angle += 2 {
		heat.X, heat.Y = append(heat.X, 1.5*angle), append(heat.Y, angle)
	}
	lobe := func(angle float64) float64 { return 20 * math.Log10(math.Abs(math.Sin(angle/5+0.01)/(angle/5+0.01))) }
	for _, y := range heat.Y {
		var row []float64
		for _, x := range heat.X {
			row = append(row, lobe(x-30)+lobe(y-20))
		}
		heat.Z = append(heat.Z, row)
	}
	return Panel{
		X: Axis{Label: "Azimuth (°)"}, Y: Axis{Label: "Elevation (°)"}, Heat: heat,
		Series: []Series{{Name: "target", Kind: Scatter, Points: []Point{{X: 30, Y: 20}}}},
	}
}

// samples holds a figure of every kind.
func samples() map[string]Figure {
	unfinished := berPanel("", 2)
	unfinished.Series[0].Name, unfinished.Series[1].Name, unfinished.X.Label = hostile, hostile, hostile
	unfinished.Series[2].Points[9].Unfinished = true
	rate := Axis{Label: "Bit error rate", Log: true}
	names := Panel{X: Axis{Label: "Modulation", Categories: []string{"bpsk", "qam4", "qam16"}}, Y: rate, Series: []Series{
		{Name: "ML", Points: []Point{{Y: 1e-5, Limit: true}, {X: 1, Y: 1e-3, Low: 6e-4, High: 2e-3}, {X: 2, Y: 0.02}}},
		{Name: "ML", Kind: Theory, Points: []Point{{Y: 1e-9}, {X: 1, Y: 1.3e-3}, {X: 2, Y: 0.05}}},
		{Name: "greedy", Points: []Point{{Y: 1e-4, Low: 1e-6, High: 5e-4}, {X: 1, Y: 4e-3}, {X: 2, Y: 0.1}}},
	}}
	single := Panel{X: Axis{Label: "SNR (dB)"}, Y: rate, Series: []Series{{Points: []Point{{X: 10, Y: 2e-3, Low: 1.6e-3, High: 2.5e-3}}}}}
	elements := Panel{X: Axis{Label: "Elements", Log: true}, Y: Axis{Label: "Gain (dB)"}, Series: []Series{
		{Name: "ideal", Kind: Line, Points: Points([]float64{16, 32, 64, 128}, []float64{-6, 0, 6, 12})},
		{Name: "1 bit", Kind: Line, Points: Points([]float64{16, 32, 64, 128}, []float64{-9, -3.6, 2.2, 8.1})},
	}}
	return map[string]Figure{
		"curves":        {Title: "Reflective group number index modulation", Panels: []Panel{berPanel("", 3)}},
		"many":          {Panels: []Panel{berPanel("", 14)}},
		"panels":        {Title: "Two panels", Panels: []Panel{berPanel("QPSK, ", 4), berPanel("8-PSK, ", 3)}},
		"hostile":       {Title: hostile, Warning: "Unfinished run", Panels: []Panel{unfinished}},
		"small":         {Panels: []Panel{names, single, elements}},
		"constellation": constellations(),
		"heat":          {Title: "Beam", Panels: []Panel{beam()}},
	}
}
