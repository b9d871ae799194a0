package nam

import (
	"unsafe"

	"treadle/dsp/internal/kernel"
)

// A network is a WaveNet as the kernels run it.
type network struct {
	program kernel.Program
	cursors []int32 // where they start
	lines   []line
	floats  int // of a player's memory
	in, out int // where those rows are in it
}

// A line is one channel's place in memory, and what silence leaves there.
type line struct {
	from, to int
	rest     float32
}

// prewarm finds the past that silence leaves, and returns its output. After a
// whole receptive field of silence every row is a constant, so that all its
// taps agree: one frame, with every tap on the present, gives the same values.
func (n *network) prewarm(memory []float32) float32 {
	present := make([]int32, len(n.cursors))
	for i := range present {
		present[i] = n.program.End[i] - n.program.Length[i]
	}
	n.program.Run(memory, present, 1)
	for i := range n.lines {
		n.lines[i].rest = memory[n.lines[i].from]
	}
	return memory[n.out]
}

// bytes returns the memory of the network, and of each player.
func (n *network) bytes() (shared, each int) {
	shared = 4*(len(n.program.Weights)+3*len(n.cursors)) +
		len(n.program.Steps)*int(unsafe.Sizeof(kernel.Step{})) + cap(n.lines)*int(unsafe.Sizeof(line{}))
	return shared, 4 * (n.floats + len(n.cursors))
}

func (n *network) newPlayer() *wavePlayer {
	return &wavePlayer{net: n, memory: make([]float32, n.floats), cursors: make([]int32, len(n.cursors))}
}

type wavePlayer struct {
	net     *network
	memory  []float32
	cursors []int32
}

func (p *wavePlayer) Reset() {
	copy(p.cursors, p.net.cursors)
	for _, l := range p.net.lines {
		row := p.memory[l.from:l.to]
		for i := range cacheLine {
			row[i] = l.rest
		}
		for done := cacheLine; done < len(row); done *= 2 {
			copy(row[done:], row[:done])
		}
	}
}

func (p *wavePlayer) Process(x []float32) {
	in, out := p.memory[p.net.in:][:kernel.Chunk], p.memory[p.net.out:][:kernel.Chunk]
	for len(x) > 0 {
		n := copy(in, x)
		p.net.program.Run(p.memory, p.cursors, n)
		x = x[copy(x, out):]
	}
}
