package cli

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/risflow/risflow/hw/board"
	"github.com/risflow/risflow/hw/meter"
	"github.com/risflow/risflow/hw/rig"
	"github.com/risflow/risflow/hw/tune"
)

// tuneSummary is the outcome of a search, as summary.json and --format json give it.
type tuneSummary struct {
	Method      string  `json:"method"`
	Driver      string  `json:"driver"`
	Port        string  `json:"port"`
	Meter       string  `json:"meter"`
	Query       string  `json:"query"`
	Emulated    bool    `json:"emulated"`
	Stop        string  `json:"stop"` // done, interrupted or failed
	Readings    int     `json:"readings"`
	StartDBm    float64 `json:"start_dbm"`
	BestDBm     float64 `json:"best_dbm"`
	GainDB      float64 `json:"gain_db"`
	Pattern     string  `json:"pattern"`
	BoardStatus string  `json:"board_status"`

	AzimuthDeg   *float64 `json:"azimuth_deg"` // steer
	ElevationDeg *float64 `json:"elevation_deg"`
	PossibleDBm  *float64 `json:"possible_dbm"` // only the emulator knows these
	ShortfallDB  *float64 `json:"shortfall_db"`
}

func (f *tuneFlags) summarise(r *rig.Rig, found tune.Result, status string, err error) tuneSummary {
	s := tuneSummary{
		Method: strings.ToLower(f.search.Method), Driver: f.Driver, Port: f.Port, Meter: f.Meter, Query: f.Query, Emulated: r.Emulated,
		Stop: "done", Readings: found.Readings, BoardStatus: status,
	}
	if errors.Is(err, context.Canceled) {
		s.Stop = "interrupted"
	} else if err != nil {
		s.Stop = "failed"
	}
	if found.Readings == 0 {
		return s
	}
	s.StartDBm, s.BestDBm, s.Pattern = found.Start.Reading.DBm(), found.Best.Reading.DBm(), r.Layout.Hex(found.Best.Pattern)
	s.GainDB = s.BestDBm - s.StartDBm
	if found.Direction != nil {
		s.AzimuthDeg, s.ElevationDeg = &found.Direction.AzimuthDeg, &found.Direction.ElevationDeg
	}
	if r.Emulated && f.Meter == "" {
		truth := r.Bench.Response
		s.PossibleDBm = new(meter.FromField(truth.Gain(truth.Best())).DBm())
		s.ShortfallDB = new(*s.PossibleDBm - meter.FromField(truth.Gain(found.Best.Pattern)).DBm())
	}
	return s
}

func (s tuneSummary) json() ([]byte, error) {
	data, err := json.MarshalIndent(s, "", " ")
	return append(data, '\n'), err
}

// print writes nothing for a search that never had a reading.
func (s tuneSummary) print(cmd *cobra.Command, format, dir string) error {
	if s.Readings == 0 {
		return nil
	}
	if format == "json" {
		data, err := s.json()
		if err == nil {
			_, err = cmd.OutOrStdout().Write(data)
		}
		return err
	}
	facts := []board.Fact{
		factf("method", "%s, %s after %d readings", s.Method, s.Stop, s.Readings),
		factf("start", "%.2f dBm", s.StartDBm),
		factf("best", "%.2f dBm", s.BestDBm),
		factf("gain", "%.2f dB", s.GainDB),
	}
	if s.AzimuthDeg != nil {
		facts = append(facts, factf("direction", "azimuth %.4g deg, elevation %.4g deg", *s.AzimuthDeg, *s.ElevationDeg))
	}
	if s.ShortfallDB != nil {
		facts = append(facts, factf("emulated", "the pattern is %.2f dB short of the best possible, %.2f dBm", *s.ShortfallDB, *s.PossibleDBm))
	}
	facts = append(facts, factf("pattern", "%s", s.Pattern), factf("status", "%s", s.BoardStatus))
	if dir != "" {
		facts = append(facts, factf("saved in", "%s", dir))
	}
	return printFacts(cmd, facts)
}
