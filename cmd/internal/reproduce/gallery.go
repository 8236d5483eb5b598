package main

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/risflow/risflow/flows"
	"github.com/risflow/risflow/graph/flow"
)

const galleryHead = `<!-- Written by make reproduce. Edit cmd/internal/reproduce, not this page. -->
# Gallery

Each figure of the four papers is one command, which saves its plots, table and report under ` + "`results/`" + `.
These are risflow's own curves, drawn from the papers' text. [The claims table](claims.md) says how far they bear the papers out.
`

var exhibits = []struct{ figure, image string }{
	{"rgnim-4", "plot.svg"}, {"mimo-5", "plot.svg"}, {"kmeans-2b", "plot.svg"}, {"kmeans-3", "picture-constellation.svg"}, {"cim-3", "plot.svg"},
}

func (o options) writeGallery() error {
	var page strings.Builder
	page.WriteString(galleryHead)
	for _, e := range exhibits {
		image, err := os.ReadFile(filepath.Join(o.out, e.figure, e.image))
		if err != nil {
			return err
		}
		link := path.Join("gallery", e.figure+".svg")
		if err := o.writePage(link, string(image)); err != nil {
			return err
		}
		fmt.Fprintf(&page, "\n`risflow run figures/%s`\n\n![%[1]s](%s)\n", e.figure, link)
	}
	all := [][]string{{"`risflow run`", "Shows"}}
	for _, name := range append(shipped("figures/"), shipped("examples/")...) {
		file, err := flow.Open(name, flow.Options{Shipped: flows.Files})
		if err != nil {
			return err
		}
		all = append(all, []string{fmt.Sprintf("[`%s`](../flows/%[1]s.yaml)", name), file.Title})
	}
	fmt.Fprintf(&page, "\n## All figures and examples\n\n%s", markdownTable(all))
	return o.writePage("gallery.md", page.String())
}
