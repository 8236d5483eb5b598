package hw

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
)

var touchstoneExtension = regexp.MustCompile(`(?i)^\.([syz]\d+p|ts)$`)

// LoadCell reads a cell from one table, or from a Touchstone file for each state, in order.
// read returns a file's text.
func LoadCell(paths []string, frequencyHz float64, read func(path string) (string, error)) (Cell, error) {
	var states []complex128
	for _, path := range paths {
		text, err := read(path)
		if err != nil {
			return Cell{}, err
		}
		if len(paths) == 1 {
			if touchstoneExtension.MatchString(filepath.Ext(path)) {
				return Cell{}, fmt.Errorf("%s holds one state: a cell needs a Touchstone file for each of its states", path)
			}
			cell, err := readCellCSV(strings.NewReader(text), frequencyHz)
			if err != nil {
				return Cell{}, fmt.Errorf("%s: %w", path, err)
			}
			return cell, nil
		}
		sweep, err := readTouchstone(strings.NewReader(text))
		if err != nil {
			return Cell{}, fmt.Errorf("%s: %w", path, err)
		}
		state, err := sweep.At(frequencyHz)
		if err != nil {
			return Cell{}, fmt.Errorf("%s: %w", path, err)
		}
		states = append(states, state)
	}
	return NewCell(states, NoOff)
}
