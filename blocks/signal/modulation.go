package signal

import (
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"regexp"
	"strconv"
	"strings"

	"github.com/risflow/risflow/graph"
)

const (
	maxPSK = 1024
	maxQAM = 4096
)

// Modulation is a Gray-labelled constellation of unit mean energy. As a parameter it is written
// bpsk, qpsk, pskM, qamM or none. The zero value, none, is a plain carrier: one point and no bits.
type Modulation struct {
	bits int
	qam  bool
}

// PSK returns phase-shift keying of an order that is a power of two.
func PSK(order int) Modulation { return Modulation{bits: log2(order)} }

// QAM returns square QAM of an order that is a power of four.
func QAM(order int) Modulation { return Modulation{bits: log2(order), qam: true} }

// Bits returns the bits in a symbol.
func (m Modulation) Bits() int { return m.bits }

// Order returns the number of points.
func (m Modulation) Order() int { return 1 << m.bits }

// Side returns the points along one axis of QAM, and 0 for PSK.
func (m Modulation) Side() int {
	if !m.qam {
		return 0
	}
	return 1 << (m.bits / 2)
}

// Points returns the constellation, indexed by label.
func (m Modulation) Points() []complex64 {
	points := make([]complex64, m.Order())
	for label := range points {
		points[label] = complex64(m.Point(label))
	}
	return points
}

// Point returns the symbol that has a label.
func (m Modulation) Point(label int) complex128 {
	if side := m.Side(); side > 0 {
		i, q := ungray(label/side), ungray(label%side)
		scale := math.Sqrt(1.5 / float64(m.Order()-1))
		return complex(float64(2*i+1-side)*scale, float64(2*q+1-side)*scale)
	}
	return cmplx.Rect(1, 2*math.Pi*float64(ungray(label))/float64(m.Order()))
}

func (m Modulation) String() string {
	switch {
	case m.qam:
		return fmt.Sprint("qam", m.Order())
	case m.bits <= 2:
		return []string{"none", "bpsk", "qpsk"}[m.bits]
	}
	return fmt.Sprint("psk", m.Order())
}

// MarshalText gives the name.
func (m Modulation) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

var modulationName = regexp.MustCompile(`^(?:(psk|qam)(\d{1,9})|(\d{1,9})(psk|qam))$`)

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

// UnmarshalText reads a name as people write it: qam16, 16QAM, 16-QAM.
func (m *Modulation) UnmarshalText(text []byte) error {
	name := separators.Replace(strings.ToLower(string(text)))
	if known, ok := map[string]Modulation{"none": {}, "bpsk": PSK(2), "qpsk": PSK(4)}[name]; ok {
		*m = known
		return nil
	}
	parts := modulationName.FindStringSubmatch(name)
	if parts == nil {
		return graph.UnknownName("modulation", string(text), []string{"bpsk", "qpsk", "psk8", "psk16", "qam4", "qam16", "qam64", "qam256"})
	}
	order, _ := strconv.Atoi(parts[2] + parts[3])
	switch family := parts[1] + parts[4]; {
	case family == "psk" && PowerOfTwo(order) && order >= 2 && order <= maxPSK:
		*m = PSK(order)
	case family == "psk":
		return fmt.Errorf("%s: PSK has 2, 4, 8, ... or %d points", text, maxPSK)
	case PowerOfTwo(order) && log2(order)%2 == 0 && order >= 4 && order <= maxQAM:
		*m = QAM(order)
	default:
		return fmt.Errorf("%s: QAM is square here, with 4, 16, 64, ... or %d points", text, maxQAM)
	}
	return nil
}

// Gray returns the k-th Gray code.
func Gray(k int) int { return k ^ k>>1 }

func ungray(code int) (k int) {
	for ; code > 0; code >>= 1 {
		k ^= code
	}
	return k
}

// PowerOfTwo reports whether n is 1, 2, 4, ..., and so can be chosen by a whole number of bits.
func PowerOfTwo(n int) bool { return n > 0 && n&(n-1) == 0 }

func log2(n int) int { return max(0, bits.Len(uint(n))-1) }
