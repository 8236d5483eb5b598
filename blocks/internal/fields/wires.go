package fields

import (
	"reflect"
	"slices"
	"strings"

	"github.com/risflow/risflow/blocks/internal/layout"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
)

// Of lists the arrays of any wire, the one that matters most first.
func Of(wire any) []Field {
	var all []Field
	switch w := wire.(type) {
	case *signal.Bits:
		all = []Field{bits(w)}
	case *signal.Samples:
		all = []Field{complexRows("samples", lastFirst(w.Values.Row, w.Values.Rows(), w.Uses), w.Uses, w.Branches, w.Slots)}
	case *signal.Word:
		all = []Field{
			complexRows("symbols", lastFirst(w.Symbols.Row, w.Symbols.Rows(), w.Uses), w.Uses, w.Streams),
			intRows("labels", lastFirst(w.Labels.Row, w.Labels.Rows(), w.Uses), w.Uses, w.Streams),
			intRows("index", w.Index.Row, w.Uses),
		}
	case *signal.Gains:
		all = []Field{gains(w)}
	case *signal.Channel:
		all = slices.Concat(
			ifAny("cascade", w.Cascade, w.Rx, w.Tx, w.Elements), ifAny("direct", w.Direct, w.Rx, w.Tx),
			ifAny("incident", w.Incident, w.Tx, w.Elements), ifAny("reflected", w.Reflected, w.Rx, w.Elements))
	case *signal.Codebook:
		all = slices.Concat([]Field{patterns(w)},
			ifAny("combiners", w.Combiners, w.Size, w.Combiners.Rows()/w.Size))
		if rows := w.Weights.Rows(); rows > 0 {
			all = append(all, complexRows("weights", lastFirst(w.Weights.Row, rows, w.Size), w.Size, rows/w.Size))
		}
	case *signal.Surface:
		all = []Field{surface(w)}
	case *signal.Bursts:
		all = []Field{
			byLane("symbols", w.Layout.Symbols, func(lane, i int) complex64 {
				if burst := &w.Lanes[lane]; burst.Found {
					return complex64(burst.Symbols[i])
				}
				return 0
			}),
		}
	case *layout.Captures:
		all = []Field{
			byLane("samples", w.Layout.Symbols*w.SamplesPerSymbol+2*w.Margin, func(lane, i int) complex64 {
				if capture := &w.Lanes[lane]; capture.Found {
					return complex(capture.Re[i], capture.Im[i])
				}
				return 0
			}),
		}
	case *signal.Waveform:
		// A stream has no trials: its samples stand in for the lanes.
		all = []Field{byLane("samples", 1, func(sample, _ int) complex64 { return w.At(sample) })}
		all[0].Shape = nil
	default:
		all = planes(wire)
	}
	return all
}

func ifAny(name string, plane vec.Complex, shape ...int) []Field {
	if plane.Empty() {
		return nil
	}
	return []Field{Complex(name, plane, shape...)}
}

func byLane(name string, count int, at func(lane, i int) complex64) Field {
	return Field{Name: name, Dtype: Complex64, Shape: []int{count}, store: func(i int, c column) {
		for lane := c.from; lane < c.to; lane++ {
			putComplex(c.at(lane), at(lane, i))
		}
	}}
}

// lastFirst reorders rows so that their last index, which has this size, becomes the first.
func lastFirst[Row any](row func(int) Row, rows, size int) func(int) Row {
	rest := rows / size
	return func(i int) Row { return row(i%rest*size + i/rest) }
}

// gains has the stream last, so that a matrix product with the symbols gives the samples.
func gains(g *signal.Gains) Field {
	return complexRows("gains", func(i int) vec.Complex {
		stream, i := i%g.Streams, i/g.Streams
		slot, i := i%g.Slots, i/g.Slots
		return g.Of(i%g.Branches, stream, slot).Row(i / g.Branches)
	}, g.Candidates, g.Branches, g.Slots, g.Streams)
}

func patterns(book *signal.Codebook) Field {
	p := book.Patterns
	return complexRows("patterns", func(i int) vec.Complex {
		element, i := i%p.Elements, i/p.Elements
		return p.Element(i%book.Slots*book.Size+i/book.Slots, element)
	}, book.Size, book.Slots, p.Elements)
}

// surface gives the pattern in force, which may differ from lane to lane.
func surface(s *signal.Surface) Field {
	p := s.Patterns
	store := func(i int, c column) {
		element, i := i%p.Elements, i/p.Elements
		moment := i%s.Slots*s.Uses + i/s.Slots
		for lane := c.from; lane < c.to; lane++ {
			pattern := moment % p.Count
			if !s.Choice.Empty() {
				pattern = int(s.Choice.At(moment, lane))
			}
			var coefficient complex64
			if row := p.Element(pattern, element); !row.Empty() {
				coefficient = row.At(0, lane)
			}
			putComplex(c.at(lane), coefficient)
		}
	}
	return Field{Name: "surface", Dtype: Complex64, Shape: []int{s.Uses, s.Slots, p.Elements}, store: store}
}

// planes serves a wire type of the user's own: each exported plane becomes an array of its rows.
func planes(wire any) (all []Field) {
	value := reflect.ValueOf(wire).Elem()
	if value.Kind() != reflect.Struct {
		return nil
	}
	for field, member := range value.Fields() {
		if !field.IsExported() {
			continue
		}
		name := strings.ToLower(field.Name)
		switch plane := member.Interface().(type) {
		case vec.Complex:
			all = append(all, Complex(name, plane, plane.Rows()))
		case vec.Int:
			all = append(all, intRows(name, plane.Row, plane.Rows()))
		case vec.Real:
			sameBits := intRows(name, vec.Int(plane).Row, plane.Rows())
			sameBits.Dtype = Float32
			all = append(all, sameBits)
		}
	}
	return slices.DeleteFunc(all, func(f Field) bool { return f.Bytes() == 0 })
}
