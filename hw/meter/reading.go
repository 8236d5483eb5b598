package meter

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Readings beyond this many dBm either way are an instrument's error codes: SCPI writes 9.91e37
// for "not a number". Counts from a 32-bit converter still fit.
const limitDBm = 300

// Reading is what a meter measured.
type Reading struct {
	Milliwatts float64
	Field      complex128 // in root milliwatts, or the meter's own unit; valid if HasPhase
	HasPhase   bool
}

// FromDBm returns the reading of a meter that knows no phase.
func FromDBm(dbm float64) Reading { return Reading{Milliwatts: math.Pow(10, dbm/10)} }

// FromField returns the reading of a coherent meter.
func FromField(field complex128) Reading {
	return Reading{real(field)*real(field) + imag(field)*imag(field), field, true}
}

// DBm returns the power in dBm. No power at all reads -300, so that the result is always finite.
func (r Reading) DBm() float64 { return max(10*math.Log10(r.Milliwatts), -limitDBm) }

// Parse reads a meter's reply: one number in dBm, or a pair "re,im".
func Parse(reply string) (Reading, error) {
	text := strings.ToLower(strings.Trim(reply, " \t\r\n\""))
	first, second, pair := strings.Cut(text, ",")
	if !pair {
		first, second = strings.TrimSuffix(first, "dbm"), "0"
	}
	a, firstErr := strconv.ParseFloat(strings.TrimSpace(first), 64)
	b, secondErr := strconv.ParseFloat(strings.TrimSpace(second), 64)
	if firstErr != nil || secondErr != nil {
		return Reading{}, fmt.Errorf("the meter answered %.60q, which is neither one number in dBm nor a pair re,im: check the query", reply)
	}
	r := FromDBm(a)
	if pair {
		r = FromField(complex(a, b))
	}
	if !(r.DBm() <= limitDBm) || (!pair && a < -limitDBm) {
		return Reading{}, fmt.Errorf("the meter answered %.60q, which is no measurement: check that its marker is on and its sweep done", reply)
	}
	return r, nil
}

// Average returns the mean of count readings: of their linear power, and of their complex values.
func Average(ctx context.Context, m Meter, count int) (Reading, error) {
	mean := Reading{HasPhase: true}
	for range count {
		r, err := m.Read(ctx)
		if err != nil {
			return Reading{}, err
		}
		mean.Milliwatts += r.Milliwatts / float64(count)
		mean.Field += r.Field / complex(float64(count), 0)
		mean.HasPhase = mean.HasPhase && r.HasPhase
	}
	return mean, nil
}
