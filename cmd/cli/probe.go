package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/flow"
	"github.com/risflow/risflow/graph/result"
)

// maxProbePanels keeps the picture of a long sweep readable.
const maxProbePanels = 16

// probeFlags tap wires from the command line.
type probeFlags struct {
	taps   []string
	trials string

	pictures map[string]string // the file that a probe's picture goes to, by the probe's name
}

func (f *probeFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.taps, "probe", nil,
		"tap `BLOCK[.PORT][=FILE]`: to an .npz file, or as a constellation in a .png, .svg or .pdf file or else in the run's folder; repeatable")
	cmd.Flags().StringVar(&f.trials, "probe-trials", "", "keep the first `N` trials in each --probe (default 1000)")
}

// extras returns a block for each tap.
func (f *probeFlags) extras() (extras []flow.Extra, err error) {
	f.pictures = map[string]string{}
	var files []string
	for _, tap := range f.taps {
		wire, file, _ := strings.Cut(tap, "=")
		if file != "" {
			if file, err = filepath.Abs(file); err != nil {
				return nil, err
			}
		}
		extra := flow.Extra{Name: probeName(wire, extras), Type: "probe.constellation", Params: graph.Params{}, Flag: "--probe " + tap}
		extra.Connect = wire + " -> " + extra.Name
		switch extension := strings.ToLower(filepath.Ext(file)); {
		case !strings.ContainsFunc(wire, isWordRune) || strings.Contains(wire, "->"):
			return nil, fmt.Errorf("%s: name the block that gives the wire, as in --probe noise=received.npz", extra.Flag)
		case file == "":
		case slices.Contains(files, file):
			return nil, fmt.Errorf("%s: another probe writes this file", extra.Flag)
		case extension == ".npz":
			extra.Type, extra.Params["file"] = "probe.npz", file
		case extension == ".png", extension == ".svg", extension == ".pdf":
			f.pictures[extra.Name] = file
		default:
			return nil, fmt.Errorf("%s: the file's name must end in .npz, .png, .svg or .pdf", extra.Flag)
		}
		if f.trials != "" {
			extra.Params["trials"], extra.Flag = f.trials, extra.Flag+" --probe-trials "+f.trials
		}
		extras, files = append(extras, extra), append(files, file)
	}
	return extras, nil
}

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }

func probeName(wire string, earlier []flow.Extra) string {
	stem := "probe-" + strings.Join(strings.FieldsFunc(wire, func(r rune) bool { return !isWordRune(r) }), "-")
	name := stem
	for n := 2; slices.ContainsFunc(earlier, func(e flow.Extra) bool { return e.Name == name }); n++ {
		name = fmt.Sprint(stem, "-", n)
	}
	return name
}

// draw writes the pictures that were given a file, with a panel for each point.
func (f *probeFlags) draw(cmd *cobra.Command, r *result.Result, saved bool) error {
	names, figures := plot.FromPictures(r.Pictures)
	for i, figure := range figures {
		file, named := f.pictures[names[i]]
		if !named {
			if !saved && strings.HasPrefix(names[i], "probe-") {
				zerolog.Ctx(cmd.Context()).Warn().Msgf("with --no-save, %s is drawn only if it is given a file, as in --probe noise=received.png", names[i])
			}
			continue
		}
		if n := len(figure.Panels); n > maxProbePanels {
			figure.Panels, figure.Warning = figure.Panels[:maxProbePanels], fmt.Sprintf("The first %d of %d points", maxProbePanels, n)
		}
		if err := saveOneFormat(figure, file); err != nil {
			return err
		}
	}
	return nil
}

// saveOneFormat keeps the figure's other formats from replacing files that the user did not name.
func saveOneFormat(figure plot.Figure, file string) error {
	dir, err := os.MkdirTemp("", "risflow-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	stem := filepath.Join(dir, "picture")
	if err := errors.Join(figure.Save(stem), os.MkdirAll(filepath.Dir(file), 0o777)); err != nil {
		return err
	}
	data, err := os.ReadFile(stem + strings.ToLower(filepath.Ext(file)))
	if err != nil {
		return err
	}
	return result.WriteFile(file, data)
}
