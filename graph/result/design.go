package result

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/sweep"
)

// design is every point's graph with all its parameters, so that a stored run depends on no flow file,
// and can be shown by a program that lacks its blocks. Points share the blocks and wirings that are equal.
type design struct {
	Blocks  []storedBlock  `json:"blocks"`
	Wirings [][]storedWire `json:"wirings"`
	Points  []storedPoint  `json:"points"`
}

type storedBlock struct {
	Name   string           `json:"name"`
	Type   string           `json:"type"`
	Params map[string]value `json:"params"`
}

type storedWire struct {
	From     string `json:"from"`
	FromPort string `json:"from_port"`
	To       string `json:"to"`
	ToPort   string `json:"to_port"`
	Type     string `json:"type"`
}

type storedPoint struct {
	Curve    string          `json:"curve"`
	Params   []storedParam   `json:"params"`
	Blocks   []int           `json:"blocks"`
	Wiring   int             `json:"wiring"`
	Measures []storedMeasure `json:"measures"`
}

type storedParam struct {
	Name  string `json:"name"`
	Value value  `json:"value"`
	Swept bool   `json:"swept,omitempty"`
}

type storedMeasure struct {
	Block     string          `json:"block"`
	Name      string          `json:"name"`
	Statistic graph.Statistic `json:"statistic"`
	Chances   int             `json:"chances,omitempty"`
	Value     number          `json:"value,omitempty"`
	Predicts  string          `json:"predicts,omitempty"`
}

func designOf(points []sweep.Point, s *sweep.Sweep) (design, error) {
	var d design
	positions := map[string]int{}
	for i, point := range points {
		stored := storedPoint{Curve: point.Curve}
		for _, p := range point.Params {
			stored.Params = append(stored.Params, storedParam{p.Name, value{p.Value}, p.Swept})
		}
		for _, m := range s.Measures(i) {
			stored.Measures = append(stored.Measures, storedMeasure{m.Block, m.Name, m.Statistic, m.Chances, number(m.Value), m.Predicts})
		}
		for _, b := range point.Graph.Blocks() {
			block := storedBlock{b.Name, b.Type.Name, map[string]value{}}
			for name, plain := range b.Params {
				block.Params[name] = value{plain}
			}
			stored.Blocks = append(stored.Blocks, intern(&d.Blocks, positions, block))
		}
		wires, err := point.Graph.Wires()
		if err != nil {
			return d, err
		}
		var wiring []storedWire
		for _, wire := range wires {
			wiring = append(wiring, storedWire(wire))
		}
		stored.Wiring = intern(&d.Wirings, positions, wiring)
		d.Points = append(d.Points, stored)
	}
	return d, nil
}

// intern returns an item's position in a list, and appends it if it is new.
func intern[T any](list *[]T, positions map[string]int, item T) int {
	key := fmt.Sprintf("%#v", item)
	if _, known := positions[key]; !known {
		positions[key], *list = len(*list), append(*list, item)
	}
	return positions[key]
}

func (d *design) check() error {
	if len(d.Points) == 0 {
		return errors.New("it has no points")
	}
	for i, p := range d.Points {
		unknown := func(block int) bool { return block < 0 || block >= len(d.Blocks) }
		if p.Wiring < 0 || p.Wiring >= len(d.Wirings) || slices.ContainsFunc(p.Blocks, unknown) {
			return fmt.Errorf("point %d names blocks or wires that are not there", i)
		}
	}
	return nil
}

// label returns the point without its graph.
func (p storedPoint) label() sweep.Point {
	point := sweep.Point{Curve: p.Curve}
	for _, param := range p.Params {
		point.Params = append(point.Params, sweep.Param{Name: param.Name, Value: param.Value.plain, Swept: param.Swept})
	}
	return point
}

