package hw

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// column is a column of a cell table; the zero value is one that the table lacks.
type column struct {
	title string
	index int
	scale float64 // to hertz or radians
}

func (c column) present() bool { return c.title != "" }

// columnPair is the columns that give one complex number.
type columnPair struct {
	name                         string
	magnitude, db, phase, re, im column
}

// cellTable is a table's header, and the states read under it so far.
type cellTable struct {
	separator             rune
	width                 int
	frequency, state, off column
	pairs                 []*columnPair

	states []*measuredState
	byName map[string]*measuredState
}

// findCellHeader returns the header and its line: the last one that names a reflection's columns
// before the numbers start. A title may mention a phase too.
func findCellHeader(lines []string) (table *cellTable, line int, err error) {
	const maxTitleLines, maxHeaderBytes = 200, 64 << 10
	for i, text := range lines[:min(len(lines), maxTitleLines)] {
		if len(text) > maxHeaderBytes {
			break
		}
		separator := ' '
		for _, candidate := range ",\t;" {
			if len(splitFields(text, candidate)) > 1 {
				separator = candidate
			}
		}
		titles := splitFields(strings.TrimLeft(text, "#% "), separator)
		if (table != nil || err != nil) && mostlyNumbers(titles) {
			break
		}
		found := &cellTable{separator: separator, width: len(titles), byName: map[string]*measuredState{}}
		switch problem := found.readHeader(titles); {
		case problem == nil && len(found.pairs) > 0:
			table, line, err = found, i, nil
		case problem != nil && (table == nil || separator != ' '):
			table, err = nil, fmt.Errorf("line %d: %w", i+1, problem)
		}
	}
	if table == nil && err == nil {
		err = errors.New(`no header found: the table needs one such as "magnitude,phase_deg", "mag_db,phase_deg" or "re,im"`)
	}
	return table, line, err
}

func mostlyNumbers(fields []string) bool {
	numbers := 0
	for _, field := range fields {
		if _, err := parseNumber(field); err == nil {
			numbers++
		}
	}
	return numbers > 0 && 2*numbers >= len(fields)
}

// titleWords maps the words of a column's title to what they say of it.
var titleWords = map[string]string{
	"f": "frequency", "freq": "frequency", "frequency": "frequency",
	"mag": "magnitude", "magnitude": "magnitude", "amp": "magnitude", "amplitude": "magnitude",
	"abs": "magnitude", "gain": "magnitude", "lin": "magnitude", "linear": "magnitude", "db": "db",
	"phase": "phase", "ang": "phase", "angle": "phase", "arg": "phase",
	"deg": "phase", "degree": "phase", "degrees": "phase", "rad": "radians", "radians": "radians",
	"re": "re", "real": "re", "im": "im", "imag": "im", "imaginary": "im",
	"diff": "derived", "difference": "derived", "delta": "derived",
}

func (t *cellTable) readHeader(titles []string) error {
	for index, title := range titles {
		target, scale, err := t.columnFor(title)
		switch {
		case err != nil:
			return err
		case target == nil:
		case target.present():
			return fmt.Errorf("columns %.40q and %.40q give the same thing", target.title, title)
		default:
			*target = column{title, index, scale}
		}
	}
	if len(t.pairs) == 2 { // as in s11_db and phase_deg: halves of one pair
		a, b := t.pairs[0], t.pairs[1]
		if a.phase.present() {
			a, b = b, a
		}
		if !a.phase.present() && !b.db.present() && !b.magnitude.present() && !a.re.present() && (a.name == "" || b.name == "" || !t.frequency.present()) {
			a.phase, t.pairs = b.phase, []*columnPair{a}
		}
	}
	for _, p := range t.pairs {
		named := cmp.Or(p.re.title, p.im.title, p.magnitude.title, p.db.title, p.phase.title)
		switch {
		case p.re.present() != p.im.present():
			return fmt.Errorf("column %.40q needs both a real and an imaginary part", named)
		case !p.re.present() && !p.phase.present():
			return fmt.Errorf("column %.40q has no phase column to go with it, such as phase_deg", named)
		case len(t.pairs) > 1 && t.state.present():
			return fmt.Errorf("with the column %.40q, a row gives one magnitude and one phase", t.state.title)
		}
	}
	return nil
}

// columnFor returns the column that a title names and its scale, or nil for one that is not needed.
func (t *cellTable) columnFor(title string) (*column, float64, error) {
	var rest []string
	says, hertz := map[string]bool{}, 0.0
	for _, word := range strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		switch {
		case hertzPer[word] != 0:
			hertz = hertzPer[word]
		case titleWords[word] != "":
			says[titleWords[word]] = true
		default:
			rest = append(rest, word)
		}
	}
	name := strings.Join(rest, " ")
	switch {
	case says["derived"]:
		return nil, 0, nil
	case says["frequency"] && hertz == 0:
		return nil, 0, fmt.Errorf("column %.40q needs its unit, as in freq_hz or freq_ghz", title)
	case says["frequency"] || (hertz != 0 && len(says) == 0):
		return &t.frequency, hertz, nil
	case says["radians"]:
		return &t.pairNamed(name).phase, 1, nil
	case says["phase"]:
		return &t.pairNamed(name).phase, Radians(1), nil
	case says["db"] && slices.Contains(rest, "loss"):
		return nil, 0, fmt.Errorf("the sign of column %.40q is unclear: give mag_db, which is negative for a loss", title)
	case says["db"]:
		return &t.pairNamed(name).db, 1, nil
	case says["magnitude"]:
		return &t.pairNamed(name).magnitude, 1, nil
	case says["re"]:
		return &t.pairNamed(name).re, 1, nil
	case says["im"]:
		return &t.pairNamed(name).im, 1, nil
	case name == "off" || name == "is off":
		return &t.off, 1, nil
	case name == "state" || name == "bit" || name == "bits" || name == "code":
		return &t.state, 1, nil
	}
	return nil, 0, nil
}

func (t *cellTable) pairNamed(name string) *columnPair {
	i := slices.IndexFunc(t.pairs, func(p *columnPair) bool { return p.name == name })
	if i < 0 {
		i, t.pairs = len(t.pairs), append(t.pairs, &columnPair{name: name})
	}
	return t.pairs[i]
}
