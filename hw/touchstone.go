package hw

import (
	"errors"
	"fmt"
	"io"
	"math/cmplx"
	"strconv"
	"strings"
)

const maxPorts = 64

// readTouchstone reads S11 from a Touchstone file of version 1 or 2, in any number format and unit.
// One-port Z and Y parameters are converted.
func readTouchstone(r io.Reader) (sweep, error) {
	lines, err := readLines(r)
	if err != nil {
		return sweep{}, err
	}
	t := touchstone{unit: 1e9, parameter: "s", format: "ma", ohms: 50}
	for i, line := range lines {
		line, _, _ = strings.Cut(line, "!")
		if line = strings.ToLower(strings.TrimSpace(line)); line == "" {
			continue
		}
		if err := t.readLine(line); err != nil {
			return sweep{}, fmt.Errorf("line %d: %w", i+1, err)
		}
		if t.section == ended {
			break
		}
	}
	return t.finish()
}

type section int

const (
	networkData section = iota
	header
	references
	information
	ended
)

// touchstone is a file being read. Names and defaults are those of the IBIS Open Forum's
// Touchstone File Format Specification.
type touchstone struct {
	version2, hasOptions bool
	section              section
	unit, ohms           float64
	parameter, format    string
	ports, frequencies   int  // as version 2 declares them
	triangular           bool // [Matrix Format] is Lower or Upper

	point []float64 // the frequency being read, and its numbers so far
	width int       // how many numbers a point has; version 1 shows it only by its first point
	sweep sweep
}

func (t *touchstone) readLine(line string) error {
	switch {
	case t.section == information:
		if strings.HasPrefix(line, "[end information]") {
			t.section = header
		}
		return nil
	case line[0] == '[':
		return t.readKeyword(line)
	case line[0] == '#':
		return t.readOptions(strings.Fields(line[1:]))
	case t.section == references:
		return t.readReference(line)
	case !t.hasOptions:
		return fmt.Errorf("%.40q comes before the option line, such as \"# GHz S MA R 50\": is this a Touchstone file?", line)
	case t.section == header:
		return nil // the rest of a keyword's list
	}
	return t.readData(strings.Fields(line))
}

func (t *touchstone) readOptions(words []string) (err error) {
	if t.hasOptions {
		return nil // the specification ignores all but the first
	}
	t.hasOptions = true
	for i := 0; i < len(words); i++ {
		switch word := words[i]; {
		case hertzPer[word] != 0:
			t.unit = hertzPer[word]
		case word == "s" || word == "y" || word == "z":
			t.parameter = word
		case word == "g" || word == "h":
			return errors.New("hybrid (G or H) parameters hold no reflection: export S parameters")
		case word == "ri" || word == "ma" || word == "db":
			t.format = word
		case word == "r" && i+1 < len(words):
			// Version 1.1 may list a resistance for each port; the first port's is wanted.
			if t.ohms, err = parseOhms(words[i+1]); err != nil {
				return err
			}
			for i+1 < len(words) && strings.ContainsAny(words[i+1][:1], "0123456789+.") {
				i++
			}
		default:
			return fmt.Errorf("unknown option %.40q; expected a unit, S, Y or Z, RI, MA or DB, and R with a resistance", word)
		}
	}
	return nil
}

func parseOhms(field string) (float64, error) {
	ohms, err := parseNumber(field)
	if err != nil || ohms <= 0 {
		return 0, fmt.Errorf("the reference resistance %.40q is not a positive number", field)
	}
	return ohms, nil
}

