package tune

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/risflow/risflow/hw"
)

const blends = 48

// batchSize is how many groups are tried together: few enough that the amplitude stays nearly
// linear in their flips, and one less than a power of two.
func batchSize(groups int) int { return min(max(codeLength(groups/16), 2), 32) - 1 }

// passReadings is the cost of trying every other state of every group once.
func passReadings(groups, states int) int {
	size := batchSize(groups)
	readings := groups / size * codeLength(size)
	if groups%size > 0 {
		readings += codeLength(groups % size)
	}
	return readings * (states - 1)
}

// greedyReadings allows seven passes over one-bit groups, and fewer where a pass costs more.
func greedyReadings(groups, states int) int {
	passes := max(7/(states-1), 2)
	return min(1+passes*passReadings(groups, states)+blends+finalReadings, maxReadings)
}

// greedy flips groups and keeps the flips that raise the power.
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
	// Noise turns some flips the wrong way in each pass; their worth summed over passes errs less.
	total := make([]float64, len(c.worth))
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
		if total, err = blend(r, c.worth, other.worth); err != nil {
			return err
		}
		c.states = worthiest(total, states)
	}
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
	return amplitude*math.Abs(amplitude) - 2*along*along
}

// pass tries every state of every group, in random order, and reports whether it kept any.
func (c *climb) pass(stage string) (changed bool, err error) {
	states := c.options.Scene.Layout.States()
	for batch := range slices.Chunk(c.random.Perm(len(c.groups)), batchSize(len(c.groups))) {
		if err := c.try(stage, batch); err != nil {
			return false, err
		}
		for _, g := range batch {
			held, worth := c.states[g], c.worth[g*states:][:states]
			best, most := held, c.score(c.current)
			for state := range states {
				c.states[g] = uint8(state)
				if score := c.score(c.current + worth[state]); score > most {
					best, most = uint8(state), score
				}
			}
			c.states[g], c.current, changed = best, c.current+worth[best], changed || best != held
			floats.AddConst(-floats.Sum(worth)/float64(states), worth)
		}
	}
	return changed, nil
}

// try measures the amplitude, and what each flip of a batch of groups would add to it. One flip in
// 256 moves a meter by less than 0.1 dB, so the batch is flipped by a code in which every reading
// counts for every flip. That takes no more readings than flipping one by one.
func (c *climb) try(stage string, batch []int) error {
	states := c.options.Scene.Layout.States()
	for _, g := range batch {
		c.worth[g*states+int(c.states[g])] = 0
	}
	trial := slices.Clone(c.states)
	for offset := 1; offset < states; offset++ {
		other := func(g int) int { return (int(c.states[g]) + offset) % states }
		base, steps, err := measureFlips(len(batch), func(flipped []bool) (complex128, error) {
			for i, g := range batch {
				if trial[g] = c.states[g]; flipped[i] {
					trial[g] = uint8(other(g))
				}
			}
			amplitude, err := c.amplitude(stage, trial)
			return complex(amplitude, 0), err
		})
		if err != nil {
			return err
		}
		c.current = real(base)
		for i, g := range batch {
			c.worth[g*states+other(g)] = real(steps[i])
		}
	}
	return nil
}

// blend measures the patterns that mixes of two climbs' worths favour, and returns the strongest mix.
func blend(r *run, first, second []float64) (best []float64, err error) {
	along, across := normalise(slices.Clone(first)), slices.Clone(second)
	floats.AddScaled(across, -floats.Dot(across, along), along)
	normalise(across)
	most := -1.0
	mix := make([]float64, len(along))
	for i := range blends {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / blends)
		floats.AddScaled(floats.ScaleTo(mix, cos, along), sin, across)
		amplitude, err := r.amplitude("blend", worthiest(mix, r.options.Scene.Layout.States()))
		if err != nil {
			return nil, err
		}
		if amplitude > most {
			best, most = slices.Clone(mix), amplitude
		}
	}
	floats.Scale(floats.Norm(first, 2), best)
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
