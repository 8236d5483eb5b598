package hw

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/cmplx"
	"regexp"
	"slices"
	"strings"
)

// readCellCSV reads a cell from a table. Its header names a phase (phase_deg, phase_rad) and a
// magnitude (magnitude, mag_db), or re and im. The table has one of three shapes:
//
//   - A row for each state. A column "off" may mark the one that absorbs, and a column "state" may
//     number them. frequencyHz is not used.
//   - A row for each frequency (freq_ghz, freq_hz and so on), with a pair of columns for each state,
//     such as bit0_mag_db, bit0_phase_deg, bit1_mag_db, bit1_phase_deg. The states' names only pair
//     the columns: one named "off" is a switch position and declares nothing.
//   - A row for each state and frequency, with both a state and a frequency column.
//
// Fields are parted by commas, semicolons, tabs or spaces. Lines above the header are skipped.
func readCellCSV(r io.Reader, frequencyHz float64) (Cell, error) {
	lines, err := readLines(r)
	if err != nil {
		return Cell{}, err
	}
	table, headerLine, err := findCellHeader(lines)
	if err != nil {
		return Cell{}, err
	}
	for i := headerLine + 1; i < len(lines); i++ {
		if strings.Trim(lines[i], " \t,;\"") == "" || isComment(strings.TrimSpace(lines[i])) {
			continue
		}
		if err := table.addRow(splitFields(lines[i], table.separator)); err != nil {
			return Cell{}, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	return table.cell(frequencyHz)
}

var spreadsheetError = regexp.MustCompile(`^#([A-Z/0]+[!?]|N/A)`)

// isComment does not take #DIV/0! for a comment, which would drop a state without a word.
func isComment(line string) bool {
	return strings.HasPrefix(line, "#") && !spreadsheetError.MatchString(line)
}

func splitFields(line string, separator rune) []string {
	if separator == ' ' {
		return strings.Fields(line)
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, true, separator != '\t'
	fields, _ := reader.Read() // with lazy quotes, only an empty line fails, and it has no fields
	for i := range fields {
		fields[i] = strings.TrimSpace(fields[i])
	}
	return fields
}

// measuredState is what a table says of one state.
type measuredState struct {
	name       string
	hz         []float64
	reflection []complex128
	off        bool
}

func (t *cellTable) addRow(fields []string) error {
	if len(fields) > t.width && strings.Join(fields[t.width:], "") != "" {
		return fmt.Errorf("%d fields under a header of %d; with decimal commas, part the fields by semicolons", len(fields), t.width)
	}
	row := tableRow{fields: fields}
	hz := 0.0
	if t.frequency.present() {
		hz = row.number(t.frequency) * t.frequency.scale
	}
	for i, columns := range t.pairs {
		name := columns.name
		switch {
		case t.state.present():
			name = row.text(t.state)
		case !t.frequency.present() && len(t.pairs) == 1:
			name = fmt.Sprint("row ", len(t.states))
		}
		state, err := t.stateNamed(name)
		if err != nil {
			return err
		}
		if !t.frequency.present() && len(state.hz) > 0 {
			return fmt.Errorf("state %.40q comes twice, and no frequency column tells the rows apart", name)
		}
		state.hz, state.reflection = append(state.hz, hz), append(state.reflection, row.reflection(t.pairs[i]))
		state.off = state.off || (t.off.present() && row.flag(t.off))
	}
	return row.err
}

func (t *cellTable) stateNamed(name string) (*measuredState, error) {
	if state := t.byName[name]; state != nil {
		return state, nil
	}
	if len(t.states) == maxStates {
		return nil, fmt.Errorf("more than the limit of %d states", maxStates)
	}
	state := &measuredState{name: name}
	t.states, t.byName[name] = append(t.states, state), state
	return state, nil
}

func (t *cellTable) cell(frequencyHz float64) (Cell, error) {
	if !t.frequency.present() {
		frequencyHz = 0
	}
	t.sortNumberedStates()
	off := NoOff
	sweeps := make([]sweep, len(t.states))
	for k, state := range t.states {
		if state.off && off != NoOff {
			return Cell{}, fmt.Errorf("states %d and %d are both marked off; mark one", off, k)
		}
		if state.off {
			off = k
		}
		order := make([]int, len(state.hz))
		for i := range order {
			order[i] = i
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(state.hz[a], state.hz[b]) })
		for _, i := range order {
			if err := sweeps[k].add(state.hz[i], state.reflection[i]); err != nil {
				return Cell{}, fmt.Errorf("state %d: %w", k, err)
			}
		}
	}
	return cellAt(frequencyHz, sweeps, off)
}

var stateNumber = regexp.MustCompile(`^[a-z ]*(-?\d+(?:[.,]\d+)?)$`)

// sortNumberedStates orders states by the numbers in their names, if all have one, so that moving
// rows or columns in a spreadsheet does not change the cell. A switch is 0 when off and 1 when on.
func (t *cellTable) sortNumberedStates() {
	numbers := map[*measuredState]float64{}
	for _, state := range t.states {
		name := cmp.Or(map[string]string{"off": "0", "on": "1"}[state.name], state.name)
		number, err := parseNumber(stateNumber.ReplaceAllString(name, "$1"))
		if err != nil {
			return
		}
		numbers[state] = number
	}
	slices.SortStableFunc(t.states, func(a, b *measuredState) int { return cmp.Compare(numbers[a], numbers[b]) })
}

// tableRow reads fields and keeps the first error.
type tableRow struct {
	fields []string
	err    error
}

func (r *tableRow) fail(c column, err error) {
	r.err = cmp.Or(r.err, fmt.Errorf("column %.40q: %w", c.title, err))
}

func (r *tableRow) text(c column) string {
	if c.index >= len(r.fields) {
		return ""
	}
	return strings.ToLower(r.fields[c.index])
}

func (r *tableRow) number(c column) float64 {
	x, err := parseNumber(strings.TrimSuffix(r.text(c), "°"))
	if err != nil {
		r.fail(c, err)
	}
	return x
}

func (r *tableRow) flag(c column) bool {
	switch text := r.text(c); text {
	case "yes", "y", "true", "x", "off":
		return true
	case "", "no", "n", "false", "-", "on":
		return false
	default:
		x, err := parseNumber(text)
		if err != nil || (x != 0 && x != 1) {
			r.fail(c, fmt.Errorf("%.40q is neither 1 nor 0, yes nor no", text))
		}
		return x == 1
	}
}

func (r *tableRow) reflection(p *columnPair) complex128 {
	if p.re.present() {
		return complex(r.number(p.re), r.number(p.im))
	}
	phase := r.number(p.phase) * p.phase.scale
	switch {
	case p.db.present():
		return fromDB(r.number(p.db), 0) * cmplx.Rect(1, phase)
	case p.magnitude.present():
		magnitude := r.number(p.magnitude)
		if magnitude < 0 {
			r.fail(p.magnitude, errors.New("a magnitude cannot be negative; name a column of decibels mag_db"))
		}
		return cmplx.Rect(magnitude, phase)
	}
	return cmplx.Rect(1, phase)
}
