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

// The registers of a stage: where the real and imaginary parts are of the
// halves a and b, of the pairs, and of the turns; and the pairs that are left.
type stage struct{ ar, ai, br, bi, pr, pi, wr, wi, n reg }

// The vectors of a stage.
const (
	ar vec = iota
	ai
	br
	bi
	wr
	wi
	tr
	ti
	pairR     // and the next
	pairI vec = pairR + 2
)

func (w writer) beginStage(name string, halves, pairs reg) stage {
	s := stage{ar: halves, pr: pairs, wr: 2, n: 3, br: 4, ai: 5, bi: 6, pi: 7, wi: 8}
	w.function(name, 0, "to", "from", "turns", "n")
	w.index(s.br, s.ar, s.n)
	w.index(s.ai, s.br, s.n)
	w.index(s.bi, s.ai, s.n)
	w.index(s.pi, s.pr, s.n)
	w.index(s.pi, s.pi, s.n)
	w.index(s.wi, s.wr, s.n)
	w.label("pairs")
	w.load(wr, 1, s.wr, 0)
	w.load(wi, 1, s.wi, 0)
	return s
}

func (w writer) endStage(s stage) {
	for _, r := range []reg{s.ar, s.ai, s.br, s.bi, s.wr, s.wi} {
		w.advance(r, w.width())
	}
	w.advance(s.pr, 2*w.width())
	w.advance(s.pi, 2*w.width())
	w.repeat(s.n, w.lanes(), "pairs")
	w.finish()
}

func (w writer) split() {
	s := w.beginStage("splitVectors", 1, 0)
	w.load(br, 1, s.br, 0)
	w.load(bi, 1, s.bi, 0)
	w.load(ar, 1, s.ar, 0)
	w.load(ai, 1, s.ai, 0)
	w.do(mul, tr, br, wr)
	w.do(mul, ti, br, wi)
	w.multiplySubtract(tr, bi, wi)
	w.multiplyAdd(ti, bi, wr)
	w.do(sub, br, ar, tr)
	w.do(add, ar, ar, tr)
	w.do(sub, bi, ai, ti)
	w.do(add, ai, ai, ti)
	w.zip(pairR, ar, br)
	w.zip(pairI, ai, bi)
	w.store(pairR, 2, s.pr, 0)
	w.store(pairI, 2, s.pi, 0)
	w.endStage(s)
}

func (w writer) join() {
	s := w.beginStage("joinVectors", 0, 1)
	w.load(pairR, 2, s.pr, 0)
	w.load(pairI, 2, s.pi, 0)
	w.unzip(ar, br, pairR)
	w.unzip(ai, bi, pairI)
	w.do(sub, tr, ar, br)
	w.do(sub, ti, ai, bi)
	w.do(add, ar, ar, br)
	w.do(add, ai, ai, bi)
	w.do(mul, br, tr, wr)
	w.do(mul, bi, ti, wr)
	w.multiplyAdd(br, ti, wi)
	w.multiplySubtract(bi, tr, wi)
	w.store(ar, 1, s.ar, 0)
	w.store(ai, 1, s.ai, 0)
	w.store(br, 1, s.br, 0)
	w.store(bi, 1, s.bi, 0)
	w.endStage(s)
}

// accumulate takes 16 bins at a time.
func (w writer) accumulate() {
	const (
		sum reg = iota
		xr
		hr
		n
		floats
		xi
		hi
		sr
		si
		left
	)
	each := vec(16 / w.lanes())
	at := func(r reg) vec { return map[reg]vec{sr: 0, xr: 1, hr: 2, si: 3, hi: 4, xi: 5}[r] * each }
	w.function("accumulateVectors", 0, "sum", "x", "h", "n", "floats")
	w.label("spectrum")
	w.move(sr, sum)
	w.move(left, n)
	w.index(si, sr, n)
	w.index(xi, xr, n)
	w.index(hi, hr, n)
	w.label("bins")
	all := []reg{sr, xr, hr, si, hi, xi}
	for _, r := range all {
		w.load(at(r), int(each), r, 0)
	}
	for _, term := range []struct {
		do       func(to, a, b vec)
		to, a, b reg
	}{{w.multiplyAdd, sr, xr, hr}, {w.multiplyAdd, si, xr, hi}, {w.multiplySubtract, sr, xi, hi}, {w.multiplyAdd, si, xi, hr}} {
		for i := range each {
			term.do(at(term.to)+i, at(term.a)+i, at(term.b)+i)
		}
	}
	w.store(at(sr), int(each), sr, 0)
	w.store(at(si), int(each), si, 0)
	for _, r := range all {
		w.advance(r, 64)
	}
	w.repeat(left, 16, "bins")
	w.move(xr, xi)
	w.move(hr, hi)
	w.minus(floats, n)
	w.minus(floats, n)
	w.branchOn(floats, greater, 0, "spectrum")
	w.finish()
}
