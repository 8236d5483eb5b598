package detector

import (
	"github.com/risflow/risflow/blocks/internal/words"
	"github.com/risflow/risflow/blocks/signal"
	"github.com/risflow/risflow/blocks/vec"
	"github.com/risflow/risflow/graph"
)

func init() {
	graph.Register("detector.nearest", "Tries every word and takes the nearest point, trusting the channel estimate.", search{})
	graph.Register("detector.scaled", "As nearest, with the points shrunk to their mean under an imperfect estimate.", search{unbias: true})
	graph.Register("detector.ml", "Takes the most likely word, allowing for the error of the channel estimate.", search{unbias: true, weigh: true})
}

const (
	maxSearchBits = 20
	// tileWords is about as many points as stay in cache while every use is compared with them.
	tileWords = 256
)

// search minimises, over all words, the sum over branches and slots of |y - s|^2. With unbias, s is
// scaled by the correlation of the estimate; with weigh, each term is |y - s|^2 / V + ln V for the
// variance V round s. With a perfect estimate the three are the same.
type search struct {
	Signal graph.In[signal.Samples]
	Gains  graph.In[signal.Gains]
	Out    graph.Out[signal.Bits]

	unbias, weigh bool

	words  *words.List
	labels vec.IntList // each word's bits, at the top of a limb
	spread vec.Real

	// One tile of words.
	tile           int
	points         vec.Complex // [branch][slot][word]
	variances      vec.Real    // [branch][slot][word]
	penalty        vec.Real    // [word] the sum of ln V
	score, term    vec.Real    // [word]
	best, tileBest vec.Int     // [use]
	least, tileLow vec.Real    // [use]
	better         vec.Int     // [use]
}

func (b *search) Setup(s *graph.Setup) (err error) {
	in, gains := b.Signal.Get(), b.Gains.Get()
	if b.words, err = words.New(s, in, gains, maxSearchBits); err != nil {
		return err
	}
	b.labels = topLabels(s, b.words, in.Bits())
	b.tile = min(b.words.Count, max(tileWords, b.words.Vectors))
	b.points = vec.NewComplex(s, in.Branches*in.Slots*b.tile)
	if b.weigh && gains.Spread != nil {
		b.spread, b.variances, b.penalty = gains.Spread(s), vec.NewReal(s, b.points.Rows()), vec.NewReal(s, b.tile)
	}
	if b.points.Rows() > b.tile || !b.spread.Empty() {
		b.score, b.term = vec.NewReal(s, b.tile), vec.NewReal(s, b.tile)
	}
	b.best, b.least = vec.NewInt(s, in.Uses), vec.NewReal(s, in.Uses)
	if b.tile < b.words.Count {
		b.tileBest, b.tileLow, b.better = vec.NewInt(s, in.Uses), vec.NewReal(s, in.Uses), vec.NewInt(s, in.Uses)
	}
	b.Out.Set(signal.NewBits(s, in))
	return nil
}

// topLabels lists each word's bits at the top of a limb. A graph that is only checked needs no list.
func topLabels(s *graph.Setup, list *words.List, bits int) vec.IntList {
	if s.Lanes() == 0 {
		return vec.IntList{}
	}
	labels := make([]uint32, list.Count)
	for word := range labels {
		labels[word] = list.Label(word) << (signal.LimbBits - bits)
	}
	return vec.NewIntList(labels)
}

func (b *search) Work(*graph.Frame) error {
	b.searchTile(0, b.best, b.least)
	for first := b.tile; first < b.words.Count; first += b.tile {
		b.searchTile(first, b.tileBest, b.tileLow)
		vec.AffineInt(b.tileBest, b.tileBest, 1, uint32(first))
		vec.Less(b.better, b.tileLow, b.least)
		vec.ChooseInt(b.best, b.better, b.tileBest, b.best)
		vec.ChooseReal(b.least, b.better, b.tileLow, b.least)
	}
	vec.LookupInt(b.Out.Get().Limbs[0], b.labels, b.best)
	return nil
}

func (b *search) searchTile(first int, best vec.Int, least vec.Real) {
	in := b.Signal.Get()
	b.expect(first / b.words.Vectors)
	if b.score.Empty() {
		vec.Nearest(best, least, in.Values, b.points)
		return
	}
	for use := range in.Uses {
		for k := range in.Branches * in.Slots {
			term := b.term
			if k == 0 {
				term = b.score
			}
			vec.Distance2(term, b.points.Slice(k*b.tile, b.tile), in.Values.Row(k*in.Uses+use))
			if !b.spread.Empty() {
				vec.Quotient(term, term, b.variances.Slice(k*b.tile, b.tile))
			}
			if k > 0 {
				vec.AddReal(b.score, b.score, term)
			}
		}
		if !b.spread.Empty() {
			vec.AddReal(b.score, b.score, b.penalty)
		}
		vec.ArgMin(best.Row(use), least.Row(use), b.score)
	}
}

// expect works out the points of one tile, and their variances if they are weighed.
func (b *search) expect(candidate int) {
	in := b.Signal.Get()
	for k := range in.Branches * in.Slots {
		b.words.Points(b.points.Slice(k*b.tile, b.tile), k/in.Slots, k%in.Slots, candidate)
	}
	if bias := b.Gains.Get().Bias; b.unbias && bias != 0 {
		vec.Scale(b.points, b.points, complex(1-bias, 0))
	}
	if b.spread.Empty() {
		return
	}
	b.penalty.Fill(0)
	for k := range in.Branches * in.Slots {
		const leastNoise = 1e-24 // where a graph has no noise block
		variances := b.variances.Slice(k*b.tile, b.tile)
		b.words.Variances(variances, b.spread, max(in.Noise, leastNoise), k/in.Slots, k%in.Slots, candidate)
		vec.Log(b.term, variances)
		vec.AddReal(b.penalty, b.penalty, b.term)
	}
}
