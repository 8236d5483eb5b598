// Package mapper has the blocks that turn bits into words.
package mapper

import (
	"math"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("mapper.index", "Maps bits to symbols and, for index modulation, an index.",
		index{Modulation: signal.PSK(2), Streams: 1, Indices: 1})
}

type index struct {
	Bits     graph.In[signal.Bits]
	Codebook graph.In[signal.Codebook] `port:"optional" help:"its size sets the number of indices"`
	Word     graph.Out[signal.Word]
	Symbols  graph.Out[signal.Samples] `help:"each stream on an antenna of its own, sharing unit power"`

	Modulation signal.Modulation `param:"modulation" help:"bpsk, qpsk, pskM, square qamM, or none for a plain carrier"`
	Streams    int               `param:"streams" min:"1" max:"64" help:"symbols in a word"`
	Indices    int               `param:"indices" min:"1" max:"65536" pow2:"true" help:"values of the index, where no codebook is connected"`

	points vec.List
}

func (m *index) Setup(s *graph.Setup) error {
	format := signal.Format{Modulation: m.Modulation, Streams: m.Streams, Indices: m.Indices, Uses: m.Bits.Get().Uses}
	if book := m.Codebook.Get(); book != nil && !book.Keyed() {
		if m.Indices > 1 && m.Indices != book.Size {
			return graph.BadParam("indices", "is %d, but the codebook has %d codewords", m.Indices, book.Size)
		}
		format.Indices = book.Size
	}
	switch {
	case !signal.PowerOfTwo(format.Indices):
		return graph.BadParam("indices", "bits cannot choose among %d codewords: it takes a power of two", format.Indices)
	case format.Bits() == 0:
		return graph.BadParam("modulation", "with no symbols and no index, a word carries no bits")
	}
	m.Bits.Get().Need(s, format.Bits())

	points := m.Modulation.Points()
	for i := range points {
		points[i] *= complex(float32(1/math.Sqrt(float64(m.Streams))), 0)
	}
	m.points = vec.NewList(points)

	symbols := signal.NewSamples(s, format, m.Streams, 1)
	m.Symbols.Set(symbols)
	m.Word.Set(&signal.Word{
		Format: format, Symbols: symbols.Values,
		Labels: vec.NewInt(s, m.Streams*format.Uses), Index: vec.NewInt(s, format.Uses),
	})
	return nil
}

func (m *index) Work(*graph.Frame) error {
	word := m.Word.Get()
	m.Bits.Get().Unpack(word.Format, word.Labels, word.Index)
	vec.Lookup(word.Symbols, m.points, word.Labels)
	return nil
}
