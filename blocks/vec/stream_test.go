package vec

import (
	"crypto/aes"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var testStream = NewStream([2]uint64{0x243f6a8885a308d3, 0x13198a2e03707344})

type block = [16]byte

// times multiplies in the field of AES.
func times(a, b byte) (product byte) {
	for ; b != 0; a, b = a<<1^a>>7*0x1b, b>>1 {
		product ^= b & 1 * a
	}
	return product
}

var sbox = func() (box [256]byte) {
	for x := range 256 {
		var inverse byte
		for y := range 256 {
			inverse |= either(times(byte(x), byte(y)) == 1, byte(y), 0)
		}
		box[x] = 0x63
		for turn := range 5 {
			box[x] ^= bits.RotateLeft8(inverse, turn)
		}
	}
	return box
}()

// encrypt is AES with any round keys, from FIPS 197.
func encrypt(state block, keys []block) block {
	for round, key := range keys {
		if before := state; round > 0 {
			for i := range state {
				state[i] = sbox[before[(i+4*(i%4))%16]]
			}
		}
		if before := state; round > 0 && round < len(keys)-1 {
			for i := range state {
				down := func(n int) byte { return before[i&^3+(i+n)%4] }
				state[i] = times(down(0), 2) ^ times(down(1), 3) ^ down(2) ^ down(3)
			}
		}
		for i := range state {
			state[i] ^= key[i]
		}
	}
	return state
}

func TestOracleIsAES(t *testing.T) {
	keys, constant := []block{block([]byte("a key of 16 byte"))}, byte(1)
	for range 10 {
		key := keys[len(keys)-1]
		key[0] ^= constant
		for i := range key {
			key[i] ^= either(i < 4, sbox[key[12+(i+1)%4]], key[(i+12)%16])
		}
		keys, constant = append(keys, key), times(constant, 2)
	}
	cipher, err := aes.NewCipher(keys[0][:])
	if err != nil {
		t.Fatal(err)
	}
	plain, want := block([]byte("sixteen letters!")), block{}
	if cipher.Encrypt(want[:], plain[:]); encrypt(plain, keys) != want {
		t.Errorf("got %x, want %x", encrypt(plain, keys), want)
	}
}

// ars7 is the word of one trial and draw.
func ars7(key [2]uint64, trial int64, draw uint64) uint32 {
	join := func(low, high uint64) block {
		return block(binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, low), high))
	}
	var keys []block
	for round := range uint64(8) {
		keys = append(keys, join(key[0]+round*0x9e3779b97f4a7c15, key[1]+round*0xbb67ae8584caa73b))
	}
	out := encrypt(join(uint64(trial/4), draw), keys)
	return binary.LittleEndian.Uint32(out[trial%4*4:])
}

func TestAssemblyIsARS7AndBoxMuller(t *testing.T) {
	key := testStream.keys.round[0]
	normal := func(trial int64, draw uint64) complex128 {
		first, second := ars7(key, trial, draw), ars7(key, trial, draw|1<<63)
		uniform := float32(first&^(1<<31)) + (float32(second%512)+0.5)/512
		radius := math.Sqrt(3*(0x1p-26-math.Log(float64(uniform)/(1<<31)))) * either(second>>31 == 1, -1.0, 1)
		return cmplx.Rect(radius, math.Pi*((float64(second>>9%(1<<22))+0.5)/(1<<22)-0.5))
	}
	atEachLevel(t, func(t *testing.T) {
		if level == portable {
			t.Skip("the portable level has another generator")
		}
		for _, first := range []int64{0, 1<<34 - 16, 1 << 62} {
			for _, lanes := range []int{16, 32, 112} {
				s := Heap(lanes)
				words, uniforms, normals, noisy := NewInt(s, 7), NewReal(s, 7), NewComplex(s, 7), NewComplex(s, 7)
				testStream.From(2).Bits(words, first)
				testStream.Uniform(uniforms, first)
				testStream.Normal(normals, first, 3)
				testStream.AddNormal(noisy, noisy, first, 3)
				for i := range 7 * lanes {
					row, lane := i/lanes, i%lanes
					trial, draw := first+int64(lane), uint64(row)
					near := func(got complex64, want complex128) bool { return cmplx.Abs(complex128(got)/want-1) < 6e-7 }
					if words.At(row, lane) != ars7(key, trial, 2+draw) ||
						uniforms.At(row, lane) != float32(ars7(key, trial, 1<<56+draw)>>8)/(1<<24) ||
						!near(normals.At(row, lane), normal(trial, 2<<56+draw)) || !near(noisy.At(row, lane), normal(trial, 3<<56+draw)) {
						t.Fatalf("trial %d, draw %d of %d lanes differs; its normal is %v, want %v",
							trial, draw, lanes, normals.At(row, lane), normal(trial, 2<<56+draw))
					}
				}
			}
		}
	})
}

