package ris

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/text"
	"github.com/risflow/risflow/hw"
)

type cellParams struct {
	Cell        string   `param:"cell" choices:"ideal,opensourceris" help:"a built-in measured cell"`
	CellFiles   []string `param:"cell_files" role:"input" help:"a measured cell: one CSV table, or a Touchstone file for each state"`
	CellOff     int      `param:"cell_off" min:"-1" max:"1023" help:"the measured cell's state that is off, from 0; -1 leaves it to the table"`
	FrequencyHz float64  `param:"frequency_hz" min:"0" max:"1e13" help:"where a measured cell's sweep is read"`
}

var touchstoneExtension = regexp.MustCompile(`(?i)^\.([syz]\d+p|ts)$`)

// cell returns the measured cell, or nil if there is none.
func (p cellParams) cell(s *graph.Setup) (*hw.Cell, error) {
	if p.Cell == "ideal" && len(p.CellFiles) == 0 {
		return nil, nil
	}
	return graph.Shared(s, fmt.Sprintf("%#v", p), func() (*hw.Cell, error) {
		cell, err := p.readCell()
		if err != nil || p.CellOff == hw.NoOff {
			return &cell, err
		}
		if cell, err = hw.NewCell(cell.States(), p.CellOff); err != nil {
			return nil, graph.BadParam("cell_off", "%w", err)
		}
		return &cell, nil
	})
}

func (p cellParams) readCell() (hw.Cell, error) {
	if p.Cell == "opensourceris" {
		if len(p.CellFiles) > 0 {
			return hw.Cell{}, graph.BadParam("cell_files", "cell is set too: give one or the other")
		}
		cell, err := hw.OpenSourceRISCell(p.FrequencyHz)
		if err != nil {
			err = graph.BadParam("frequency_hz", "%w", err)
		}
		return cell, err
	}
	var states []complex128
	for _, path := range p.CellFiles {
		content, err := text.ReadFile(path)
		if err != nil {
			return hw.Cell{}, graph.BadParam("cell_files", "%w", err)
		}
		if len(p.CellFiles) == 1 && !touchstoneExtension.MatchString(filepath.Ext(path)) {
			cell, err := hw.ReadCellCSV(strings.NewReader(content), p.FrequencyHz)
			return cell, inFile(path, err)
		}
		sweep, err := hw.ReadTouchstone(strings.NewReader(content))
		if err != nil {
			return hw.Cell{}, inFile(path, err)
		}
		state, err := sweep.At(p.FrequencyHz)
		if err != nil {
			return hw.Cell{}, graph.BadParam("frequency_hz", "%s: %w", path, err)
		}
		states = append(states, state)
	}
	cell, err := hw.NewCell(states, hw.NoOff)
	return cell, inFile("one Touchstone file for each state", err)
}

func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return graph.BadParam("cell_files", "%s: %w", path, err)
}
