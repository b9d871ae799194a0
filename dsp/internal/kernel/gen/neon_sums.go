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

// sums takes two inputs at a time, each in a bank of registers, after any odd
// one. The loads are kept together because a Cortex-A53 cannot start one while
// multiply-adds are in its pipeline; the larger cores reorder them anyway.
func (m neon) sums(t tile, label string, now, in, w, n, scratch reg) {
	const bank = 6
	cursors, rows := [2]reg{spare - 2, spare - 1}, [2]reg{scratch, spare}
	nextCursors := func(passed int) { m.emit("LDPW.W %d(R%d), (R%d, R%d)", 4*passed, in, cursors[0], cursors[1]) }
	take := func(inputs int) {
		frames := func(input int) vec { return t.free() + vec(bank*input) }
		for i := range inputs {
			m.index(rows[i], now, cursors[i])
		}
		for i := range inputs {
			m.weights(t, frames(i)+vec(t.vectors), w)
		}
		for i := range inputs {
			m.load(frames(i), t.vectors, rows[i], 0)
		}
		nextCursors(inputs)
		// There are more rows than a processor follows by itself.
		for i := range inputs {
			m.emit("PRFM 64(R%d), PLDL1KEEP", rows[i])
		}
		m.emit("SUBS $%d, R%d", inputs, n)
		for i := range inputs {
			for row := range t.rows {
				for v := range t.vectors {
					m.emit("FMLALANE(%d, %d, %d, %d)", frames(i)+vec(t.vectors+row/4), row%4, frames(i)+vec(v), t.sum(row, v))
				}
			}
		}
	}

	m.emit("LDPW (R%d), (R%d, R%d)", in, cursors[0], cursors[1])
	m.emit("TBZ $0, R%d, %s", n, label)
	take(1)
	m.emit("BEQ %sDone", label)
	m.label(label)
	take(2)
	m.emit("BNE %s", label)
	m.label(label + "Done")
}
