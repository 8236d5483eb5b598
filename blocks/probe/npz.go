package probe

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/risflow/risflow/blocks/internal/arrayfile"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/graph"
	"github.com/risflow/risflow/graph/result"
)

func init() {
	graph.Register("probe.npz", "Saves the first trials of any wire as NumPy arrays.", npz{recorder: defaults})
}

type npz struct {
	recorder
	File string `param:"file" role:"output" help:"the .npz file to write or replace; in a sweep, each point adds its values to the name"`

	err error
}

func (b *npz) Setup(s *graph.Setup) error {
	if !strings.EqualFold(filepath.Ext(b.File), ".npz") {
		return graph.BadParam("file", "needs a name that ends in .npz, not %q", b.File)
	}
	if info, err := os.Stat(b.File); err == nil && info.IsDir() {
		return graph.BadParam("file", "%s is a folder", b.File)
	}
	b.expand(s)
	return b.setup(s, math.MaxInt)
}

// Pictures saves the file, and leaves any failure for Close to report.
func (b *npz) Pictures() []graph.Picture {
	if len(b.numbers) > 0 {
		b.err = b.save()
	}
	return nil
}

func (b *npz) Close() error { return b.err }

func (b *npz) save() error {
	var all []arrayfile.Named
	for i, field := range b.fields {
		all = append(all, arrayfile.Named{Name: field.Name, Dtype: field.Dtype, Shape: append([]int{len(b.numbers)}, field.Shape...), Data: b.data[i]})
	}
	numbering := "trial"
	if _, ok := b.In.Get().(*signal.Waveform); ok {
		numbering = "position"
	}
	all = append(all, named(numbering, "<i8", b.numbers, len(b.numbers)))
	var file bytes.Buffer
	if err := arrayfile.WriteNPZ(&file, append(all, constants(b.In.Get())...)); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(b.File), 0o777); err != nil {
		return err
	}
	return result.WriteFile(b.File, file.Bytes())
}

// constants lists what a wire holds that is the same in every trial.
func constants(wire any) []arrayfile.Named {
	switch w := wire.(type) {
	case *signal.Samples:
		return []arrayfile.Named{named("gain_db", "<f8", w.GainDB), named("noise", "<f4", w.Noise)}
	case *signal.Waveform:
		return []arrayfile.Named{named("gain_db", "<f8", w.GainDB)}
	case *signal.Channel:
		return []arrayfile.Named{named("gain_db", "<f8", w.GainDB)}
	case *signal.Codebook:
		return []arrayfile.Named{named("labels", "<u4", w.Labels, len(w.Labels))}
	case *signal.Gains:
		return []arrayfile.Named{named("labels", "<u4", w.Labels, len(w.Labels))}
	}
	return nil
}

func named(name, dtype string, values any, shape ...int) arrayfile.Named {
	data, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		panic(fmt.Sprintf("%s is not made of numbers: %v", name, err))
	}
	return arrayfile.Named{Name: name, Dtype: dtype, Shape: shape, Data: data}
}
