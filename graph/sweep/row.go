package sweep

import "github.com/risflow/risflow/graph"

// BER names the rate that stop rules watch and that plots draw.
const BER = "ber"

// Row is the result of one point. A graph with several BER sinks gives a row for each.
type Row struct {
	Point     int // its position among the points of the sweep
	Curve     string
	Params    Params
	Trials    int64
	Stop      Reason
	Seconds   float64    // its share of the time that the sweep took
	Estimates []Estimate // no two have one name, and all their numbers are finite
}

// Estimate is what is known of one measure.
type Estimate struct {
	Name      string // such as "ber", "theory" or "evm"
	Statistic graph.Statistic
	Predicts  string // the name of the rate that it is the theory of, if any

	Value, Stderr float64
	Low, High     float64 // the 95% interval; both equal Value for a constant or a total
	UpperLimit    bool    // a rate with no events: Value is 0, and only High says anything

	Events, Chances int64 // of a rate, such as wrong bits and all bits
	Hits            int64 // of a rate: the trials that had events
}

// Get finds an estimate by name.
func (r Row) Get(name string) (Estimate, bool) {
	for _, e := range r.Estimates {
		if e.Name == name {
			return e, true
		}
	}
	return Estimate{}, false
}
