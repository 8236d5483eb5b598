// Package beam computes and draws where a pattern sends its power.
package beam

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/hw"
)

const (
	reachDeg = 89 // the grid has every whole degree up to this, either way
	floorDB  = -200
)

// Beam is the power in each direction, in dB against the peak that a lossless surface with free
// phases could send along its normal.
type Beam struct {
	scene   hw.Scene
	pattern hw.Pattern
	angles  []float64
	db      [][]float64 // by elevation, then by azimuth
}

// Lobe is a peak of a beam.
type Lobe struct{ AzimuthDeg, ElevationDeg, DB float64 }

// Compute returns the beam at a distance in metres; 0 is the far field.
func Compute(ctx context.Context, scene hw.Scene, p hw.Pattern, distance float64) (Beam, error) {
	b := Beam{scene: scene, pattern: p}
	for angle := -reachDeg; angle <= reachDeg; angle++ {
		b.angles = append(b.angles, float64(angle))
	}
	ideal := 0.0
	for _, path := range scene.Paths(hw.Place{DistanceM: distance}) {
		ideal += cmplx.Abs(path)
	}
	for _, elevation := range b.angles {
		if err := ctx.Err(); err != nil {
			return Beam{}, err
		}
		row := make([]float64, len(b.angles))
		for i, azimuth := range b.angles {
			gain := scene.Gain(p, hw.Place{AzimuthDeg: azimuth, ElevationDeg: elevation, DistanceM: distance})
			row[i] = max(20*math.Log10(cmplx.Abs(gain)/ideal), floorDB)
		}
		b.db = append(b.db, row)
	}
	return b, nil
}

// Lobes returns the strongest peaks in order: up to five, within 10 dB of the first.
func (b Beam) Lobes() []Lobe {
	const most, withinDB = 5, 10
	var lobes []Lobe
	for row := range b.db {
		for column, db := range b.db[row] {
			if b.isPeak(row, column) {
				lobes = append(lobes, Lobe{b.angles[column], b.angles[row], db})
			}
		}
	}
	slices.SortStableFunc(lobes, func(x, y Lobe) int { return cmp.Compare(y.DB, x.DB) })
	weakest := lobes[0].DB - withinDB
	return slices.DeleteFunc(lobes[:min(most, len(lobes))], func(l Lobe) bool { return l.DB < weakest })
}

func (b Beam) isPeak(row, column int) bool {
	for _, near := range b.db[max(row-1, 0):min(row+2, len(b.db))] {
		if slices.Max(near[max(column-1, 0):min(column+2, len(near))]) > b.db[row][column] {
			return false
		}
	}
	return true
}

// CSV returns the beam as a table.
func (b Beam) CSV() []byte {
	table := []byte("azimuth_deg,elevation_deg,gain_db\n")
	for row, elevation := range b.angles {
		for column, azimuth := range b.angles {
			table = fmt.Appendf(table, "%g,%g,%.3f\n", azimuth, elevation, b.db[row][column])
		}
	}
	return table
}

// Figure shows the pattern, its beam, and both cuts through the strongest lobe.
func (b Beam) Figure() plot.Figure {
	const rangeDB, label = 30, "Gain against an ideal surface (dB)"
	peak := b.Lobes()[0]
	top := 5 * math.Ceil(peak.DB/5)
	bottom := top - rangeDB
	across := b.db[slices.Index(b.angles, peak.ElevationDeg)]
	var upwards []float64
	for _, row := range b.db {
		upwards = append(upwards, row[slices.Index(b.angles, peak.AzimuthDeg)])
	}
	cut := func(title, angle string, db []float64) plot.Panel {
		return plot.Panel{
			Title: title, X: plot.Axis{Label: angle}, Y: plot.Axis{Label: label, Min: &bottom, Max: &top},
			Series: []plot.Series{{Kind: plot.Line, Points: plot.Points(b.angles, db)}},
		}
	}
	return plot.Figure{
		Title: fmt.Sprintf("Computed beam at %.6g GHz; transmitter at %v", b.scene.FrequencyHz/1e9, b.scene.Transmitter),
		Panels: []plot.Panel{
			b.patternPanel(),
			{
				Title: "Beam", X: plot.Axis{Label: "Azimuth (deg)"}, Y: plot.Axis{Label: "Elevation (deg)"},
				Heat: &plot.Heat{Label: label, X: b.angles, Y: b.angles, Z: b.db, Min: &bottom, Max: &top},
			},
			cut(fmt.Sprintf("At elevation %g deg", peak.ElevationDeg), "Azimuth (deg)", across),
			cut(fmt.Sprintf("At azimuth %g deg", peak.AzimuthDeg), "Elevation (deg)", upwards),
		},
	}
}

func (b Beam) patternPanel() plot.Panel {
	l := b.scene.Layout
	heat := &plot.Heat{Label: "State", Min: new(0.0), Max: new(float64(l.States() - 1))}
	for column := range l.Columns {
		x, _ := l.Position(column)
		heat.X = append(heat.X, 1e3*x)
	}
	for row := l.Rows - 1; row >= 0; row-- {
		_, y := l.Position(row * l.Columns)
		var states []float64
		for _, state := range b.pattern[row*l.Columns:][:l.Columns] {
			states = append(states, float64(state))
		}
		heat.Y, heat.Z = append(heat.Y, 1e3*y), append(heat.Z, states)
	}
	return plot.Panel{Title: "Pattern, from the front", X: plot.Axis{Label: "Right (mm)"}, Y: plot.Axis{Label: "Up (mm)"}, Heat: heat}
}
