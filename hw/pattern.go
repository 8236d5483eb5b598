package hw

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
)

// Pattern is the state of each element, in the order of a [Layout].
type Pattern []uint8

// maxPatternBytes bounds the memory of a file's patterns.
const maxPatternBytes = 128 << 20

// Fits reports a pattern that is not one of this layout.
func (l Layout) Fits(p Pattern) error {
	if len(p) != l.Elements() {
		return fmt.Errorf("the pattern has %d elements, and the surface %d", len(p), l.Elements())
	}
	for element, state := range p {
		if int(state) >= l.States() {
			return fmt.Errorf("element %d has state %d, but the states are 0 to %d", element+1, state, l.States()-1)
		}
	}
	return nil
}

// Hex writes a pattern as 0x and upper-case digits. The first element is in the top bits of the first.
func (l Layout) Hex(p Pattern) string {
	return "0x" + string(Packing{Encoding: HexEncoding, Bits: l.Bits}.Encode(p))
}

// ParseHex reads what [Layout.Hex] writes, in either case.
func (l Layout) ParseHex(text string) (Pattern, error) {
	text = strings.TrimSpace(text)
	if !strings.HasPrefix(text, "0x") && !strings.HasPrefix(text, "0X") {
		return nil, fmt.Errorf("a pattern is 0x and %d hex digits, but %.20q does not start with 0x", HexEncoding.Characters(l.Elements()*l.Bits), text)
	}
	return Packing{Encoding: HexEncoding, Bits: l.Bits}.Decode([]byte(text[2:]), l.Elements())
}

var (
	hexWord = regexp.MustCompile(`\b0[xX][^\s,;"'\]}]*`)
	bareHex = regexp.MustCompile(`^[0-9a-fA-F]{8,}$`)
)

// ReadPatterns reads one or more patterns. Each is a word 0x..., anywhere on a line, or a grid of
// states with a line for each row. Titles above the first, and comments after #, are skipped.
func (l Layout) ReadPatterns(r io.Reader) ([]Pattern, error) {
	lines, err := readLines(r)
	if err != nil {
		return nil, err
	}
	file := patternFile{layout: l}
	for i, line := range lines {
		if err := file.readLine(strings.TrimSpace(line)); err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if err := file.endGrid(); err != nil {
		return nil, err
	}
	if len(file.patterns) == 0 {
		return nil, errors.New("the file holds no pattern: write 0x and hex digits, or a grid of states")
	}
	return file.patterns, nil
}

type patternFile struct {
	layout   Layout
	patterns []Pattern
	grid     Pattern // the rows so far of an unfinished grid
}

func (f *patternFile) readLine(line string) error {
	if strings.HasPrefix(line, "#0X") { // a board's reply, pasted
		line = line[1:]
	}
	line, _, _ = strings.Cut(line, "#")
	separators := `,;"[]{}`
	if strings.ContainsAny(strings.TrimRight(line, "; "), ";\t") && !strings.Contains(line, ",\t") {
		separators = separators[1:] // a comma is then a decimal one
	}
	fields := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(separators, r) })
	if len(fields) == 0 || line == "---" {
		return nil
	}
	if words := hexWord.FindAllString(line, -1); len(words) > 0 {
		for _, word := range words {
			p, err := f.layout.ParseHex(word)
			if err != nil {
				return err
			}
			if err := f.add(p); err != nil {
				return err
			}
		}
		return f.endGrid()
	}
	_, notNumber := parseNumber(fields[0])
	damaged := bareHex.MatchString(fields[0]) || (len(fields) >= f.layout.Columns && mostlyNumbers(fields))
	if notNumber != nil && len(f.patterns)+len(f.grid) == 0 && !damaged {
		return nil // a title
	}
	return f.readRow(fields)
}

func (f *patternFile) readRow(fields []string) error {
	l := f.layout
	if len(fields) == 1 && len(fields[0]) == l.Columns && l.States() <= 10 {
		fields = strings.Split(fields[0], "")
	}
	if len(fields) != l.Columns {
		return fmt.Errorf("expected 0x and hex digits, or a row of %d states, but found %.40q", l.Columns, strings.Join(fields, " "))
	}
	for _, field := range fields {
		state, err := parseNumber(field)
		if err != nil || state < 0 || state >= float64(l.States()) || state != float64(uint8(state)) {
			return fmt.Errorf("%.20q is not a state from 0 to %d", field, l.States()-1)
		}
		f.grid = append(f.grid, uint8(state))
	}
	if len(f.grid) < l.Elements() {
		return nil
	}
	p := f.grid
	f.grid = nil
	return f.add(p)
}

func (f *patternFile) add(p Pattern) error {
	const sliceBytes = 32
	if limit := maxPatternBytes / (len(p) + sliceBytes); len(f.patterns) == limit {
		return fmt.Errorf("more than the limit of %d patterns", limit)
	}
	f.patterns = append(f.patterns, p)
	return nil
}

func (f *patternFile) endGrid() error {
	if len(f.grid) > 0 {
		return fmt.Errorf("a grid stops after %d of its %d rows", len(f.grid)/f.layout.Columns, f.layout.Rows)
	}
	return nil
}
