package tune

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/risflow/risflow/hw"
)

const (
	blends = 48
	// recheckEvery is the number of flips between fresh readings of the current pattern. Without
	// them, one lucky reading or a slow drift would refuse every later flip.
	recheckEvery = 16
)

// passReadings bounds the cost of trying every other state of every group once.
func passReadings(groups, states int) int {
	flips := groups * (states - 1)
	return flips + (flips+recheckEvery-1)/recheckEvery
}

// greedyReadings allows seven passes over one-bit groups, and fewer where a pass costs more.
func greedyReadings(groups, states int) int {
	passes := max(7/(states-1), 2)
	return min(1+passes*passReadings(groups, states)+blends+finalReadings, MaxReadings)
}

// greedy flips one group at a time and keeps what raises the power.
//
// A climb lines the groups up with whatever phase their sum happens to have, and stalls there,
// which can be more than 1 dB short. So it climbs twice, the second time at right angles to the
// first. What a flip does to the amplitude is the group's projection on that climb's phase; blends
// of the two projections point in every direction, and the best blend starts the last climb.
func greedy(r *run) error {
	states := r.options.Scene.Layout.States()
	random := rand.New(rand.NewPCG(r.options.Seed, 0))
	pass := passReadings(len(r.groups), states)
	c := newClimb(r, random)
	for g, group := range r.groups {
		c.states[g] = r.result.Start.Pattern[group[0]]
	}
	if r.left() >= 6*pass+blends+finalReadings {
		other := newClimb(r, random)
		other.avoid = c
		for g := range other.states {
			other.states[g] = uint8(random.IntN(states))
		}
		for _, climb := range []*climb{c, c, other, other, other} {
			if _, err := climb.pass("climb"); err != nil {
				return err
			}
		}
		var err error
		if c.states, err = blend(r, c.worth, other.worth); err != nil {
			return err
		}
	}

	// Noise turns some flips the wrong way in each pass; their worth summed over passes errs less.
	total := make([]float64, len(c.worth))
	for first := true; first || r.left() >= pass+finalReadings; first = false {
		changed, err := c.pass("polish")
		if err != nil {
			return err
		}
		floats.Add(total, c.worth)
		if !changed {
			break
		}
	}
	return r.decide(r.spread(c.states), r.spread(worthiest(total, states)))
}

// climb is a pattern being improved.
type climb struct {
	*run
	random  *rand.Rand
	states  hw.Pattern // by group
	current float64    // their amplitude
	// worth is what each state of each group added to the amplitude in the last pass, against the
	// mean of the group's states.
	worth []float64
	avoid *climb // an earlier climb whose phase this one keeps away from, or nil
}

func newClimb(r *run, random *rand.Rand) *climb {
	groups := len(r.groups)
	return &climb{run: r, random: random, states: make(hw.Pattern, groups), worth: make([]float64, groups*r.options.Scene.Layout.States())}
}

// along predicts the part of a pattern's gain that has this climb's phase.
func (c *climb) along(states hw.Pattern) float64 {
	sum, count := c.current, c.options.Scene.Layout.States()
	for g, state := range states {
		sum += c.worth[g*count+int(state)] - c.worth[g*count+int(c.states[g])]
	}
	return sum
}

// score rates the current states. Power along the avoided phase counts against them.
func (c *climb) score(amplitude float64) float64 {
	if c.avoid == nil {
		return amplitude
	}
	along := c.avoid.along(c.states)
	return amplitude*amplitude - 2*along*along
}

// pass tries every state of every group, in random order, and reports whether it kept any.
func (c *climb) pass(stage string) (changed bool, err error) {
	states := c.options.Scene.Layout.States()
	sinceCheck := recheckEvery
	for _, g := range c.random.Perm(len(c.groups)) {
		if sinceCheck >= recheckEvery {
			if c.current, err = c.amplitude(stage, c.states); err != nil {
				return false, err
			}
			sinceCheck = 0
		}
		held, worth := c.states[g], c.worth[g*states:][:states]
		worth[held] = c.current
		best, most := held, c.score(c.current)
		for state := range states {
			if c.states[g] = uint8(state); state == int(held) {
				continue
			}
			if worth[state], err = c.amplitude(stage, c.states); err != nil {
				return false, err
			}
			if score := c.score(worth[state]); score > most {
				best, most = uint8(state), score
			}
			sinceCheck++
		}
		c.states[g], c.current, changed = best, worth[best], changed || best != held
		floats.AddConst(-floats.Sum(worth)/float64(states), worth)
	}
	return changed, nil
}

// blend measures the patterns that mixes of two climbs' worths favour, and returns the strongest.
func blend(r *run, first, second []float64) (best hw.Pattern, err error) {
	along, across := normalise(slices.Clone(first)), slices.Clone(second)
	floats.AddScaled(across, -floats.Dot(across, along), along)
	normalise(across)
	most := -1.0
	mix := make([]float64, len(along))
	for i := range blends {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / blends)
		floats.AddScaled(floats.ScaleTo(mix, cos, along), sin, across)
		states := worthiest(mix, r.options.Scene.Layout.States())
		amplitude, err := r.amplitude("blend", states)
		if err != nil {
			return nil, err
		}
		if amplitude > most {
			best, most = states, amplitude
		}
	}
	return best, nil
}

func normalise(v []float64) []float64 {
	if norm := floats.Norm(v, 2); norm > 0 {
		floats.Scale(1/norm, v)
	}
	return v
}

// worthiest returns each group's state of the highest worth.
func worthiest(worth []float64, states int) hw.Pattern {
	var p hw.Pattern
	for group := range slices.Chunk(worth, states) {
		p = append(p, uint8(floats.MaxIdx(group)))
	}
	return p
}
