package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/risflow/risflow/graph/result"
)

// Sizes in the diagram, in pixels.
const (
	boxHeight      = 36.0
	rankHeight     = 62.0
	boxGap         = 16.0
	characterWidth = 7.4
	diagramMargin  = 6.0
)

// diagram is a graph laid out from the top down, in ranks.
type diagram struct {
	Width, Height float64
	Boxes         []*box
	Wires         []wirePath
}

// box is a block, or with no name and width, the place where a wire passes through a rank.
type box struct {
	Name, Type  string
	X, Y, Width float64 // X is the middle and Y the top
	rank        int
	from, to    []*box
}

type wirePath struct{ Path, Title string }

func (b *box) Left() float64 { return b.X - b.Width/2 }

func newDiagram(graph result.Diagram) diagram {
	var d diagram
	named := map[string]*box{}
	for _, block := range graph.Blocks {
		b := &box{Name: shorten(block.Name), Type: shorten(block.Type)}
		b.Width = 20 + characterWidth*max(float64(len([]rune(b.Name))), 0.85*float64(len([]rune(b.Type))), 6)
		d.Boxes, named[block.Name] = append(d.Boxes, b), b
	}
	// All wires between two blocks are drawn as one.
	var links [][2]*box
	titles := map[[2]*box][]string{}
	for _, w := range graph.Wires {
		link := [2]*box{named[w.From], named[w.To]}
		if link[0] == nil || link[1] == nil {
			continue
		}
		if titles[link] == nil {
			links = append(links, link)
		}
		titles[link] = append(titles[link], fmt.Sprintf("%s.%s → %s.%s: %s", w.From, w.FromPort, w.To, w.ToPort, w.Type))
	}
	rank(d.Boxes, links)

	all := slices.Clone(d.Boxes)
	routes := make([][]*box, len(links))
	for i, link := range links {
		route := []*box{link[0]}
		for r := link[0].rank + 1; r < link[1].rank; r++ {
			route = append(route, &box{rank: r})
		}
		all, routes[i] = append(all, route[1:]...), append(route, link[1])
		for j, b := range routes[i][1:] {
			b.from, route[j].to = append(b.from, route[j]), append(route[j].to, b)
		}
	}
	d.arrange(all)
	for i, route := range routes {
		d.Wires = append(d.Wires, wirePath{path(route), strings.Join(titles[links[i]], "\n")})
	}
	return d
}

func shorten(name string) string {
	if runes := []rune(name); len(runes) > 32 {
		return string(runes[:31]) + "…"
	}
	return name
}

// rank puts each block below all that feed it, and each source just above its first reader.
func rank(boxes []*box, links [][2]*box) {
	for range boxes { // as many rounds as the longest chain can need
		for _, link := range links {
			link[1].rank = max(link[1].rank, min(link[0].rank+1, len(boxes)))
		}
	}
	for _, b := range boxes {
		var readers []int
		for _, link := range links {
			if link[0] == b {
				readers = append(readers, link[1].rank)
			}
		}
		if b.rank == 0 && readers != nil {
			b.rank = slices.Min(readers) - 1
		}
	}
}

// arrange draws each box toward its neighbours, in sweeps down and up, which untangles the wires.
func (d *diagram) arrange(all []*box) {
	var ranks [][]*box
	for _, b := range all {
		for len(ranks) <= b.rank {
			ranks = append(ranks, nil)
		}
		ranks[b.rank] = append(ranks[b.rank], b)
	}
	for sweep := range 25 {
		for _, boxes := range ranks {
			for _, b := range boxes {
				neighbours := slices.Concat(b.from, b.to)
				if sweep < 9 {
					neighbours = [][]*box{b.from, b.to}[sweep%2]
				}
				if len(neighbours) > 0 {
					b.X = 0
					for _, n := range neighbours {
						b.X += n.X / float64(len(neighbours))
					}
				}
			}
			spread(boxes)
		}
		slices.Reverse(ranks)
	}
	if len(all) == 0 {
		return
	}
	left := slices.MinFunc(all, func(a, b *box) int { return cmp.Compare(a.Left(), b.Left()) }).Left()
	for _, b := range all {
		b.X, b.Y = b.X-left+diagramMargin, diagramMargin+rankHeight*float64(b.rank)
		d.Width, d.Height = max(d.Width, b.X+b.Width/2+diagramMargin), max(d.Height, b.Y+boxHeight+diagramMargin)
	}
}

// spread parts the boxes of a rank until none overlap, and keeps their mean place.
func spread(boxes []*box) {
	slices.SortStableFunc(boxes, func(a, b *box) int { return cmp.Compare(a.X, b.X) })
	pushed := 0.0
	for i := 1; i < len(boxes); i++ {
		push := max(0, boxes[i-1].X+boxes[i-1].Width/2+boxGap-boxes[i].Left())
		boxes[i].X += push
		pushed += push
	}
	for _, b := range boxes {
		b.X -= pushed / float64(len(boxes))
	}
}

// path curves between ranks and runs straight through them.
func path(route []*box) string {
	var text strings.Builder
	for i, b := range route[1:] {
		above := route[i]
		x0, y0, x1, y1 := above.port(above.to, b), above.Y+boxHeight, b.port(b.from, above), b.Y
		verb := "L"
		if i == 0 {
			verb = "M"
		}
		if b.Width > 0 {
			y1 -= 6 // the arrowhead's length
		}
		fmt.Fprintf(&text, "%s%.1f,%.1f C%.1[2]f,%.1[4]f %.1[5]f,%.1[4]f %.1[5]f,%.1[6]f ", verb, x0, y0, (y0+y1)/2, x1, y1)
	}
	return text.String() + "v0.5" // sets the arrowhead upright
}

// port spaces a box's wires along its edge, in the order of their other ends.
func (b *box) port(ends []*box, end *box) float64 {
	before := 0
	for _, other := range ends {
		if other.X < end.X {
			before++
		}
	}
	return b.Left() + b.Width*float64(before+1)/float64(len(ends)+1)
}
