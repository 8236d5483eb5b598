package emulator

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Each use of the seed has its own stream, so that a fault does not change the channel or noise.
const (
	faultStream = iota
	channelStream
	noiseStream
)

// Faults are what goes wrong. The zero value is a healthy lab.
type Faults struct {
	Lose      float64       // the chance that a command is lost
	LoseReply float64       // the chance that a command works and its reply is lost
	Corrupt   float64       // the chance that a pattern is confirmed with one bit wrong
	Latency   time.Duration // added to every reply of the board
	HalfLine  bool          // a serial board starts with half a command in its buffer

	SilentAfter   Count // patterns, after which the board answers nothing
	UnplugAfter   Count // patterns, after which its port goes away
	NonsenseAfter Count // readings, after which the instrument answers with an error text
}

// Count is a number of events after which a fault sets in. The zero value is never.
type Count struct{ plusOne int }

// After returns the count of n events.
func After(n int) Count { return Count{n + 1} }

func (c Count) reached(events int) bool { return c.plusOne > 0 && events+1 >= c.plusOne }

// FaultNames lists what [ParseFaults] takes.
const FaultNames = "lose=P, lose-reply=P, corrupt=P, latency=16ms, half-line, silent-after=N, unplug-after=N, nonsense-after=N"

// ParseFaults reads a list such as "lose=0.05,unplug-after=300".
func ParseFaults(list string) (Faults, error) {
	var f Faults
	chances := map[string]*float64{"lose": &f.Lose, "lose-reply": &f.LoseReply, "corrupt": &f.Corrupt}
	counts := map[string]*Count{"silent-after": &f.SilentAfter, "unplug-after": &f.UnplugAfter, "nonsense-after": &f.NonsenseAfter}
	for item := range strings.SplitSeq(strings.ToLower(list), ",") {
		switch name, value, _ := strings.Cut(strings.TrimSpace(item), "="); {
		case name == "" && value == "":
		case chances[name] != nil:
			p, err := strconv.ParseFloat(value, 64)
			if err != nil || !(p >= 0 && p <= 1) {
				return f, fmt.Errorf("faults: %s takes a chance from 0 to 1, not %.20q", name, value)
			}
			*chances[name] = p
		case counts[name] != nil:
			n, err := strconv.ParseUint(value, 10, 30)
			if err != nil {
				return f, fmt.Errorf("the fault %s takes a count, not %.20q", name, value)
			}
			*counts[name] = After(int(n))
		case name == "latency":
			var err error
			if f.Latency, err = time.ParseDuration(value); err != nil || f.Latency < 0 || f.Latency > time.Minute {
				return f, fmt.Errorf("the fault latency takes a time of up to a minute, such as 16ms, not %.20q", value)
			}
		case name == "half-line" && value == "":
			f.HalfLine = true
		default:
			return f, fmt.Errorf("unknown fault %.40q: use %s", item, FaultNames)
		}
	}
	return f, nil
}
