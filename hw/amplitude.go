package hw

import "math"

// AmplitudeModel is an element whose loss depends on its phase: Abeywickrama, Zhang, Wu and Yuen,
// "Intelligent Reflecting Surface: Practical Phase Shift Model and Beamforming Optimization",
// IEEE Trans. Commun. 68(9), 2020. Their example has 0.2, 1.6 and 0.43 pi.
type AmplitudeModel struct {
	Minimum   float64 // beta_min, from 0 to 1; 1 is a lossless element
	Steepness float64 // alpha, at least 0
	Offset    float64 // phi, in radians; the minimum lies at Offset - pi/2
}

// At returns the amplitude that the element reflects at a phase.
func (m AmplitudeModel) At(phase float64) float64 {
	return (1-m.Minimum)*math.Pow((math.Sin(phase-m.Offset)+1)/2, m.Steepness) + m.Minimum
}
