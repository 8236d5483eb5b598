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

// passReadings is the cost of trying every other state of every group once.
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
// which can be more than 1 dB short. So it climbs twice, from different starts. What each flip does
// to the amplitude is the group's projection on that climb's phase; blends of the two projections
// point in every direction, and the best blend starts the last climb.
func greedy(r *run) error {
	states := r.options.Scene.Layout.States()
	random := rand.New(rand.NewPCG(r.options.Seed, 0))
	pass := passReadings(len(r.groups), states)
	c := newClimb(r, random)
	for g, group := range r.groups {
		c.states[g] = r.result.Start.Pattern[group[0]]
	}
	if r.left() >= 5*pass+blends+finalReadings {
		other := newClimb(r, random)
		for g := range other.states {
			other.states[g] = uint8(random.IntN(states))
		}
		for _, climb := range []*climb{c, c, other, other} {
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
	random *rand.Rand
	states hw.Pattern // by group
	// worth is what each state of each group added to the amplitude in the last pass, against the
	// mean of the group's states.
	worth []float64
}

func newClimb(r *run, random *rand.Rand) *climb {
	groups := len(r.groups)
	return &climb{r, random, make(hw.Pattern, groups), make([]float64, groups*r.options.Scene.Layout.States())}
}

// pass tries every state of every group, in random order, and reports whether it kept any.
func (c *climb) pass(stage string) (changed bool, err error) {
	states := c.options.Scene.Layout.States()
	var current float64
	flips := 0
	for _, g := range c.random.Perm(len(c.groups)) {
		held, worth := c.states[g], c.worth[g*states:][:states]
		for state := range states {
			if state == int(held) {
				continue
			}
			if flips++; flips%recheckEvery == 1 {
				c.states[g] = held
				if current, err = c.amplitude(stage, c.states); err != nil {
					return false, err
				}
			}
			c.states[g] = uint8(state)
			if worth[state], err = c.amplitude(stage, c.states); err != nil {
				return false, err
			}
		}
		worth[held], c.states[g] = current, held
		if best := floats.MaxIdx(worth); worth[best] > current {
			c.states[g], current, changed = uint8(best), worth[best], true
		}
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
