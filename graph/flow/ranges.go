package flow

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/risflow/risflow/graph"
)

var spacedColon = regexp.MustCompile(`\s*:\s*`)

// splitNumbers expands text such as "0:2:10, 15 20" into at most limit numbers, still as text.
func splitNumbers(text string, limit int) ([]string, error) {
	var numbers []string
	separator := func(r rune) bool { return strings.ContainsRune(",; \t\n", r) }
	for _, field := range strings.FieldsFunc(spacedColon.ReplaceAllString(unbracket(text), ":"), separator) {
		more := []string{field}
		if strings.Contains(field, ":") {
			var err error
			if more, err = expandRange(field, limit); err != nil {
				return nil, fmt.Errorf("range %.60s: %w", field, err)
			}
		}
		if numbers = append(numbers, more...); len(numbers) > limit {
			return nil, tooMany(limit)
		}
	}
	return numbers, nil
}

func tooMany(limit int) error { return fmt.Errorf("it has more than the limit of %d values", limit) }

func unbracket(text string) string {
	text = strings.TrimSpace(text)
	for _, pair := range []string{"[]", "{}", "()"} {
		if len(text) > 1 && text[0] == pair[0] && text[len(text)-1] == pair[1] {
			return text[1 : len(text)-1]
		}
	}
	return text
}

// expandRange reads start:stop or start:step:stop, as MATLAB does.
func expandRange(text string, limit int) ([]string, error) {
	parts := strings.Split(text, ":")
	if len(parts) == 2 {
		parts = []string{parts[0], "1", parts[1]}
	}
	if len(parts) != 3 {
		return nil, errors.New("write it as start:step:stop")
	}
	var numbers [3]float64
	for i, part := range parts {
		var err error
		if numbers[i], err = graph.ParseNumber(part); err != nil {
			return nil, err
		}
		if math.IsInf(numbers[i], 0) {
			return nil, fmt.Errorf("%s is not finite", part)
		}
	}
	start, step, stop := numbers[0], numbers[1], numbers[2]
	if step == 0 {
		return nil, errors.New("its step is zero")
	}
	// The slack keeps a last point that rounding has put a hair beyond the end.
	const epsilon = 0x1p-52
	slack := min(0.5, 1e-9+4*epsilon*max(math.Abs(start), math.Abs(stop))/math.Abs(step))
	steps := math.Floor((stop-start)/step + slack)
	switch {
	case steps < 0 && math.Abs(step) <= math.Abs(stop-start):
		return nil, fmt.Errorf("its step leads away from its end: did you mean %v:%v:%v?", start, -step, stop)
	case steps <= 0 && start != stop:
		return nil, errors.New("its step is longer than the range: the order is start:step:stop")
	case steps >= float64(limit):
		return nil, tooMany(limit)
	}
	// No point has more decimals than the start and the step, so any further ones are rounding dust.
	places := max(decimals(start), decimals(step))
	points := make([]string, int(steps)+1)
	for i := range points {
		x, _ := strconv.ParseFloat(strconv.FormatFloat(start+float64(i)*step, 'f', places, 64), 64)
		points[i] = strconv.FormatFloat(x+0, 'g', -1, 64) // adding 0 turns -0 into 0
	}
	return points, nil
}

func decimals(x float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return len(fraction)
}
