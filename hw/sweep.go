package hw

import (
	"errors"
	"fmt"
	"math/cmplx"
	"sort"
)

// sweep is the reflection of one state against frequency.
type sweep struct {
	hz         []float64 // rising
	reflection []complex128
}

// At returns the reflection at a frequency inside the sweep. Magnitude and phase are interpolated
// apart, since a chord through the complex plane would add a loss that the cell does not have.
// Zero stands for the frequency of a sweep that has only one.
func (s sweep) At(frequencyHz float64) (complex128, error) {
	if len(s.hz) == 0 {
		return 0, errors.New("the sweep holds no data")
	}
	low, high := s.hz[0], s.hz[len(s.hz)-1]
	if frequencyHz == 0 {
		if low == high {
			return s.reflection[0], nil
		}
		return 0, fmt.Errorf("the cell is measured from %.9g to %.9g GHz: give the frequency", low/1e9, high/1e9)
	}
	const slack = 1e-12 // converting units must not push an end point outside
	if !(frequencyHz >= low*(1-slack) && frequencyHz <= high*(1+slack)) {
		return 0, fmt.Errorf("%.9g GHz is outside the measured sweep, %.9g to %.9g GHz", frequencyHz/1e9, low/1e9, high/1e9)
	}
	frequencyHz = min(max(frequencyHz, low), high)
	i := sort.SearchFloat64s(s.hz, frequencyHz)
	if s.hz[i] == frequencyHz {
		return s.reflection[i], nil
	}
	t := (frequencyHz - s.hz[i-1]) / (s.hz[i] - s.hz[i-1])
	a, b := s.reflection[i-1], s.reflection[i]
	if a == 0 || b == 0 {
		return a + (b-a)*complex(t, 0), nil
	}
	return cmplx.Rect((1-t)*cmplx.Abs(a)+t*cmplx.Abs(b), cmplx.Phase(a)+t*cmplx.Phase(b/a)), nil
}

func (s *sweep) add(hz float64, reflection complex128) error {
	if !finite(hz) || hz < 0 {
		return fmt.Errorf("%g Hz is not a frequency", hz)
	}
	if n := len(s.hz); n > 0 && hz <= s.hz[n-1] {
		return fmt.Errorf("frequencies must rise, but %.9g Hz follows %.9g Hz", hz, s.hz[n-1])
	}
	if size := cmplx.Abs(reflection); !(size <= maxReflection) {
		return fmt.Errorf("the magnitude is %g; a reflection is at most %d", size, maxReflection)
	}
	s.hz, s.reflection = append(s.hz, hz), append(s.reflection, reflection)
	return nil
}

// hertzPer holds the units of frequency, in lower case.
var hertzPer = map[string]float64{"hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
