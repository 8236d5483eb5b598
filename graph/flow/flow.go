package flow

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// Flow is a flow or figure that is ready to sweep.
type Flow struct {
	*File
	Points []sweep.Point
	Panels []Panel  // at least one
	Inputs []string // the files that its blocks read, and those that their commands name

	// Resolved is a figure file with every setting applied, its flows inside it and its paths absolute.
	// It loads to the same points from any folder.
	Resolved string

	places []place // one for each point
}

// place is what a point was made from.
type place struct {
	curve  *curve
	values values
	tag    string // sets its output files apart from those of other points
}

// Load reads a shipped flow by name, or else a file by its path, and makes its points. It checks names
// and values. Wires and sizes are checked in full only when the graphs are compiled: see [Flow.Check] and [Flow.Explain].
func Load(name string, options Options) (*Flow, error) {
	file, err := Open(name, options)
	if err != nil {
		return nil, err
	}
	return file.resolve()
}

func (f *File) resolve() (*Flow, error) {
	if err := f.checkCount(); err != nil {
		return nil, err
	}
	if err := f.checkSample(); err != nil {
		return nil, err
	}
	made := &Flow{File: f, Resolved: f.resolved().yaml()}
	for _, p := range f.panels {
		made.Panels = append(made.Panels, p.describe())
	}
	curves, tags := f.curves(), map[string]bool{}
	for _, c := range curves {
		axes, x := c.orderedAxes()
		all := product(c.pinned, axes)
		for _, v := range all {
			at := place{curve: c, values: v}
			point := sweep.Point{Curve: c.Name, Params: at.params(axes, x)}
			at.tag = fileTag(point, len(curves) > 1, len(all) > 1)
			for tags[strings.ToLower(at.tag)] {
				at.tag += "_" + strconv.Itoa(len(made.Points)+1)
			}
			tags[strings.ToLower(at.tag)] = true
			var err error
			if point.Graph, err = at.build(); err != nil {
				return nil, err
			}
			if err := made.noteRoles(at, point.Graph); err != nil {
				return nil, err
			}
			made.places, made.Points = append(made.places, at), append(made.Points, point)
		}
	}
	made.Inputs = distinct(made.Inputs)
	return made, nil
}

// orderedAxes puts the horizontal axis last, so that the points of a line follow each other.
func (c *curve) orderedAxes() ([]axis, *param) {
	axes, x := slices.Clone(c.axes), c.x()
	if x == nil {
		return nil, nil
	}
	i := slices.IndexFunc(axes, func(a axis) bool { return a.index(x.id) >= 0 })
	return append(slices.Delete(axes, i, i+1), c.axes[i]), x
}

// product lists every combination of the axes' rows. The last axis changes fastest.
func product(pinned values, axes []axis) []values {
	all := []values{pinned}
	for _, a := range axes {
		var next []values
		for _, outer := range all {
			for _, row := range a {
				v := maps.Clone(outer)
				for _, one := range row {
					v[one.param.id] = one
				}
				next = append(next, v)
			}
		}
		all = next
	}
	return all
}

// params labels a point: the horizontal axis, the other axes, the flow's parameters, then blocks' own.
// What is tied to the horizontal axis is no axis itself, or each point would be a line of its own.
func (at place) params(axes []axis, x *param) (params sweep.Params) {
	var ids []string
	if x != nil {
		ids = []string{x.id}
		for _, a := range axes[:len(axes)-1] {
			for _, v := range a[0] {
				ids = append(ids, v.param.id)
			}
		}
	}
	swept := len(ids)
	for i, id := range distinct(slices.Concat(ids, at.curve.recipe.flowNames(), slices.Sorted(maps.Keys(at.values)))) {
		if v, ok := at.values[id]; ok {
			params = append(params, sweep.Param{Name: v.param.Name, Value: v.plain, Swept: i < swept})
		}
	}
	return params
}

func (at place) build() (*graph.Graph, error) {
	g := new(graph.Graph)
	for _, s := range at.curve.recipe.slots {
		a, err := s.choose(at.values)
		switch {
		case err != nil:
			return nil, err
		case a == nil:
			g.Omit(s.key)
		default:
			if err := at.add(g, s.key, a); err != nil {
				return nil, err
			}
		}
	}
	for _, chain := range at.curve.recipe.chains {
		g.Connect(chain.text)
	}
	return g, nil
}

// add adds one block. It gets those settings that its type has: the rest are for other types that could stand here.
func (at place) add(g *graph.Graph, name string, a *alternative) error {
	t, err := at.typeOf(a)
	if err != nil {
		return err
	}
	params := graph.Params{}
	for _, p := range t.Params {
		if v, set := at.values[name+"."+p.Name]; set {
			params[p.Name] = v.plain
		} else if s := a.setting(p.Name); s != nil {
			if params[p.Name], err = s.resolve(at.values); err != nil {
				return err
			}
		}
		if path, ok := cmp.Or(params[p.Name], p.Default).(string); ok && p.Role == graph.OutputFile {
			params[p.Name] = tagPath(path, at.tag)
		}
	}
	g.Add(name, t.Name, params)
	return nil
}

func (a *alternative) setting(name string) *setting {
	if i := slices.IndexFunc(a.settings, func(s setting) bool { return s.key == name }); i >= 0 {
		return &a.settings[i]
	}
	return nil
}

func (at place) typeOf(a *alternative) (*graph.Type, error) {
	if !strings.Contains(a.typeName, "$") {
		return a.types[0], nil
	}
	var missing error
	name := reference.ReplaceAllStringFunc(a.typeName, func(match string) string {
		plain, err := at.values.need(at.curve.recipe.param(referenceName(match)))
		missing = cmp.Or(missing, err)
		return textOf(plain)
	})
	t, err := graph.Lookup(name)
	if missing == nil && err != nil {
		return nil, a.errorf("%s: %w", a.typeName, err)
	}
	return t, missing
}

// noteRoles lists the files and programs of a point, and refuses a program unless it is allowed.
func (f *Flow) noteRoles(at place, g *graph.Graph) error {
	for _, b := range g.Blocks() {
		for _, p := range b.Type.Params {
			if p.Role == "" {
				continue
			}
			words, _ := nodeOf(b.Params[p.Name]).words()
			switch command := strings.Join(words, " "); {
			case p.Role == graph.InputFile:
				f.Inputs = append(f.Inputs, slices.DeleteFunc(words, func(w string) bool { return isBareWord(w) || !isFile(w) })...)
			case p.Role != graph.Program || command == "":
			case f.options.AllowExec:
				if !p.List {
					words = commandWords(command)
				}
				f.Inputs = append(f.Inputs, programFiles(words)...)
			default:
				where, _ := at.locate(b.Name, p.Name)
				return where.errorf("block %s would start this program:\n  %s\nIf you trust it, add --allow-exec", b.Name, printable(command))
			}
		}
	}
	return nil
}

// printable shows control characters as escapes, so that a command cannot hide part of itself from its reader.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
