package convolve

import "treadle/dsp/internal/kernel"

// partitions are a stretch of a response, in equal parts.
type partitions struct {
	size, count int
	transform   transform
	spectra     []float32 // of each part, the latest first; each is 2 size long
}

func newPartitions(taps []float32, size int) partitions {
	p := partitions{size: size, count: (len(taps) + size - 1) / size, transform: newTransform(size)}
	p.spectra = make([]float32, 2*size*p.count)
	scratch := make([]float32, 2*size)
	for i := range p.count {
		spectrum := p.spectra[2*size*(p.count-1-i):][:2*size]
		copy(spectrum[:size], taps[i*size:])
		p.transform.forward(spectrum, scratch)
		for k, x := range spectrum {
			spectrum[k] = kernel.Audible(x) / float32(size) // the inverse leaves this factor
		}
	}
	return p
}

// floats is the memory that a tier needs.
func (p *partitions) floats() int { return 2 * p.size * (p.count + 5) }

// A tier applies partitions to a stream. While one block comes in, it works on
// the one before, in chores of about equal cost: each stage of the transform,
// the product with each partition, and each stage of the inverse.
type tier struct {
	partitions
	memory  []float32
	spectra []float32 // of the latest windows, in a ring
	// A window is two blocks. A block is the second half of one and the first of the next.
	windows [2][]float32
	work    [2][]float32 // stages pass from one to the other
	result  []float32    // whose second half is playing
	newest  int          // in spectra
	at      int          // frames into the block
	done    int          // chores
}

func newTier(p partitions) tier {
	t := tier{partitions: p, memory: make([]float32, p.floats()), done: 1}
	t.spectra = t.memory
	for _, buffer := range []*[]float32{&t.windows[0], &t.windows[1], &t.work[0], &t.work[1], &t.result} {
		*buffer, t.spectra = t.spectra[:2*p.size], t.spectra[2*p.size:]
	}
	return t
}

func (t *tier) reset() {
	clear(t.memory)
	t.newest, t.at, t.done = 0, 0, 1
}

// due returns the tier's part of the short block that begins now.
func (t *tier) due() *[short]float32 { return (*[short]float32)(t.result[t.size+t.at:]) }

// hear takes frames that do not pass the end of a block, and does their share
// of the chores. The first is done as a block begins, which frees its window,
// and the last only as it ends, when the result before has been played.
func (t *tier) hear(x []float32) {
	copy(t.windows[0][t.size+t.at:], x)
	copy(t.windows[1][t.at:], x)
	t.at += len(x)
	stages := len(t.transform)
	t.chores(1 + (t.at*(2*stages+t.count-1))>>stages) // the size is 2 to the power of stages
	if t.at == t.size {
		if t.newest++; t.newest == t.count {
			t.newest = 0
		}
		kernel.Split(t.work[0], t.windows[0], t.transform[0])
		t.windows[0], t.windows[1] = t.windows[1], t.windows[0]
		t.at, t.done = 0, 1
	}
}

// chores carries on until so many are done.
func (t *tier) chores(until int) {
	stages, length, done := len(t.transform), 2*t.size, t.done
	for ; done < min(until, stages); done++ {
		from, to := t.work[(done-1)&1], t.work[done&1]
		if done == stages-1 {
			to = t.spectra[t.newest*length:][:length]
		}
		kernel.Split(to, from, t.transform[done])
	}
	for end := min(until, stages+t.count); done < end; {
		part := done - stages
		if part == 0 {
			clear(t.work[0])
		}
		// The oldest window meets the latest partition.
		window := t.newest + 1 + part
		if window >= t.count {
			window -= t.count
		}
		n := min(end-done, t.count-window)
		kernel.Accumulate(t.work[0], t.spectra[window*length:][:n*length], t.partitions.spectra[part*length:])
		done += n
	}
	for ; done < until; done++ {
		undone := done - stages - t.count
		from, to := t.work[undone&1], t.work[(undone+1)&1]
		if undone == stages-1 {
			to = t.result
		}
		kernel.Join(to, from, t.transform[stages-1-undone])
	}
	t.done = done
}
