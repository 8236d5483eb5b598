// Package report writes a result's plots, exports and HTML report, and serves the same page live.
package report

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/risflow/risflow/cmd/internal/export"
	"github.com/risflow/risflow/cmd/internal/plot"
	"github.com/risflow/risflow/graph/result"
)

const (
	plotStem   = "plot"
	texFile    = "plot.tex"
	matFile    = "results.mat"
	reportFile = "report.html"
)

// Files names all that Write may write for a result.
func Files(r *result.Result) []string {
	files := []string{reportFile, matFile, texFile}
	stems := []string{plotStem}
	for _, p := range pictures(r) {
		stems = append(stems, p.stem)
	}
	for _, stem := range stems {
		files = append(files, stem+".png", stem+".svg", stem+".pdf")
	}
	return files
}

// Write puts a result's plot, pictures, exports and report into a folder, replacing files of the same names.
// A file that fails does not keep the others from being written.
func Write(dir string, r *result.Result) error {
	// Drawing is where a run needs most memory, and much of it is garbage.
	defer debug.SetGCPercent(debug.SetGCPercent(25))
	f, drawn := figure(r), pictures(r)
	var plotErr error
	var group sync.WaitGroup
	if len(f.Panels) > 0 {
		group.Go(func() {
			plotErr = errors.Join(f.Save(filepath.Join(dir, plotStem)),
				save(dir, texFile, func(w io.Writer) error { return export.PGFPlots(w, f) }))
		})
	}
	var errs []error
	content := newPage(r, f)
	for _, p := range drawn {
		stem := filepath.Join(dir, p.stem)
		err := p.figure.Save(stem)
		if err == nil {
			err = content.addPicture(p.name, stem+".png", p.figure)
		}
		errs = append(errs, err)
	}
	errs = append(errs,
		save(dir, matFile, func(w io.Writer) error { return export.MAT(w, r) }),
		save(dir, reportFile, content.write))
	group.Wait()
	return errors.Join(append(errs, plotErr)...)
}

func save(dir, name string, write func(io.Writer) error) error {
	var data bytes.Buffer
	if err := write(&data); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return result.WriteFile(filepath.Join(dir, name), data.Bytes())
}

type picture struct {
	name, stem string
	figure     plot.Figure
}

// pictures gives each of the blocks' figures a file name that stays in the folder and differs on every system.
func pictures(r *result.Result) []picture {
	var all []picture
	names, figures := plot.FromPictures(r.Pictures)
	for i, f := range figures {
		if n := len(f.Panels); n > mostPanels {
			f.Panels, f.Warning = f.Panels[:mostPanels], fmt.Sprintf("The first %d of %d pictures", mostPanels, n)
		}
		safe := []rune(strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '.' {
				return r
			}
			return '-'
		}, names[i]))
		base := "picture-" + string(safe[:min(len(safe), 50)])
		stem := base
		for n := 2; slices.ContainsFunc(all, func(p picture) bool { return strings.EqualFold(p.stem, stem) }); n++ {
			stem = fmt.Sprintf("%s-%d", base, n)
		}
		all = append(all, picture{names[i], stem, f})
	}
	return all
}
