// Package precoder has the blocks that decide what each antenna sends.
// A flow with none of them sends each stream from an antenna of its own.
package precoder

import (
	"errors"

	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("precoder.alamouti", "Sends two symbols from two antennas over two slots.", alamouti{})
	graph.Register("precoder.codebook", "Sends the symbol on the chosen codeword's transmit vector.", weighted{})
}

type alamouti struct {
	Word graph.In[signal.Word]
	Out  graph.Out[signal.Samples]
}

func (b *alamouti) Setup(s *graph.Setup) error {
	word := b.Word.Get()
	if word.Streams != 2 {
		return graph.BadParam("streams", "the Alamouti code takes 2 symbols a word, not %d", word.Streams)
	}
	b.Out.Set(signal.NewSamples(s, word.Format, 2, 2))
	return nil
}

func (b *alamouti) Work(*graph.Frame) error {
	word, out := b.Word.Get(), b.Out.Get()
	s0, s1 := word.Symbols.Slice(0, word.Uses), word.Symbols.Slice(word.Uses, word.Uses)
	out.Of(0, 0).CopyFrom(s0)
	out.Of(1, 0).CopyFrom(s1)
	vec.Conj(out.Of(0, 1), s1)
	vec.Scale(out.Of(0, 1), out.Of(0, 1), -1)
	vec.Conj(out.Of(1, 1), s0)
	return nil
}

type weighted struct {
	Word     graph.In[signal.Word]
	Codebook graph.In[signal.Codebook]
	Out      graph.Out[signal.Samples]

	chooser *signal.Chooser
}

func (b *weighted) Setup(s *graph.Setup) (err error) {
	word, book := b.Word.Get(), b.Codebook.Get()
	if book.Weights.Empty() {
		return errors.New("the codebook has no transmit vectors: connect the mapper straight to the channel")
	}
	if word.Streams != 1 {
		return graph.BadParam("streams", "a transmit vector carries one symbol, not %d", word.Streams)
	}
	b.Out.Set(signal.NewSamples(s, word.Format, book.Weights.Rows()/book.Size, 1))
	b.chooser, err = signal.NewChooser(s, book, word)
	return err
}

func (b *weighted) Work(*graph.Frame) error {
	book, out, codewords := b.Codebook.Get(), b.Out.Get(), b.chooser.Choose()
	for tx := range out.Branches {
		sent := out.Of(tx, 0)
		vec.Take(sent, book.Weights.Slice(tx*book.Size, book.Size), codewords)
		vec.Mul(sent, sent, b.Word.Get().Symbols)
	}
	return nil
}
