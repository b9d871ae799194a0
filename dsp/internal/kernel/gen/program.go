package main

import "fmt"

// The registers of runVectors.
const (
	weights reg = iota
	memory
	cursors
	frames
	step
	lastStep
	now  // memory, plus the frames of the step that are done
	left // frames, or rows
	in
	weight
	count
	other
	scratch
)

func (w writer) program() {
	const p = weights
	w.function("runVectors", 0, "p", "memory", "cursors", "frames")
	w.flushDenormals(scratch)
	w.word(step, p, "Program_Steps")
	w.word(lastStep, p, "(Program_Steps+8)")
	w.times(lastStep, "Step__size", scratch)
	w.plus(lastStep, lastStep, step)
	w.word(weights, p, "Program_Weights")

	w.label("step")
	w.int32(scratch, step, "Step_Op")
	w.branchOn(scratch, greater, "const_Residual", "notSum")
	w.move(now, memory)
	w.move(left, frames)
	w.int32(scratch, step, "Step_Rows")
	for _, t := range w.tiles()[1:] {
		w.branchOn(scratch, equal, t.rows, fmt.Sprint("rows", t.rows))
	}
	for _, t := range w.tiles() {
		w.sumStep(t)
	}

	w.label("notSum")
	w.int32(left, step, "Step_Rows")
	w.cursorsOf(in, "Step_Out")
	w.cursorsOf(other, "Step_Other")
	for _, op := range []string{"Tanh", "Hardtanh", "Softsign"} {
		w.branchOn(scratch, equal, "const_"+op, op)
	}
	w.mirrorStep()
	w.activationSteps()

	w.label("next")
	w.advance(step, "Step__size")
	w.branch(step, unequal, lastStep, "step")

	const ends, lengths = in, other
	w.argument(p, "p", 0)
	w.word(ends, p, "Program_End")
	w.word(lengths, p, "Program_Length")
	w.word(count, p, "(Program_Length+8)")
	w.spread(0, frames)
	w.label("move")
	w.moveCursors(cursors, ends, lengths)
	for _, r := range []reg{cursors, ends, lengths} {
		w.advance(r, w.width())
	}
	w.repeat(count, w.lanes(), "move")
	w.restoreDenormals(scratch)
	w.finish()
}

// cursorsOf points r at the cursors that a field of the step names.
func (w writer) cursorsOf(r reg, field string) {
	w.int32(r, step, field)
	w.index(r, cursors, r)
}

// eachRow calls do with the address of the tile's frames in each of the rows
// that a field names.
func (w writer) eachRow(t tile, field string, do func(row int, at reg)) {
	const at, spacing = scratch, count
	w.cursorsOf(other, field)
	w.int32(at, other, 0)
	if t.rows > 1 {
		w.int32(spacing, other, 4)
		w.index(spacing, now, spacing)
	}
	w.index(at, now, at)
	if t.rows > 1 {
		w.minus(spacing, at)
	}
	for row := range t.rows {
		if row > 0 {
			w.plus(at, at, spacing)
		}
		do(row, at)
	}
}

// sumStep does a Linear, Leaky or Residual step, a tile at a time.
func (w writer) sumStep(t tile) {
	name := fmt.Sprint("rows", t.rows)
	w.label(name)
	w.int32(weight, step, "Step_Weights")
	w.int32(scratch, step, "Step_Op")
	w.cursorsOf(in, "Step_In")
	w.index(weight, weights, weight)
	w.branchOn(scratch, unequal, "const_Residual", name+"Biases")
	w.eachRow(t, "Step_Other", func(row int, at reg) { w.load(t.sum(row, 0), t.vectors, at, 0) })
	w.jump(name + "Inputs")
	w.label(name + "Biases")
	w.biases(t, weight)

	w.label(name + "Inputs")
	w.int32(count, step, "Step_Inputs")
	w.sums(t, name+"Input", now, in, weight, count, scratch)
	w.int32(scratch, step, "Step_Op")
	w.branchOn(scratch, unequal, "const_Leaky", name+"Store")
	w.leak(t)

	w.label(name + "Store")
	w.eachRow(t, "Step_Out", func(row int, at reg) { w.store(t.sum(row, 0), t.vectors, at, 0) })
	w.advance(now, t.vectors*w.width())
	w.repeat(left, t.vectors*w.lanes(), name)
	w.jump("next")
}

// leak bends a tile's sums, and adds them to the other rows.
func (w writer) leak(t tile) {
	slope, temp := t.free(), t.free()+1
	w.splat(slope, step, "Step_Slope")
	spare := vec(w.registers()) - temp
	for first := vec(0); first < t.free(); first += spare {
		batch := min(spare, t.free()-first)
		for i := range batch {
			w.do(mul, temp+i, first+i, slope)
		}
		for i := range batch {
			w.do(largest, first+i, first+i, temp+i)
		}
	}
	w.eachRow(t, "Step_Other", func(row int, at reg) { w.addTo(at, t.sum(row, 0), t.vectors, t.free()) })
}

// addTo adds n registers from v on to the memory at r, through as many from temp on.
func (w writer) addTo(r reg, v vec, n int, temp vec) {
	w.load(temp, n, r, 0)
	for i := range vec(n) {
		w.do(add, temp+i, temp+i, v+i)
	}
	w.store(temp, n, r, 0)
}

// mirrorStep decides by its first row, since the rings of a step turn together.
func (w writer) mirrorStep() {
	const (
		ends, distance, from, to = other, weight, now, count
		chunkBytes               = 4 * 64
	)
	w.argument(from, "p", 0)
	w.int32(scratch, step, "Step_Out")
	w.word(ends, from, "Program_End")
	w.word(distance, from, "Program_Length")
	w.index(ends, ends, scratch)
	w.index(distance, distance, scratch)
	w.int32(distance, distance, 0)
	w.int32(scratch, ends, 0)
	w.int32(in, in, 0)
	w.minus(scratch, in) // the floats that were left before the end
	w.branch(scratch, less, frames, "overran")
	w.advance(scratch, "const_Chunk")
	w.branch(distance, atLeast, scratch, "next")
	for _, label := range []string{"began", "overran"} {
		w.label(label)
		w.int32(from, ends, 0)
		w.move(to, from)
		if label == "began" {
			w.minus(from, distance)
		} else {
			w.minus(to, distance)
		}
		w.index(from, memory, from)
		w.index(to, memory, to)
		w.load(0, chunkBytes/w.width(), from, 0)
		w.store(0, chunkBytes/w.width(), to, 0)
		w.advance(ends, 4)
		w.repeat(left, 1, label)
		w.jump("next")
	}
}
