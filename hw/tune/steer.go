package tune

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/risflow/risflow/hw"
)

// beamPhases is the number of phases at which the best beam is tried against the direct path.
const beamPhases = 16

// Grid is a grid of directions, centred on the surface's normal.
type Grid struct {
	AzimuthDeg, ElevationDeg float64 // how far it reaches to either side
	StepDeg                  float64
	DistanceM                float64 // metres to the focus; 0 is the far field
}

func (s Grid) check() error {
	switch {
	case !(s.AzimuthDeg >= 0 && s.AzimuthDeg < 90):
		return fmt.Errorf("azimuth-deg must be from 0 to below 90, not %g", s.AzimuthDeg)
	case !(s.ElevationDeg >= 0 && s.ElevationDeg < 90):
		return fmt.Errorf("elevation-deg must be from 0 to below 90, not %g", s.ElevationDeg)
	case !(s.StepDeg >= 0.1 && s.StepDeg <= 90):
		return fmt.Errorf("step-deg must be 0.1 to 90, not %g", s.StepDeg)
	}
	return hw.Place{DistanceM: s.DistanceM}.Check()
}

func (s Grid) angles(reach float64) (angles []float64) {
	steps := int(reach/s.StepDeg + 1e-9)
	for i := -steps; i <= steps; i++ {
		angles = append(angles, float64(i)*s.StepDeg)
	}
	return angles
}

func steerReadings(s Grid) int {
	return 1 + len(s.angles(s.AzimuthDeg))*len(s.angles(s.ElevationDeg)) + beamPhases + finalReadings
}

// steer points a beam in each direction of the sweep. It then turns the phase of the best one,
// since the direct path adds to a beam at one phase and takes from it at another.
func steer(r *run) error {
	scene, sweep := r.options.Scene, r.options.Grid
	most := -1.0
	for _, elevation := range sweep.angles(sweep.ElevationDeg) {
		for _, azimuth := range sweep.angles(sweep.AzimuthDeg) {
			target := hw.Place{AzimuthDeg: azimuth, ElevationDeg: elevation, DistanceM: sweep.DistanceM}
			reading, err := r.read(fmt.Sprintf("azimuth %.4g elevation %.4g", azimuth, elevation), scene.Steer(target))
			if err != nil {
				return err
			}
			if reading.Milliwatts > most {
				most, r.result.Direction = reading.Milliwatts, &target
			}
		}
	}
	paths := scene.Paths(*r.result.Direction)
	for i := range beamPhases {
		// Against a far stronger path, the best pattern is the one that takes that path's phase.
		pull := cmplx.Rect(1e3*float64(len(paths))*cmplx.Abs(paths[0]), 2*math.Pi*float64(i)/beamPhases)
		if _, err := r.read("phase", scene.Cell.Response(pull, paths).Best()); err != nil {
			return err
		}
	}
	return r.decide()
}
