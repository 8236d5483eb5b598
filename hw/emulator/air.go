package emulator

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"

	"github.com/risflow/risflow/hw"
)

// Air is the radio link that the emulated instrument measures.
type Air struct {
	Channel     string   // "geometry": free space; "random": Rayleigh paths of the same mean power
	Receiver    hw.Place // the source is the scene's
	TransmitDBm float64  // with the gains of both antennas
	DirectDBm   float64  // received past the surface, at a phase drawn from the seed; may be -Inf
	NoiseDBm    float64  // in each reading; may be -Inf
}

// DefaultAir returns a receiver 2 m away, well off the specular direction.
func DefaultAir() Air {
	return Air{Channel: "geometry", Receiver: hw.Place{AzimuthDeg: 30, DistanceM: 2}, TransmitDBm: 20, DirectDBm: -65, NoiseDBm: -105}
}

// Check reports a value out of range.
func (a Air) Check() error {
	const limitDBm = 100
	if channel := strings.ToLower(a.Channel); channel != "geometry" && channel != "random" {
		return fmt.Errorf("the emulated channel is geometry or random, not %.40q", a.Channel)
	}
	for name, power := range map[string]float64{"transmit-dbm": a.TransmitDBm, "direct-dbm": a.DirectDBm, "noise-dbm": a.NoiseDBm} {
		if !(power <= limitDBm) {
			return fmt.Errorf("%s: an emulated power must be a number of at most %d dBm, not %g", name, limitDBm, power)
		}
	}
	return a.Receiver.Check()
}

// Response returns what the receiver gets for each pattern, in root milliwatts and before noise.
func (a Air) Response(scene hw.Scene, seed uint64) hw.Response {
	random := rand.New(rand.NewPCG(seed, channelStream))
	direct := cmplx.Rect(rootMilliwatts(a.DirectDBm), 2*math.Pi*random.Float64())
	paths := scene.Paths(a.Receiver)
	for element := range paths {
		paths[element] *= complex(rootMilliwatts(a.TransmitDBm), 0)
		if strings.EqualFold(a.Channel, "random") {
			paths[element] *= gaussian(random)
		}
	}
	return scene.Cell.Response(direct, paths)
}

func rootMilliwatts(dbm float64) float64 { return math.Pow(10, dbm/20) }

// gaussian draws from CN(0,1).
func gaussian(random *rand.Rand) complex128 {
	return complex(random.NormFloat64()/math.Sqrt2, random.NormFloat64()/math.Sqrt2)
}