// methods draw into a complex plane, or into its real part.
var methods = map[string]func(s Stream, dst Complex, first int64){
	"Bits": func(s Stream, dst Complex, first int64) {
		s.Bits(Int(dst.Re()), first)
		Float(dst.Re(), Int(dst.Re()))
	},
	"Uniform": func(s Stream, dst Complex, first int64) { s.Uniform(dst.Re(), first) },
	"Normal":  func(s Stream, dst Complex, first int64) { s.Normal(dst, first, 2) },
	"AddNormal": func(s Stream, dst Complex, first int64) {
		dst.Fill(0)
		s.AddNormal(dst, dst, first, 2)
	},
}

func TestDrawsDoNotDependOnTheFrame(t *testing.T) {
	const rows, trials, start = 11, 960, 1<<40 - 480
	atEachLevel(t, func(t *testing.T) {
		for name, draw := range methods {
			want := NewComplex(Heap(trials), rows)
			draw(testStream, want, start)
			for _, lanes := range []int{16, 32, 48, 64, 240} {
				got := NewComplex(Heap(lanes), 2*rows).Every(0, 2, rows)
				for first := 0; first < trials; first += lanes {
					draw(testStream, got.Slice(0, 4), start+int64(first))
					draw(testStream.From(1).From(3), got.Slice(4, rows-4), start+int64(first))
					for lane := range lanes {
						if !slices.Equal(got.Column(nil, lane), want.Column(nil, first+lane)) {
							t.Fatalf("%s: trial %d differs in a frame of %d lanes", name, first+lane, lanes)
						}
					}
				}
			}
		}
	})
}

func TestAddNormalAdds(t *testing.T) {
	testKernels(t, []kernelCase{elementwise("AddNormal less its noise", func(dst, a Complex) {
		testStream.AddNormal(dst, a, 32, 0.25)
		noise := NewComplex(Heap(dst.lanes), dst.rows)
		testStream.AddNormal(noise, noise, 32, 1)
		AddScaled(dst, dst, noise, -0.5)
	}, func(a z) z { return a })})
}

// sample gives the real and imaginary parts of 2^18 draws, trial by trial within each row.
func sample(method string, s Stream, first int64) (re, im []float64) {
	dst := NewComplex(Heap(4096), 64)
	methods[method](s, dst, first)
	for row := range dst.rows {
		for lane := range dst.lanes {
			re, im = append(re, float64(real(dst.At(row, lane)))), append(im, float64(imag(dst.At(row, lane))))
		}
	}
	return re, im
}

// limit is in standard errors. With a few hundred checks, a sound generator fails once in some thousand keys.
const limit = 5

func checkUniform(t *testing.T, name string, values []float64, cdf func(float64) float64) {
	t.Helper()
	const bins = 256
	counts := make([]float64, bins)
	for _, v := range values {
		counts[int(cdf(v)*bins)]++
	}
	chi2 := stat.ChiSquare(counts, slices.Repeat([]float64{float64(len(values)) / bins}, bins))
	if p := (distuv.ChiSquared{K: bins - 1}).CDF(chi2); p < 1e-6 || p > 1-1e-6 {
		t.Errorf("%s: chi-square is %.0f on %d bins", name, chi2, bins)
	}
}

func TestDistributions(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		uniforms, _ := sample("Uniform", testStream, 0)
		checkUniform(t, "Uniform", uniforms, func(u float64) float64 { return u })

		words := NewInt(Heap(1<<18), 1)
		testStream.Bits(words, 0)
		for shift := 0; shift <= 24; shift += 4 {
			for i, w := range words.Values(0) {
				uniforms[i] = float64(byte(w >> shift))
			}
			checkUniform(t, fmt.Sprint("Bits from ", shift), uniforms, func(b float64) float64 { return b / 256 })
		}

		for _, method := range []string{"Normal", "AddNormal"} {
			re, im := sample(method, testStream, 0)
			both, powers, phases := slices.Concat(re, im), make([]float64, len(re)), make([]float64, len(re))
			for i := range re {
				powers[i], phases[i] = (re[i]*re[i]+im[i]*im[i])/2, math.Atan2(im[i], re[i])
			}
			checkUniform(t, method, both, distuv.UnitNormal.CDF)
			checkUniform(t, method+" power", powers, distuv.Exponential{Rate: 1}.CDF)
			checkUniform(t, method+" phase", phases, func(p float64) float64 { return math.Mod(p/(2*math.Pi)+1, 1) })
			moments := []float64{1, 0, 1, 0, 3, 0, 15, 0, 105}
			for order := 1; order <= 4; order++ {
				got, want := stat.MomentAbout(float64(order), both, 0, nil), moments[order]
				if math.Abs(got-want) > limit*math.Sqrt((moments[2*order]-want*want)/float64(len(both))) {
					t.Errorf("%s: moment %d is %v, want %v", method, order, got, want)
				}
			}
		}
	})
}

