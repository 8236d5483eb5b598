package flow

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph"
)

// Check compiles every point, and explains the first fault.
func (f *Flow) Check() error {
	graphs := make([]*graph.Graph, len(f.Points))
	for i, p := range f.Points {
		graphs[i] = p.Graph
	}
	_, err := graph.Compile(graphs...)
	return f.Explain(err)
}

// Explain turns a [*graph.Error] from compiling the points' graphs, in their order, into an [*Error]
// that speaks of what the user wrote. Other errors are returned as they are.
func (f *Flow) Explain(err error) error {
	fault, ok := errors.AsType[*graph.Error](err)
	if !ok || fault.Graph >= len(f.places) {
		return err
	}
	return f.explain(fault, f.places[fault.Graph], f.Points[fault.Graph].Graph)
}

func (f *File) explain(err error, at place, g *graph.Graph) error {
	fault, ok := errors.AsType[*graph.Error](err)
	if !ok {
		return err
	}
	r := at.curve.recipe
	where, subject := r.origin, ""
	switch param := faultyParam(fault, g); {
	case r.slot(fault.Block) != nil && param != "":
		where, subject = at.locate(fault.Block, param)
	case r.slot(fault.Block) != nil:
		where, _ = at.locate(fault.Block, "")
		subject = "block " + fault.Block
	default:
		if i := slices.IndexFunc(r.chains, func(n *node) bool { return n.text == fault.Chain }); i >= 0 {
			where, subject = r.chains[i].origin, fault.Chain
		}
	}
	cause := fmt.Errorf("%w%s", fault.Err, f.context(at, where))
	if subject == "" {
		return &Error{where.where, cause}
	}
	return where.blame(subject, cause)
}

// faultyParam returns the parameter that a fault names, or else the one whose file it mentions.
func faultyParam(fault *graph.Error, g *graph.Graph) string {
	for _, b := range g.Blocks() {
		for _, p := range b.Type.Params {
			path, _ := b.Params[p.Name].(string)
			if fault.Param == "" && b.Name == fault.Block && p.Role != "" && path != "" && strings.Contains(fault.Err.Error(), path) {
				return p.Name
			}
		}
	}
	return fault.Param
}

// locate returns where a block's parameter got its value, and what the user calls it.
func (at place) locate(block, param string) (origin, string) {
	id := block + "." + param
	if v, set := at.values[id]; set {
		return v.origin, v.param.Name
	}
	slot := at.curve.recipe.slot(block)
	a, _ := slot.choose(at.values)
	if a == nil {
		return slot.origin, id
	}
	switch s := a.setting(param); {
	case s == nil:
		return a.origin, id
	case s.from != nil:
		return at.values[s.from.id].origin, s.from.Name
	default:
		return s.origin, id
	}
}

// context names what else may have led to a fault: the curve, and the flags other than the one blamed.
func (f *File) context(at place, blamed origin) string {
	var flags []string
	for _, v := range at.values {
		if v.flag && v.where != blamed.where {
			flags = append(flags, v.param.Name+"="+textOf(v.plain))
		}
	}
	slices.Sort(flags)
	var parts []string
	if len(f.curves()) > 1 {
		parts = append(parts, fmt.Sprintf("in curve %q", at.curve.Name))
	}
	if flags != nil {
		parts = append(parts, "with "+strings.Join(flags, ", "))
	}
	if parts == nil {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}
