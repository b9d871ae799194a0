package main

func (m neon) biases(t tile, w reg) {
	m.weights(t, t.free(), w)
	for row := range t.rows {
		for v := range t.vectors {
			m.emit("VDUP V%d.S[%d], V%d.S4", t.free()+vec(row/4), row%4, t.sum(row, v))
		}
	}
}

// weights loads one input's, and passes them.
func (m neon) weights(t tile, to vec, w reg) {
	if t.rows > 4 {
		m.emit("FLDPQ.P 32(R%d), (F%d, F%d)", w, to, to+1)
	} else {
		m.emit("FMOVQ.P 16(R%d), F%d", w, to)
	}
}

// sums has two banks of registers, each for an input's frames and weights. It
// fills one between the multiply-adds that read the other.
func (m neon) sums(t tile, label string, now, in, w, n, scratch reg) {
	const bank = 6
	fill := func(to vec) []func() {
		steps := []func(){
			func() { m.emit("MOVWU.P 4(R%d), R%d", in, scratch) },
			func() { m.weights(t, to+vec(t.vectors), w) },
			func() { m.index(scratch, now, scratch) },
		}
		for v := 0; v < t.vectors; v += 2 {
			steps = append(steps, func() { m.load(to+vec(v), 2, scratch, 16*v) })
		}
		return steps
	}
	// There are more rows than a processor follows by itself.
	prefetch := func() { m.emit("PRFM 64(R%d), PLDL1KEEP", scratch) }
	half := func(from, to vec) {
		between := append(fill(to), prefetch, func() { m.emit("SUBS $1, R%d", n) })
		products, done := t.rows*t.vectors, 0
		for i := range products {
			for ; done*products <= i*len(between); done++ {
				between[done]()
			}
			row, v := i/t.vectors, i%t.vectors
			m.emit("FMLALANE(%d, %d, %d, %d)", from+vec(t.vectors+row/4), row%4, from+vec(v), t.sum(row, v))
		}
		for _, step := range between[done:] {
			step()
		}
	}

	for _, step := range fill(t.free()) {
		step()
	}
	m.label(label)
	half(t.free(), t.free()+bank)
	m.emit("BEQ %sDone", label)
	half(t.free()+bank, t.free())
	m.emit("BNE %s", label)
	m.label(label + "Done")
}