func TestIndependence(t *testing.T) {
	squares := func(x []float64) (y []float64) {
		mean := stat.Mean(x, nil)
		for _, v := range x {
			y = append(y, (v-mean)*(v-mean))
		}
		return y
	}
	atEachLevel(t, func(t *testing.T) {
		check := func(name string, x, y []float64) {
			n := min(len(x), len(y))
			for _, r := range []float64{stat.Correlation(x[:n], y[:n], nil), stat.Correlation(squares(x[:n]), squares(y[:n]), nil)} {
				if !(math.Abs(r)*math.Sqrt(float64(n)) < limit) {
					t.Errorf("%s: correlation %v", name, r)
				}
			}
		}
		key, earlier := testStream.keys.round[0], map[string][]float64{}
		for method := range methods {
			draw := func(s Stream, first int64) []float64 {
				re, _ := sample(method, s, first)
				return re
			}
			x, im := sample(method, testStream, 0)
			if method == "Normal" {
				check("real and imaginary parts", x, im)
			}
			fork := draw(testStream.Fork(0), 0)
			check(method+" and a fork", x, fork)
			check(method+" of two forks", fork, draw(testStream.Fork(1), 0))
			check(method+" of a fork's fork", fork, draw(testStream.Fork(0).Fork(0), 0))
			check(method+" of keys a low bit apart", x, draw(NewStream([2]uint64{key[0] ^ 1, key[1]}), 0))
			check(method+" of keys a high bit apart", x, draw(NewStream([2]uint64{key[0], key[1] ^ 1<<63}), 0))
			check(method+" of distant trials", x, draw(testStream, 1<<34))
			for _, lag := range []int{1, 4, 16, 4095, 4096, 4097} {
				check(fmt.Sprint(method, " at lag ", lag), x, x[lag:])
			}
			for other, y := range earlier {
				check(method+" and "+other, x, y)
			}
			earlier[method] = x
		}
	})
}

// TestTails counts normals beyond each threshold, on each side, and deep fades of their power.
func TestTails(t *testing.T) {
	total := 2e7
	if os.Getenv("RISFLOW_LONG") == "1" {
		total = 1e10
	}
	sigmas, fades := []float64{3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5}, []float64{1e-3, 1e-4, 1e-5, 1e-6}
	atEachLevel(t, func(t *testing.T) {
		const rows, lanes = 8, 400
		dst := NewComplex(Heap(lanes), rows)
		above, below, faded := make([]float64, len(sigmas)), make([]float64, len(sigmas)), make([]float64, len(fades))
		largest, frames := 0.0, int64(total/(2*rows*lanes))
		for frame := range frames {
			testStream.Normal(dst, frame*lanes, 2)
			for row := range rows {
				im := dst.Im().Values(row)
				for lane, re := range dst.Re().Values(row) {
					p := float64(re*re+im[lane]*im[lane]) / 2
					if p >= 1e-3 && p < 4.5 {
						continue
					}
					for i, fade := range fades {
						faded[i] += either(p < fade, 1.0, 0)
					}
					for _, x := range [2]float64{float64(re), float64(im[lane])} {
						largest = max(largest, math.Abs(x))
						for i := 0; i < len(sigmas) && math.Abs(x) > sigmas[i]; i++ {
							either(x > 0, above, below)[i]++
						}
					}
				}
			}
		}
		check := func(name string, got, want float64) {
			t.Logf("%-16s %10.0f, expected %12.1f", name, got, want)
			if counts := (distuv.Poisson{Lambda: want}); counts.CDF(got) < 1e-5 || counts.CDF(got-1) > 1-1e-5 {
				t.Errorf("%s: %v, expected %v", name, got, want)
			}
		}
		for i, sigma := range sigmas {
			check(fmt.Sprint("above ", sigma), above[i], total*math.Erfc(sigma/math.Sqrt2)/2)
			check(fmt.Sprint("below ", -sigma), below[i], total*math.Erfc(sigma/math.Sqrt2)/2)
		}
		for i, fade := range fades {
			check(fmt.Sprint("power < ", fade), faded[i], -total/2*math.Expm1(-fade))
		}
		if t.Logf("largest %.2f", largest); !(largest < 8.5) {
			t.Errorf("the largest normal is %v", largest)
		}
	})
}
