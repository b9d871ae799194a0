package main

func (w writer) dot() {
	const taps, x, n reg = 0, 1, 2
	each := vec(8 / w.lanes())
	w.function("dotVectors", 4, "taps", "x", "n")
	for i := range each {
		w.zero(i)
	}
	w.label("taps")
	w.load(each, int(each), taps, 0)
	w.load(2*each, int(each), x, 0)
	for i := range each {
		w.multiplyAdd(i, each+i, 2*each+i)
	}
	w.advance(taps, 32)
	w.advance(x, 32)
	w.repeat(n, 8, "taps")
	for i := vec(1); i < each; i++ {
		w.do(add, 0, 0, i)
	}
	w.finishWithTotal(0, 1, 3)
}

// filter computes four vectors of frames. Taps that are a vector apart meet the
// same vectors of input, so four of them take seven loads and not sixteen. Even
// and odd ones have sums of their own, so that eight are under way.
func (w writer) filter() {
	const (
		out reg = iota
		base
		taps
		x
		n
		frames
		tap
		sample
		tapsLeft
		groupEnd
	)
	const even, odd, heard, weight vec = 0, 4, 8, 15
	w.function("filterVectors", 0, "out", "base", "taps", "x", "n", "frames")
	w.label("frames")
	w.load(even, 4, base, 0)
	for i := range vec(4) {
		w.zero(odd + i)
	}
	w.move(tap, taps)
	w.move(sample, x)
	w.move(tapsLeft, n)
	w.label("group")
	w.move(groupEnd, tap)
	w.advance(groupEnd, w.width())
	w.label("lane")
	// Where there are registers to spare, the four weights are asked for first.
	roomy := vec(w.registers()) > weight+3
	for k := range 4 {
		if roomy {
			w.splat(weight+vec(k), tap, k*w.width())
		}
	}
	w.load(heard, 7, sample, 0)
	for k := range vec(4) {
		h := weight + k
		if !roomy {
			h = weight
			w.splat(h, tap, int(k)*w.width())
		}
		for i := range vec(4) {
			w.multiplyAdd(k%2*odd+i, heard+k+i, h)
		}
	}
	w.advance(tap, 4)
	w.advance(sample, 4)
	w.branch(tap, unequal, groupEnd, "lane")
	w.advance(tap, 3*w.width())
	w.advance(sample, 3*w.width())
	w.repeat(tapsLeft, 4*w.lanes(), "group")
	for i := range vec(4) {
		w.do(add, even+i, even+i, odd+i)
	}
	w.store(even, 4, out, 0)
	for _, r := range []reg{out, base, x} {
		w.advance(r, 4*w.width())
	}
	w.repeat(frames, 4*w.lanes(), "frames")
	w.finish()
}
