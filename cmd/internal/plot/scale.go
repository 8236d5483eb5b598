package plot

import (
	"math"
	"slices"
	"strconv"
)

// Scale is an axis with its range and ticks settled.
type Scale struct {
	Min, Max float64
	Log      bool
	Ticks    []Tick
}

// Tick is a mark on an axis. A minor one has no label.
type Tick struct {
	Value    float64
	Label    string
	Exponent string // raised after the label
}

// theoryDecades is the depth of a log axis that has only theory to show, which may fall without end.
const theoryDecades = 9

// extent is the range of the values added to it.
type extent struct {
	min, max float64
	any      bool
}

func (e *extent) add(v float64) {
	if !e.any {
		*e = extent{v, v, true}
	}
	e.min, e.max = min(e.min, v), max(e.max, v)
}

// Scales settles the ranges and ticks of the panel's axes.
func (p Panel) Scales() (x, y Scale) {
	xs, ys := p.extents()
	xMargin, yMargin := 0.02, 0.05
	if p.EqualAxes && !p.X.Log && !p.Y.Log {
		half := max(xs.max-xs.min, ys.max-ys.min) / 2
		xs, ys = around(xs, half), around(ys, half)
		xMargin, yMargin = 0.1, 0.1
	}
	if p.Heat != nil {
		xs, ys = cellExtent(p.Heat.X), cellExtent(p.Heat.Y)
		p.X.Log, p.Y.Log = false, false
		xMargin, yMargin = 0, 0
	}
	x, y = p.X.scale(xs, xMargin), p.Y.scale(ys, yMargin)
	// Over three decades or more, powers of ten read better than the swept values.
	if values := p.xValues(); p.X.Log && apart(xs.min, xs.max) && len(values) <= 12 && xs.max < 1000*xs.min {
		x = sweptScale(values)
	}
	return x, y
}

// apart says that a range is wide enough to divide by, even after taking logarithms.
func apart(low, high float64) bool { return high-low > max(1e-9*math.Abs(high), 1e-300) }

func around(e extent, half float64) extent {
	middle := (e.min + e.max) / 2
	return extent{middle - half, middle + half, true}
}

func (p Panel) extents() (xs, ys extent) {
	var theory extent
	for _, s := range p.Series {
		for _, point := range s.Points {
			if p.X.holds(point.X) {
				xs.add(point.X)
			}
			switch {
			case !p.Shows(point):
			case s.Kind == Theory:
				theory.add(point.Y)
			case point.Limit && p.Y.Log:
				ys.add(point.Y)
				ys.add(point.Y / 1.7) // room for the arrow
			default:
				ys.add(point.Y)
				if point.HasInterval() && p.Y.holds(point.High) {
					ys.add(point.High)
				}
				// With one error the interval reaches far down, and is not worth a decade.
				if point.HasInterval() && p.Y.holds(point.Low) && (!p.Y.Log || point.Low > point.Y/2) {
					ys.add(point.Low)
				}
			}
		}
	}
	if theory.any && p.Y.Log {
		// A bound on a rate may exceed 1, where it says nothing.
		theory.max = min(theory.max, max(1, ys.max))
		theory.min = min(max(theory.min, theory.max*math.Pow10(-theoryDecades)), theory.max)
		if ys.any {
			theory.max = max(theory.max, ys.min/10)
			theory.min = theory.max
		}
	}
	if theory.any {
		ys.add(theory.min)
		ys.add(theory.max)
	}
	return xs, ys
}

