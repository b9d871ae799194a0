package main

import "fmt"

// The registers that hold kernel.terms. A kernel's own start at firstFree.
const (
	lowest vec = iota
	highest
	gain
	zeros
	poles     = zeros + 3
	firstFree = poles + 3
)

func (w writer) loadTerms(terms reg) {
	w.address(terms, "tanhTerms")
	w.splat(lowest, terms, "terms_lowest")
	w.splat(highest, terms, "terms_highest")
	w.splat(gain, terms, "terms_gain")
	for i := range vec(3) {
		w.splat(zeros+i, terms, fmt.Sprintf("(terms_zeros+%d)", 4*i))
		w.splat(poles+i, terms, fmt.Sprintf("(terms_poles+%d)", 4*i))
	}
}

// tanh replaces n registers from first on. It works on as many at once as there
// are registers for from temp on, so that none waits for its own last result.
func (w writer) tanh(first vec, n int, temp vec) {
	batch := min(vec(n), (vec(w.registers())-temp)/3)
	for x := first; x < first+vec(n); x += batch {
		square, below, factor := temp, temp+batch, temp+2*batch
		n := min(batch, first+vec(n)-x)
		each := func(op operation, to, a, b vec) {
			for i := range n {
				if b < firstFree {
					w.do(op, to+i, a+i, b)
				} else {
					w.do(op, to+i, a+i, b+i)
				}
			}
		}
		each(largest, x, x, lowest)
		each(lesser, x, x, highest)
		each(mul, square, x, x)
		each(mul, x, x, gain)
		each(add, below, square, poles)
		for i := range vec(3) {
			each(add, factor, square, zeros+i)
			each(mul, x, x, factor)
			if i > 0 {
				each(add, factor, square, poles+i)
				each(mul, below, below, factor)
			}
		}
		w.divide(x, below, int(n), square, factor)
	}
}

// activationSteps take 16 frames at a time.
func (w writer) activationSteps() {
	const x, one, minusOne = firstFree, lowest, highest
	n := 16 / w.lanes()
	temp := x + vec(n)
	loadOnes := func() {
		w.address(scratch, "tanhTerms")
		w.splat(one, scratch, "terms_one")
		w.zero(minusOne)
		w.do(sub, minusOne, minusOne, one)
	}
	w.activationStep("Tanh", n, func() { w.loadTerms(scratch) }, func() { w.tanh(x, n, temp) })
	w.activationStep("Hardtanh", n, loadOnes, func() {
		for i := range vec(n) {
			w.do(largest, x+i, x+i, minusOne)
			w.do(lesser, x+i, x+i, one)
		}
	})
	w.activationStep("Softsign", n, loadOnes, func() {
		for i := range vec(n) {
			w.do(mul, temp+i, x+i, minusOne)
			w.do(largest, temp+i, temp+i, x+i)
			w.do(add, temp+i, temp+i, one)
			w.do(div, x+i, x+i, temp+i)
		}
	})
}

func (w writer) activationStep(name string, n int, prepare, bend func()) {
	const out, skip = now, weight
	w.label(name)
	prepare()
	w.label(name + "Row")
	w.int32(out, in, 0)
	w.int32(skip, other, 0)
	w.move(count, frames)
	w.index(out, memory, out)
	w.index(skip, memory, skip)
	w.label(name + "Frames")
	w.load(firstFree, n, out, 0)
	bend()
	w.store(firstFree, n, out, 0)
	w.addTo(skip, firstFree, n, firstFree+vec(n))
	w.advance(out, n*w.width())
	w.advance(skip, n*w.width())
	w.repeat(count, n*w.lanes(), name+"Frames")
	w.advance(in, 4)
	w.advance(other, 4)
	w.repeat(left, 1, name+"Row")
	w.jump("next")
}
