package main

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
