package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/gain"
	"github.com/risflow/risflow/cmd/internal/report"
	"github.com/risflow/risflow/cmd/internal/table"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
)

const (
	tableFile = "results.csv"
	gainsFile = "gains.csv"
)

var formats = map[string]func(io.Writer, *result.Result) error{"table": table.Text, "csv": table.CSV, "json": table.JSON}

// outputFlags say how results are printed.
type outputFlags struct {
	format string
	atBER  float64
}

func (f *outputFlags) add(cmd *cobra.Command) {
	f.format = "table"
	names := slices.Sorted(maps.Keys(formats))
	cmd.Flags().Func("format", "print results as `table|csv|json` (default table)", func(text string) error {
		if f.format = strings.ToLower(text); formats[f.format] == nil {
			return graph.UnknownName("format", text, names)
		}
		return nil
	})
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	cmd.Flags().Func("at-ber", "also print where each curve crosses this `BER`, and the gains between the curves", func(text string) (err error) {
		if f.atBER, err = graph.ParseNumber(text); err != nil {
			return err
		}
		return gain.Check(f.atBER)
	})
}

func (f outputFlags) print(cmd *cobra.Command, w io.Writer, r *result.Result) error {
	log := zerolog.Ctx(cmd.Context())
	if r.Mixed() {
		var builds []string
		for _, b := range r.Builds {
			words := append([]string{b.Version, b.Commit, b.Arch, b.Kernels}, b.CustomBlocks...)
			builds = append(builds, strings.Join(words, " "))
		}
		log.Warn().Msg("mixed result: its counts come from " + strings.Join(builds, "; and from "))
	}
	if r.Unfinished && f.format != "table" {
		log.Warn().Msg("this result is unfinished")
	}
	if err := formats[f.format](w, r); err != nil || f.atBER == 0 {
		return err
	}
	if f.format != "table" {
		w = cmd.ErrOrStderr() // a program reads the other stream
	}
	fmt.Fprintln(w)
	return gain.At(r.Rows, f.atBER).WriteText(w)
}

func warnOfNotes(cmd *cobra.Command, notes []string) {
	for _, note := range notes {
		zerolog.Ctx(cmd.Context()).Warn().Msg(note)
	}
}

// files names what save writes.
func (f outputFlags) files(r *result.Result) []string {
	names := append(report.Files(r), tableFile)
	if f.atBER > 0 {
		names = append(names, gainsFile)
	}
	return names
}

// save writes the table, the plots and the report, each of which can be made again from the journal.
func (f outputFlags) save(cmd *cobra.Command, dir string, r *result.Result) error {
	write := func(name string, fill func(io.Writer) error) error {
		var text bytes.Buffer
		if err := fill(&text); err != nil {
			return err
		}
		return result.WriteFile(filepath.Join(dir, name), text.Bytes())
	}
	err := write(tableFile, func(w io.Writer) error { return table.CSV(w, r) })
	if err == nil && f.atBER > 0 {
		err = write(gainsFile, gain.At(r.Rows, f.atBER).WriteCSV)
	}
	if err == nil {
		err = report.Write(dir, r)
	}
	if err == nil {
		zerolog.Ctx(cmd.Context()).Info().Msg("saved in " + dir)
	}
	return err
}

// present prints a stored result, and saves it in dir unless that is empty.
func (f outputFlags) present(cmd *cobra.Command, dir string, r *result.Result) error {
	warnOfNotes(cmd, r.Notes)
	var err error
	if dir != "" {
		err = f.save(cmd, dir, r)
	}
	return errors.Join(f.print(cmd, cmd.OutOrStdout(), r), err)
}