func (t *touchstone) readKeyword(line string) (err error) {
	keyword, value, _ := strings.Cut(line[1:], "]")
	value = strings.TrimSpace(value)
	switch strings.ReplaceAll(keyword, "_", " ") {
	case "version":
		if t.version2 = strings.HasPrefix(value, "2"); !t.version2 {
			return fmt.Errorf("version %.40q is not supported; versions 1 and 2 are", value)
		}
		t.section = header
	case "number of ports":
		if t.ports, err = strconv.Atoi(value); err != nil || t.ports < 1 || t.ports > maxPorts {
			return fmt.Errorf("[Number of Ports] must be 1 to %d, not %.40q", maxPorts, value)
		}
	case "number of frequencies":
		if t.frequencies, err = strconv.Atoi(value); err != nil || t.frequencies < 1 {
			return fmt.Errorf("[Number of Frequencies] must be a positive whole number, not %.40q", value)
		}
	case "reference":
		t.section = references
		return t.readReference(value)
	case "matrix format":
		t.triangular = value == "lower" || value == "upper"
	case "mixed-mode order":
		return errors.New("mixed-mode data is not supported: export single-ended S parameters")
	case "begin information":
		t.section = information
	case "network data":
		if t.ports == 0 {
			return errors.New("[Network Data] needs [Number of Ports] before it")
		}
		t.section, t.width = networkData, 1+2*t.ports*t.ports
		if t.triangular {
			t.width = 1 + t.ports*(t.ports+1)
		}
	case "noise data", "end":
		t.section = ended
	case "two-port data order", "number of noise frequencies": // S11 comes first in either order
	default:
		return fmt.Errorf("unknown keyword %.40q", line)
	}
	return nil
}

func (t *touchstone) readReference(list string) (err error) {
	if fields := strings.Fields(list); len(fields) > 0 {
		t.ohms, err = parseOhms(fields[0])
		t.section = header
	}
	return err
}

func (t *touchstone) readData(fields []string) error {
	// In version 1 only a line that starts a point has an odd count: a frequency, then pairs.
	if !t.version2 && len(fields)%2 == 1 && len(t.point) > 0 {
		if err := t.endPoint(); err != nil {
			return err
		}
	}
	const twoPortWidth, noiseWidth = 9, 5
	if !t.version2 && t.width == twoPortWidth && len(t.point) == 0 && len(fields) == noiseWidth {
		hz, err := parseNumber(fields[0])
		if err == nil && hz*t.unit <= t.sweep.hz[len(t.sweep.hz)-1] {
			t.section = ended // noise parameters start where the frequency falls back
			return nil
		}
	}
	for _, field := range fields {
		x, err := parseNumber(field)
		if err != nil {
			return err
		}
		if t.point = append(t.point, x); len(t.point) > 1+2*maxPorts*maxPorts {
			return fmt.Errorf("a frequency has more numbers than the limit of %d ports gives", maxPorts)
		}
	}
	if t.width > 0 && len(t.point) >= t.width {
		return t.endPoint()
	}
	return nil
}

func (t *touchstone) endPoint() error {
	point := t.point
	t.point = t.point[:0]
	for ports := 1; t.width == 0 && ports <= maxPorts; ports++ {
		if len(point) == 1+2*ports*ports {
			t.width = len(point)
		}
	}
	switch {
	case t.width == 0:
		return fmt.Errorf("frequency %g has %d numbers, which fits no number of ports", point[0], len(point)-1)
	case len(point) != t.width:
		return fmt.Errorf("frequency %g has %d numbers, not %d", point[0], len(point)-1, t.width-1)
	case t.parameter != "s" && t.width > 3:
		return errors.New("only one-port Z and Y parameters can be converted: export S parameters")
	}
	return t.sweep.add(point[0]*t.unit, t.reflection(point[1], point[2]))
}

func (t *touchstone) reflection(a, b float64) complex128 {
	x := complex(a, b)
	switch t.format {
	case "ma":
		x = cmplx.Rect(a, Radians(b))
	case "db":
		x = fromDB(a, b)
	}
	reference := complex(1, 0) // version 1 stores Z and Y normalised, version 2 in ohms and siemens
	if t.version2 {
		reference = complex(t.ohms, 0)
	}
	switch t.parameter {
	case "z":
		return (x - reference) / (x + reference)
	case "y":
		return (1 - x*reference) / (1 + x*reference)
	}
	return x
}

func (t *touchstone) finish() (sweep, error) {
	if len(t.point) > 0 {
		if err := t.endPoint(); err != nil {
			return sweep{}, fmt.Errorf("at the end of the file: %w", err)
		}
	}
	switch n := len(t.sweep.hz); {
	case n == 0:
		return sweep{}, errors.New("the Touchstone file holds no network data")
	case t.frequencies > 0 && n != t.frequencies:
		return sweep{}, fmt.Errorf("[Number of Frequencies] is %d, but the file holds %d", t.frequencies, n)
	}
	return t.sweep, nil
}