func (p Panel) xValues() []float64 {
	var values []float64
	for _, s := range p.Series {
		for _, point := range s.Points {
			if p.X.holds(point.X) {
				values = append(values, point.X)
			}
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func (a Axis) scale(e extent, margin float64) Scale {
	if a.Categories != nil {
		s := Scale{Min: -0.5, Max: max(float64(len(a.Categories)), 1) - 0.5}
		for i, name := range a.Categories {
			s.Ticks = append(s.Ticks, Tick{Value: float64(i), Label: name})
		}
		return s
	}
	s := Scale{Log: a.Log}
	switch {
	case a.Log && !e.any:
		s.Min, s.Max = 1e-4, 1
	case a.Log:
		top := math.Ceil(math.Log10(e.max) - 1e-9)
		s.Min, s.Max = math.Pow(10, min(math.Floor(math.Log10(e.min)+1e-9), top-1)), math.Pow(10, top)
	case !apart(e.min, e.max):
		half := math.Abs(e.max) / 10
		if half < 1e-300 {
			half = 1
		}
		s.Min, s.Max = e.min-half, e.max+half
	default:
		s.Min, s.Max = e.min-margin*(e.max-e.min), e.max+margin*(e.max-e.min)
	}
	low, high := s.Min, s.Max
	if a.Min != nil && a.holds(*a.Min) {
		low = *a.Min
	}
	if a.Max != nil && a.holds(*a.Max) {
		high = *a.Max
	}
	if apart(low, high) {
		s.Min, s.Max = low, high
	}
	if a.Log {
		s.Ticks = decadeTicks(s.Min, s.Max)
	} else {
		s.Ticks = linearTicks(s.Min, s.Max, 8.5)
	}
	return s
}

// sweptScale is a log scale with ticks at a few swept values, such as 16, 32, 64.
func sweptScale(values []float64) Scale {
	low, high := values[0], values[len(values)-1]
	margin := math.Pow(high, 0.03) / math.Pow(low, 0.03)
	s := Scale{Min: low / margin, Max: high * margin, Log: true}
	for _, v := range values {
		s.Ticks = append(s.Ticks, Tick{Value: v, Label: strconv.FormatFloat(v, 'g', 6, 64)})
	}
	return s
}

func decadeTicks(low, high float64) []Tick {
	var ticks []Tick
	first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
	every := (last-first)/13 + 1
	for decade := first; decade <= last; decade++ {
		if decade%every == 0 {
			ticks = append(ticks, Tick{math.Pow10(decade), "10", minus(strconv.Itoa(decade))})
		}
		for digit := 2.0; digit < 10 && every == 1; digit++ {
			ticks = append(ticks, Tick{Value: digit * math.Pow10(decade)})
		}
	}
	return slices.DeleteFunc(ticks, func(t Tick) bool { return t.Value < low*(1-1e-9) || t.Value > high*(1+1e-9) })
}

// linearTicks marks multiples of 1, 2 or 5 times a power of ten, with at most a number of steps from end to end.
func linearTicks(low, high, steps float64) []Tick {
	power := int(math.Floor(math.Log10((high - low) / steps)))
	step := math.Pow10(power)
	for _, factor := range []float64{1, 2, 5, 10} {
		if step = factor * math.Pow10(power); (high-low)/step <= steps {
			if factor == 10 {
				power++
			}
			break
		}
	}
	var ticks []Tick
	first := math.Ceil(low/step - 1e-9)
	for i := 0.0; i < 10 && (first+i)*step <= high+1e-9*step; i++ {
		v := (first + i) * step
		label := strconv.FormatFloat(v, 'f', max(0, -power), 64)
		if v == 0 {
			label = "0"
		} else if len(label) > 7 {
			label = strconv.FormatFloat(v, 'g', 10, 64)
		}
		ticks = append(ticks, Tick{Value: v, Label: minus(label)})
	}
	return ticks
}

// minus sets a number's sign as a minus and not a hyphen.
func minus(number string) string {
	if number[0] == '-' {
		return "−" + number[1:]
	}
	return number
}

// fraction places a value between the scale's ends, 0 and 1. Values far outside come back nearer, but still outside.
func (s Scale) fraction(v float64) float64 {
	f := (v - s.Min) / (s.Max - s.Min)
	if s.Log {
		f = (math.Log(max(v, 0)) - math.Log(s.Min)) / (math.Log(s.Max) - math.Log(s.Min))
	}
	return min(max(f, -1e3), 1e3)
}
