package flow

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// Options changes how a flow is loaded.
type Options struct {
	Shipped   fs.FS    // the flows that go by name
	Set       []string // NAME=VALUE, as for --set
	AllowExec bool     // lets blocks start programs
	Extras    []Extra
}

// Extra is a block to add to every point, such as a probe.
type Extra struct {
	Name, Type string
	Params     graph.Params
	Connect    string // a chain such as "noise -> probe"
	Flag       string // what the user typed to ask for it, for errors
}

// File is a flow or figure that has been read and given its settings, but has no points yet.
type File struct {
	Name        string // with no folder or extension
	Title       string
	Description string
	Text        string // the file itself
	Stop        sweep.Stop
	Notes       []string // which block took each setting that named none

	options Options
	origin  origin
	figure  bool
	panels  []*panel
}

// Open reads a shipped flow by name, or else a file by its path.
func Open(name string, options Options) (*File, error) {
	from, err := locate(name, source{}, options.Shipped)
	if err != nil {
		return nil, err
	}
	return read(from, options)
}

func read(from source, options Options) (*File, error) {
	root, err := parseYAML(from.file, from.dir, from.text)
	if err != nil {
		return nil, err
	}
	f := &File{Name: from.name, Text: from.text, options: options, origin: origin{where: from.file}, figure: isFigure(root)}
	if f.figure {
		err = f.readFigure(root, from)
	} else {
		err = f.readAlone(root)
	}
	if err != nil {
		return nil, err
	}
	f.Title = cmp.Or(f.Title, f.Name)
	for _, flag := range options.Set {
		if err := applyFlag(flag, f.curves()); err != nil {
			return nil, err
		}
	}
	for _, c := range f.curves() {
		if err := c.dropShadowed(); err != nil {
			return nil, err
		}
		for _, v := range c.firstValues() {
			switch {
			case !v.flag:
			case v.param.Name != v.param.id:
				f.Notes = append(f.Notes, fmt.Sprintf("%s sets %s", v.param.Name, v.param.id))
			case c.recipe.param(v.param.Name) != nil && !v.param.switches && v.param.targets == nil:
				f.Notes = append(f.Notes, fmt.Sprintf("%s changes nothing in %s, where no block uses $%[1]s", v.param.Name, c.recipe.name))
			}
		}
	}
	slices.Sort(f.Notes)
	f.Notes = slices.Compact(f.Notes)
	return f, nil
}

// readAlone reads a flow as a figure of one curve.
func (f *File) readAlone(root *node) error {
	r, err := readFlow(f.Name, root, f.options)
	if err != nil {
		return err
	}
	c, err := newCurve(r)
	if err != nil {
		return err
	}
	f.panels = []*panel{{curves: []*curve{c}}}
	var titleErr error
	f.Title, titleErr = root.get("title").word()
	f.Description, err = root.get("description").word()
	return cmp.Or(titleErr, err, f.readStop(root.get("stop")))
}

func readFlow(name string, root *node, options Options) (*recipe, error) {
	for _, extra := range options.Extras {
		if err := addExtra(root, extra); err != nil {
			return nil, err
		}
	}
	return readRecipe(name, root)
}

func (f *File) readStop(n *node) error {
	entries, err := n.entries("errors", "precision", "max_trials", "trials")
	if err != nil {
		return err
	}
	counts := map[string]*int64{"errors": &f.Stop.Errors, "max_trials": &f.Stop.MaxTrials, "trials": &f.Stop.Trials}
	for _, entry := range entries {
		const mostTrials = 1e15
		var x float64
		switch err := entry.readNumber(&x); {
		case err != nil:
			return err
		case entry.key == "precision" && (x <= 0 || x >= 1):
			return entry.errorf("precision: %s is not between 0 and 1; 0.05 means 5%%", entry.text)
		case entry.key == "precision":
			f.Stop.Precision = x
		case x < 1 || x > mostTrials || x != math.Trunc(x):
			return entry.errorf("%s: %s is not a whole number from 1 to %g", entry.key, entry.text, mostTrials)
		default:
			*counts[entry.key] = int64(x)
		}
	}
	if f.Stop.Trials != 0 && len(entries) > 1 {
		return n.get("trials").errorf("stop: trials is an exact number, and goes with no other rule: for a cap, write max_trials")
	}
	return nil
}
