package layout

import (
	"hash/crc32"
	"math"
	"math/rand/v2"
	"testing"
)

func TestHeaderHoldsTheStandardCRC(t *testing.T) {
	want := 0x01020304<<32 | uint64(crc32.ChecksumIEEE([]byte{1, 2, 3, 4, 0, 0, 8, 0, 0, 0, 0, 16}))
	if got := New(2048, 16).header(0x01020304); got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}

func TestNumberIsRightOrRefused(t *testing.T) {
	format, other := New(100, 16), New(101, 16)
	symbols, random := make([]complex128, format.Symbols), rand.New(rand.NewPCG(1, 1))
	// BPSK has a BER of 1e-3 at 6.8 dB.
	for snrDB, readable := range map[float64]bool{6.8: true, -8: false} {
		deviation := math.Pow(10, -snrDB/20) / math.Sqrt2
		for range 3000 {
			sent := random.Uint32()
			format.Known(symbols, sent)
			for i := range Head {
				symbols[i] = (symbols[i] + complex(deviation*random.NormFloat64(), deviation*random.NormFloat64())) * (3 - 4i)
			}
			if got, valid := format.Number(symbols); valid && got != sent || !valid && readable {
				t.Fatalf("at %v dB, %d reads as %d (valid: %v)", snrDB, sent, got, valid)
			}
			if _, valid := other.Number(symbols); valid {
				t.Fatal("a burst of another length was taken")
			}
		}
	}
}
