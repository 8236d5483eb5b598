package ris

import (
	"errors"
	"fmt"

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

func (p cellParams) readCell() (cell hw.Cell, err error) {
	blame := "cell_files"
	switch {
	case p.Cell == "ideal":
		cell, err = hw.LoadCell(p.CellFiles, p.FrequencyHz, text.ReadFile)
	case len(p.CellFiles) > 0:
		err = errors.New("cell is set too: give one or the other")
	default:
		blame = "frequency_hz"
		cell, err = hw.OpenSourceRISCell(p.FrequencyHz)
	}
	if err != nil {
		return cell, graph.BadParam(blame, "%w", err)
	}
	return cell, nil
}