func (p storedPoint) measures() (measures []graph.Measure) {
	for _, m := range p.Measures {
		measures = append(measures, graph.Measure{
			Block: m.Block, Name: m.Name, Statistic: m.Statistic, Chances: m.Chances, Value: float64(m.Value), Predicts: m.Predicts,
		})
	}
	return measures
}

// points builds the graphs again, from the registered block types.
func (d *design) points() (points []sweep.Point) {
	for _, stored := range d.Points {
		point := stored.label()
		point.Graph = new(graph.Graph)
		for _, i := range stored.Blocks {
			point.Graph.Add(d.Blocks[i].Name, d.Blocks[i].Type, d.Blocks[i].given())
		}
		for _, wire := range d.Wirings[stored.Wiring] {
			point.Graph.Connect(wire.String())
		}
		points = append(points, point)
	}
	return points
}

func (w storedWire) String() string {
	return w.From + "." + w.FromPort + " -> " + w.To + "." + w.ToPort
}

// given leaves out the defaults, since a default that means "not set" may be refused as a value.
func (b storedBlock) given() graph.Params {
	params := graph.Params{}
	for name, v := range b.Params {
		params[name] = v.plain
	}
	if t, err := graph.Lookup(b.Type); err == nil {
		for _, p := range t.Params {
			if reflect.DeepEqual(params[p.Name], p.Default) {
				delete(params, p.Name)
			}
		}
	}
	return params
}

func (d *design) diagram() (diagram Diagram) {
	for _, i := range d.Points[0].Blocks {
		diagram.Blocks = append(diagram.Blocks, DiagramBlock{d.Blocks[i].Name, d.Blocks[i].Type})
	}
	for _, wire := range d.Wirings[d.Points[0].Wiring] {
		diagram.Wires = append(diagram.Wires, graph.Wire(wire))
	}
	return diagram
}

// facts lists what decides the counts of a point. An input file stands for its contents, wherever it lay.
func (m *manifest) facts(position int) (structure []string, settings map[string]string) {
	point := m.Points[position]
	settings = map[string]string{}
	for _, i := range point.Blocks {
		block := m.Blocks[i]
		structure = append(structure, fmt.Sprintf("block %s (%s)", block.Name, block.Type))
		for name, v := range block.Params {
			text, _ := json.Marshal(value{mapItems(v.plain, func(item any) any {
				if path, ok := item.(string); ok && m.Inputs[path] != "" {
					return "a file with hash " + m.Inputs[path]
				}
				return item
			})})
			settings[block.Name+"."+name] = string(text)
		}
	}
	for _, wire := range m.Wirings[point.Wiring] {
		structure = append(structure, "wire "+wire.String())
	}
	for i, measure := range point.Measures {
		structure = append(structure, fmt.Sprintf("%s.%s as measure %d", measure.Block, measure.Name, i+1))
		settings[fmt.Sprintf("the size of %s.%s", measure.Block, measure.Name)] = fmt.Sprint(measure.Chances)
	}
	return structure, settings
}

// difference names one way in which two runs are not of the same experiment, or is empty.
// A parameter that only one of two builds has is no difference.
func (m *manifest) difference(other *manifest) string {
	if len(m.Points) != len(other.Points) {
		return fmt.Sprintf("one has %d points and the other %d", len(m.Points), len(other.Points))
	}
	for i := range m.Points {
		structure, settings := m.facts(i)
		otherStructure, otherSettings := other.facts(i)
		for _, part := range slices.Concat(structure, otherStructure) {
			if !slices.Contains(structure, part) || !slices.Contains(otherStructure, part) {
				return "only one has " + part
			}
		}
		for _, name := range slices.Sorted(maps.Keys(settings)) {
			if theirs := cmp.Or(otherSettings[name], settings[name]); theirs != settings[name] {
				return fmt.Sprintf("%s is %s in one and %s in the other", name, settings[name], theirs)
			}
		}
	}
	if !slices.Equal(m.hashes(), other.hashes()) {
		return "their input files differ"
	}
	return ""
}
