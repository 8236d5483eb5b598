package codebook

import (
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("codebook.symbols", "Makes the surface the modulator: its elements take the phases of PSK symbols.",
		symbols{Modulation: signal.PSK(2), Code: "none"})
}

// maxAlamoutiOrder bounds the table of words, which grows as the square of the order.
const maxAlamoutiOrder = 256

// symbols has a codeword for each word, and needs no knowledge of the channel (Khaleel and Basar, section II).
type symbols struct {
	Channel    graph.In[signal.Channel] `help:"gives only the number of elements"`
	Out        graph.Out[signal.Codebook]
	Modulation signal.Modulation `param:"modulation" help:"bpsk, qpsk or pskM"`
	Code       string            `param:"code" choices:"none,alamouti" help:"none: all elements send one symbol; alamouti: the two halves send two symbols over two slots"`
}

func (b *symbols) Setup(s *graph.Setup) error {
	order, elements := b.Modulation.Order(), b.Channel.Get().Elements
	switch {
	case b.Modulation.Side() > 0 || order == 1:
		return graph.BadParam("modulation", "a surface only shifts phases, so it takes bpsk, qpsk or pskM, not %v", b.Modulation)
	case elements == 0:
		return needElements(s, b.Channel.Get())
	case b.Code == "alamouti" && elements%2 != 0:
		return graph.BadParam("elements", "%d elements cannot be cut into two halves", elements)
	case b.Code == "alamouti" && order > maxAlamoutiOrder:
		return graph.BadParam("modulation", "the Alamouti code takes up to psk%d", maxAlamoutiOrder)
	}
	// Layer k is the phase 2 pi k / order.
	patterns := &signal.Patterns{Elements: elements, Count: order, Groups: 1, Flat: vec.NewComplex(s, order)}
	points := b.Modulation.Points()
	for k := range order {
		patterns.Flat.Row(k).Fill(points[signal.Gray(k)])
	}
	book := &signal.Codebook{Size: order, Slots: 1, Patterns: patterns, Labels: signal.GrayLabels(order), Keying: b.Modulation}
	if b.Code == "alamouti" {
		spreadOverHalves(book)
	}
	b.Out.Set(book)
	return nil
}

// spreadOverHalves has the halves send (s0, s1) and then (-conj s1, conj s0).
func spreadOverHalves(book *signal.Codebook) {
	order := book.Size
	book.Size, book.Slots, book.Labels = order*order, 2, nil
	for word := range book.Size {
		book.Labels = append(book.Labels, uint32(signal.Gray(word/order)*order+signal.Gray(word%order)))
	}
	book.Patterns.Count, book.Patterns.Groups = 2*book.Size, 2
	book.Patterns.Pick = func(pattern, half int) int {
		slot, k0, k1 := pattern/(order*order), pattern/order%order, pattern%order
		return [2][2]int{{k0, k1}, {order/2 - k1, -k0}}[slot][half] & (order - 1)
	}
}

func (*symbols) Work(*graph.Frame) error { return nil }
