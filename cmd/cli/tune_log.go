package cli

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/cmd/internal/progress"
	"github.com/risflow/risflow/graph/result"
	"github.com/risflow/risflow/hw"
	"github.com/risflow/risflow/hw/tune"
)

const (
	tuneReadingsFile = "readings.csv"
	tuneBestFile     = "best.txt"
	tuneSummaryFile  = "summary.json"
	tunePlotStem     = "gain"
)

// tuneLog shows the progress of a search, and saves each reading as it comes.
type tuneLog struct {
	dir     string   // "" saves nothing
	file    *os.File // unbuffered, so that a kill loses no reading
	layout  hw.Layout
	planned int
	began   time.Time
	logger  *zerolog.Logger
	bar     *progress.Bar

	dbm     []float64
	bestDBm float64
}

func (f *tuneFlags) newLog(cmd *cobra.Command, layout hw.Layout, planned int) (_ *tuneLog, err error) {
	l := &tuneLog{
		layout: layout, planned: planned, began: time.Now(), bestDBm: math.Inf(-1),
		logger: zerolog.Ctx(cmd.Context()), bar: progress.New(cmd.ErrOrStderr()),
	}
	if f.noSave {
		return l, nil
	}
	l.dir, err = outputFolder(f.out, "tune", tuneReadingsFile, tuneBestFile, tuneSummaryFile, tunePlotStem+".png", tunePlotStem+".svg", tunePlotStem+".pdf")
	if err != nil {
		return nil, err
	}
	path := filepath.Join(l.dir, tuneReadingsFile)
	if l.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, err
	}
	if _, err := l.file.WriteString("reading,seconds,stage,power_dbm,re,im,pattern\n"); err != nil {
		return nil, errors.Join(err, l.file.Close())
	}
	l.logger.Info().Msgf("up to %d readings, saved in %s", planned, path)
	return l, nil
}

func (l *tuneLog) add(step tune.Step) error {
	dbm, elapsed := step.Reading.DBm(), time.Since(l.began)
	l.dbm, l.bestDBm = append(l.dbm, dbm), max(l.bestDBm, dbm)
	count := len(l.dbm)
	if field := step.Reading.Field; count == 1 && imag(field) == 0 && real(field) < -1 {
		l.logger.Warn().Msgf("the reply %g,0 is read as re,im. If it is a network analyser's marker in dB, "+
			"this search finds the weakest pattern: stop, and set the marker to real and imaginary parts", real(field))
	}
	level := zerolog.DebugLevel
	if count == 1 || count%max(l.planned/10, 1) == 0 {
		level = zerolog.InfoLevel
	}
	if level >= l.logger.GetLevel() {
		l.bar.Clear()
		l.logger.WithLevel(level).Msgf("reading %d of up to %d: %.2f dBm, best %.2f dBm (%+.2f dB)", count, l.planned, dbm, l.bestDBm, l.bestDBm-l.dbm[0])
	}
	if done := float64(count) / float64(l.planned); l.logger.GetLevel() <= zerolog.InfoLevel {
		l.bar.Draw(done, elapsed, progress.Left(0, done, elapsed))
	}
	if l.file == nil {
		return nil
	}
	field := ","
	if step.Reading.HasPhase {
		field = fmt.Sprintf("%.9g,%.9g", real(step.Reading.Field), imag(step.Reading.Field))
	}
	_, err := fmt.Fprintf(l.file, "%d,%.4f,%s,%.9g,%s,%s\n", count, elapsed.Seconds(), step.Stage, dbm, field, l.layout.Hex(step.Pattern))
	return err
}

// finish writes what a search has found, however it ended.
func (l *tuneLog) finish(s tuneSummary) error {
	l.bar.Clear()
	if l.file == nil {
		return nil
	}
	if err := l.file.Close(); err != nil || s.Readings == 0 {
		return err
	}
	summary, err := s.json()
	return errors.Join(err,
		result.WriteFile(filepath.Join(l.dir, tuneBestFile), []byte(s.Pattern+"\n")),
		result.WriteFile(filepath.Join(l.dir, tuneSummaryFile), summary),
		l.figure(s).Save(filepath.Join(l.dir, tunePlotStem)))
}

func (l *tuneLog) figure(s tuneSummary) plot.Figure {
	const mostDots = 5000
	readings, best := plot.Series{Name: "reading", Kind: plot.Cloud}, plot.Series{Name: "best so far", Kind: plot.Line}
	most := 0.0
	for i, dbm := range l.dbm {
		gain := dbm - l.dbm[0]
		if most = max(most, gain); i%(1+len(l.dbm)/mostDots) == 0 || i == len(l.dbm)-1 {
			readings.Points = append(readings.Points, plot.Point{X: float64(i + 1), Y: gain})
			best.Points = append(best.Points, plot.Point{X: float64(i + 1), Y: most})
		}
	}
	figure := plot.Figure{
		Title: fmt.Sprintf("%s: from %.1f to %.1f dBm", s.Method, s.StartDBm, s.BestDBm),
		Panels: []plot.Panel{{
			X: plot.Axis{Label: "Reading"}, Y: plot.Axis{Label: "Gain over the first pattern (dB)"},
			Series: []plot.Series{readings, best},
		}},
	}
	if s.Emulated {
		figure.Title += " (emulated)"
	}
	if s.Stop != "done" {
		figure.Warning = "Unfinished: " + s.Stop
	}
	return figure
}
