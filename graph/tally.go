package graph

// Statistic says how a tally's sums turn into a result.
type Statistic string

// The statistics that a block can report.
const (
	Rate     Statistic = "rate"     // counted events over their chances, such as a BER
	Mean     Statistic = "mean"     // a value averaged over trials, such as a bound
	Total    Statistic = "total"    // a plain sum, such as of missed bursts
	Constant Statistic = "constant" // known before the run, such as a closed form
)

// Measure describes one number that a block reports.
type Measure struct {
	Block     string
	Name      string // its field in the results, such as "ber"
	Statistic Statistic
	Chances   int     // of a Rate, in each trial
	Value     float64 // of a Constant
	Predicts  string  // the name of the Rate that it is the theory of, if any
}

// Moments are sums over trials of one value for each trial. Whole numbers stay exact up to 2^53.
type Moments struct {
	Hits            float64 // trials whose value is not zero
	Sum, Sum2, Sum3 float64 // of the values, their squares and their cubes
}

// Add adds one trial's value.
func (m *Moments) Add(value float64) {
	if value != 0 {
		m.Merge(Moments{1, value, value * value, value * value * value})
	}
}

// Merge adds the sums of other trials.
func (m *Moments) Merge(other Moments) {
	m.Hits += other.Hits
	m.Sum += other.Sum
	m.Sum2 += other.Sum2
	m.Sum3 += other.Sum3
}

// Tally gathers one measure. The block adds to it for each trial; the runtime empties it.
type Tally struct {
	Moments
	measure Measure
}

// Predicts marks the tally as the theory of a rate, such as "ber", beside which it is then drawn.
func (t *Tally) Predicts(rate string) *Tally {
	t.measure.Predicts = rate
	return t
}

// Rate reports events, such as wrong bits, that have the given number of chances in each trial.
func (s *Setup) Rate(name string, chances int) *Tally {
	return s.tally(Measure{Name: name, Statistic: Rate, Chances: chances})
}

// Mean reports the mean over trials of a value.
func (s *Setup) Mean(name string) *Tally { return s.tally(Measure{Name: name, Statistic: Mean}) }

// Total reports the sum of all values added.
func (s *Setup) Total(name string) *Tally { return s.tally(Measure{Name: name, Statistic: Total}) }

// Constant reports a value that needs no trials.
func (s *Setup) Constant(name string, value float64) *Tally {
	return s.tally(Measure{Name: name, Statistic: Constant, Value: value})
}

func (s *Setup) tally(m Measure) *Tally {
	m.Block = s.name
	t := &Tally{measure: m}
	s.tallies = append(s.tallies, t)
	return t
}

// Counts is what one graph gathered over a range of trials.
type Counts struct {
	Trials  int64
	Moments []Moments // in the order of [Plan.Measures]
}

// Merge adds the counts of other trials of the same graph.
func (c *Counts) Merge(other Counts) {
	if c.Moments == nil {
		c.Moments = make([]Moments, len(other.Moments))
	}
	c.Trials += other.Trials
	for i, m := range other.Moments {
		c.Moments[i].Merge(m)
	}
}
