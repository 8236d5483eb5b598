package vec

import (
	"math"
	"sync"
	"unsafe"
)

// mix is the output function of SplitMix64 (Steele, Lea and Flood, 2014) with a key between its two rounds, so that
// different keys give different sequences, and not stretches of one.
func mix(z, key uint64) uint64 {
	z = (z^z>>30)*0xbf58476d1ce4e5b9 ^ key
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// sequence gives the generator of one draw: trial 4*quad+lane gets mix(state+lane*golden, key).
func (keys *roundKeys) sequence(quad, draw uint64) (state, key uint64) {
	state = mix(keys.round[0][0]+draw*golden, keys.round[0][1])
	return state + 4*quad*golden, mix(keys.round[0][1]+draw*root3, keys.round[0][0])
}

func rowAt[T any](data unsafe.Pointer, offset, width int) []T {
	return unsafe.Slice((*T)(unsafe.Add(data, offset)), width/4)
}

func drawBitsPortable(rows, width int, dst unsafe.Pointer, stride int, keys *roundKeys, quad, draw uint64) {
	for row := range rows {
		state, key := keys.sequence(quad, draw+uint64(row))
		values := rowAt[uint32](dst, row*stride, width)
		for lane := range values {
			values[lane] = uint32(mix(state, key) >> 32)
			state += golden
		}
	}
}

func drawUniformPortable(rows, width int, dst unsafe.Pointer, stride int, keys *roundKeys, quad, draw uint64) {
	for row := range rows {
		state, key := keys.sequence(quad, draw+uint64(row))
		values := rowAt[float32](dst, row*stride, width)
		for lane := range values {
			values[lane] = float32(int32(mix(state, key)>>40)) * 0x1p-24
			state += golden
		}
	}
}

func drawNormalPortable(rows, width int, dst unsafe.Pointer, stride int, keys *roundKeys, quad, draw uint64, rms float32) {
	z := normalLayers()
	for row := range rows {
		state, key := keys.sequence(quad, draw+uint64(row))
		z.fill(rowAt[float32](dst, row*stride, width), rowAt[float32](dst, row*stride+width, width), state, key, rms)
	}
}

func addNormalPortable(rows, width int, dst unsafe.Pointer, stride int, a unsafe.Pointer, aStride int,
	keys *roundKeys, quad, draw uint64, rms float32,
) {
	z := normalLayers()
	var noise [2][laneMultiple]float32
	for row := range rows {
		state, key := keys.sequence(quad, draw+uint64(row))
		for lane := 0; lane < width/4; lane += laneMultiple {
			z.fill(noise[0][:], noise[1][:], state+uint64(lane)*golden, key, rms)
			for part := range noise {
				at := part*width + 4*lane
				to := (*[laneMultiple]float32)(unsafe.Add(dst, row*stride+at))
				from := (*[laneMultiple]float32)(unsafe.Add(a, row*aStride+at))
				for i, n := range &noise[part] {
					to[i] = from[i] + n
				}
			}
		}
	}
}

// A ziggurat covers the normal density with layers of equal area (Marsaglia and Tsang, 2000). Of a word's 32 bits,
// the low 9 pick the layer and the others a signed place in it.
type ziggurat struct {
	fast [layers]struct {
		scale float32 // from a place to a normal
		inner uint32  // places nearer to 0 than this lie wholly under the density
	}
	edge, height [layers + 1]float64 // layer i is edge[i] wide, and lies between height[i] and height[i+1]
}

const layers = 512

var normalLayers = sync.OnceValue(func() *ziggurat {
	z := new(ziggurat)
	low, high := 3.0, 5.0
	for range 52 {
		if middle := (low + high) / 2; z.stack(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	z.stack(high)
	for i := range z.fast {
		z.fast[i].scale = float32(z.edge[i] * 0x1p-31)
		z.fast[i].inner = uint32(z.edge[i+1] / z.edge[i] * 0x1p31)
	}
	return z
})

// stack builds the layers on a base whose tail begins at start, and says whether they all fit under the peak.
func (z *ziggurat) stack(start float64) bool {
	z.edge[1], z.height[1] = start, math.Exp(-start*start/2)
	area := start*z.height[1] + math.Sqrt(math.Pi/2)*math.Erfc(start/math.Sqrt2)
	z.edge[0] = area / z.height[1]
	for i := 1; i < layers; i++ {
		if z.height[i+1] = z.height[i] + area/z.edge[i]; z.height[i+1] > 1 {
			return false
		}
		z.edge[i+1] = math.Sqrt(-2 * math.Log(z.height[i+1]))
	}
	return true
}

// try gives the point that a word picks, and whether it is surely under the density.
func (z *ziggurat) try(word uint32) (float32, bool) {
	layer := &z.fast[word%layers]
	place := word&^(layers-1) | layers/2 // the middle of its step: symmetric, and never 0
	return float32(int32(place)) * layer.scale, place+layer.inner < 2*layer.inner
}

// fill draws CN(0, rms^2) for consecutive trials.
func (z *ziggurat) fill(re, im []float32, state, key uint64, rms float32) {
	deviation := rms * (math.Sqrt2 / 2)
	im = im[:len(re)]
	for lane := 0; lane < len(re); lane++ {
		// The common case has a loop of its own, with no call to make the compiler spill its registers.
		for ; lane < len(re); lane++ {
			bits := mix(state+uint64(lane)*golden, key)
			x, xInside := z.try(uint32(bits))
			y, yInside := z.try(uint32(bits >> 32))
			if !xInside || !yInside {
				break
			}
			re[lane], im[lane] = x*deviation, y*deviation
		}
		if lane < len(re) {
			bits := mix(state+uint64(lane)*golden, key)
			re[lane] = z.settle(uint32(bits), bits, key+1) * deviation
			im[lane] = z.settle(uint32(bits>>32), bits, key+root3) * deviation
		}
	}
}

// settle gives the normal of any word, drawing what more it needs from a sequence of its own.
func (z *ziggurat) settle(word uint32, state, key uint64) float32 {
	next := func() uint64 {
		state += golden
		return mix(state, key)
	}
	uniform := func() float64 { return float64(int64(next()>>11)+1) * 0x1p-53 }
	for ; ; word = uint32(next()) {
		point, inside := z.try(word)
		x, layer := float64(point), word%layers
		switch {
		case inside:
			return point
		case layer == 0:
			for {
				if beyond := -math.Log(uniform()) / z.edge[1]; -2*math.Log(uniform()) > beyond*beyond {
					return float32(math.Copysign(z.edge[1]+beyond, x))
				}
			}
		case z.height[layer]+uniform()*(z.height[layer+1]-z.height[layer]) < math.Exp(-x*x/2):
			return point
		}
	}
}
