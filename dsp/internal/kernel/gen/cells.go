package main

// cells keeps the four sums of a group of eight cells in registers.
func (w writer) cells() {
	const (
		layer reg = iota
		in
		h // the outputs of the frame before
		c
		frames
		terms
		weight
		out
		memory
		cellsLeft
		source
		count
	)
	n := vec(8 / w.lanes())
	input, forget, candidate, output, temp := firstFree, firstFree+n, firstFree+2*n, firstFree+3*n, firstFree+4*n
	set, groupBytes := int(4*n), 4*8

	w.function("cellsVectors", 0, "l", "in", "h", "c", "frames")
	w.flushDenormals(count)
	w.loadTerms(terms)
	w.label("frame")
	w.word(weight, layer, "Cells_Weights")
	w.word(cellsLeft, layer, "Cells_Width")
	w.index(out, h, cellsLeft)
	w.move(memory, c)

	w.label("group")
	w.load(input, set, weight, 0)
	w.advance(weight, 4*groupBytes)
	for _, from := range []struct {
		label, count string
		values       reg
	}{{"inputs", "Cells_Inputs", in}, {"outputs", "Cells_Count", h}} {
		w.move(source, from.values)
		w.word(count, layer, from.count)
		w.label(from.label)
		w.splat(temp, source, 0)
		batch := min(set, (w.registers()-int(temp)-1)&^1)
		for first := 0; first < set; first += batch {
			w.load(temp+1, batch, weight, first*w.width())
			for i := range vec(batch) {
				w.multiplyAdd(input+vec(first)+i, temp+1+i, temp)
			}
		}
		w.advance(source, 4)
		w.advance(weight, 4*groupBytes)
		w.repeat(count, 1, from.label)
	}
	w.tanh(input, set, temp)

	// A gate lets through (x + x tanh) / 2.
	half := temp + n
	w.load(temp, int(n), memory, 0)
	w.splat(half, terms, "terms_half")
	for i := range n {
		w.multiplyAdd(temp+i, temp+i, forget+i)
		w.multiplyAdd(candidate+i, candidate+i, input+i)
		w.do(add, input+i, temp+i, candidate+i)
		w.do(mul, input+i, input+i, half)
		w.do(mul, output+i, output+i, half)
		w.do(add, output+i, output+i, half)
	}
	w.store(input, int(n), memory, 0)
	w.tanh(input, int(n), temp)
	for i := range n {
		w.do(mul, output+i, output+i, input+i)
	}
	w.store(output, int(n), out, 0)
	w.advance(memory, groupBytes)
	w.advance(out, groupBytes)
	w.repeat(cellsLeft, 8, "group")

	w.word(count, layer, "Cells_Spacing")
	w.index(in, in, count)
	w.word(count, layer, "Cells_Width")
	w.index(h, h, count)
	w.repeat(frames, 1, "frame")
	w.restoreDenormals(count)
	w.finish()
}
