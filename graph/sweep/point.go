package sweep

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/risflow/risflow/graph"
)

// Point is one graph of a sweep, with the labels that its results carry.
type Point struct {
	Curve  string
	Params Params
	Graph  *graph.Graph
}

// Param is a setting that labels a point.
type Param struct {
	Name  string
	Value any  // an int, float64, bool or string, or a []any of those
	Swept bool // it is an axis of the sweep
}

// Params lists a point's settings. The swept ones come first, and the first of those is the horizontal axis.
type Params []Param

// Get finds a setting by name.
func (ps Params) Get(name string) (Param, bool) {
	for _, p := range ps {
		if p.Name == name {
			return p, true
		}
	}
	return Param{}, false
}

// Number returns the value if it is a number, which may be infinite.
func (p Param) Number() (float64, bool) {
	switch x := p.Value.(type) {
	case int:
		return float64(x), true
	case float64:
		return x, true
	}
	return 0, false
}

// Text returns the value as a user would type it.
func (p Param) Text() string {
	switch x := p.Value.(type) {
	case nil:
		return ""
	case float64:
		if size := math.Abs(x); size >= 1e-4 && size < 1e9 {
			return strconv.FormatFloat(x, 'f', -1, 64)
		}
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+"))
	case []any:
		items := make([]string, len(x))
		for i, item := range x {
			items[i] = Param{Value: item}.Text()
		}
		return "[" + strings.Join(items, " ") + "]"
	}
	return fmt.Sprint(p.Value)
}

// String names the point by its curve and swept settings.
func (p Point) String() string {
	words := []string{p.Curve}
	for _, param := range p.Params {
		if param.Swept {
			words = append(words, param.Name+"="+param.Text())
		}
	}
	return strings.TrimSpace(strings.Join(words, " "))
}
