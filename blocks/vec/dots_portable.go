package vec

import "unsafe"

// dots1x2Portable is written by hand so that its inner loop is a function of its own. Nested in the
// loop over lanes, it has its counters spilled by the compiler, and takes a third longer.
func dots1x2Portable(_, width int, dst unsafe.Pointer, dstStride int, a unsafe.Pointer, aStride int, b unsafe.Pointer, bStride, n, terms, _ int) {
	for at := 0; at < width; at += 4 {
		first, second := laneOf(dst, at, width), laneOf(dst, dstStride+at, width)
		re0, im0 := first.at(0)
		re1, im1 := second.at(0)
		re0, im0, re1, im1 = addDotPair(re0, im0, re1, im1,
			laneOf(a, at, width), laneOf(b, at, width), laneOf(b, n*bStride+at, width), aStride, bStride, terms)
		first.set(re0, im0)
		second.set(re1, im1)
	}
}

// A complexLane points at one lane of the first row of a complex vector.
type complexLane struct{ re, im unsafe.Pointer }

func laneOf(data unsafe.Pointer, at, width int) complexLane {
	return complexLane{unsafe.Add(data, at), unsafe.Add(data, at+width)}
}

func (l complexLane) at(offset int) (re, im float32) {
	return *(*float32)(unsafe.Add(l.re, offset)), *(*float32)(unsafe.Add(l.im, offset))
}

func (l complexLane) set(re, im float32) { *(*float32)(l.re), *(*float32)(l.im) = re, im }

//go:noinline
func addDotPair(re0, im0, re1, im1 float32, a, b0, b1 complexLane, aStride, bStride, terms int) (_, _, _, _ float32) {
	for i, j := 0, 0; terms > 0; i, j, terms = i+aStride, j+bStride, terms-1 {
		aRe, aIm := a.at(i)
		bRe, bIm := b0.at(j)
		re0, im0 = re0+(aRe*bRe-aIm*bIm), im0+(aRe*bIm+aIm*bRe)
		bRe, bIm = b1.at(j)
		re1, im1 = re1+(aRe*bRe-aIm*bIm), im1+(aRe*bIm+aIm*bRe)
	}
	return re0, im0, re1, im1
}
