package nam

import (
	"fmt"

	"treadle/dsp/internal/kernel"
)

// An lstm is a stack of layers, and a weighted sum of the last one's outputs.
type lstm struct {
	layers []kernel.Cells
	head   []float32
	bias   float32
	h, c   [][]float32 // each layer's state after prewarming
}

func (m *Model) readLSTM(config object, text value, rateStated bool) error {
	for _, key := range []string{"input_size", "in_channels", "out_channels"} {
		if !isOne(config.get(key)) {
			return rare(key + " other than 1")
		}
	}
	depth, err := config.get("num_layers").whole("num_layers", maxStack)
	if err != nil {
		return err
	}
	n, err := config.get("hidden_size").whole("hidden_size", maxChannels)
	if err != nil {
		return err
	}
	products := 4*n*(1+n) + (depth-1)*8*n*n + n
	weights, err := readWeights(text, products+depth*6*n+1)
	if err != nil {
		return err
	}
	m.Kind, m.Weights, m.MultiplyAdds = fmt.Sprintf("LSTM %dx%d", depth, n), len(weights), products

	width := (n + kernel.CellGroup - 1) / kernel.CellGroup * kernel.CellGroup
	padded := func(v []float32) []float32 { return append(make([]float32, 0, width), v...)[:width] }
	net := &lstm{}
	cells := kernel.Cells{Inputs: 1, Spacing: 1, Count: n, Width: width}
	for range depth {
		w, b := weights.take(4*n*(cells.Inputs+n)), weights.take(4*n)
		cells.Weights = cellWeights(cells, w, b)
		net.layers = append(net.layers, cells)
		net.h, net.c = append(net.h, padded(weights.take(n))), append(net.c, padded(weights.take(n)))
		m.Bytes += 4 * (len(cells.Weights) + 2*width)
		m.PlayerBytes += 4 * (kernel.Chunk + 2) * width
		cells.Inputs, cells.Spacing = n, width
	}
	net.head, net.bias = padded(weights.take(n)), weights[0]

	// As the reference does: half a second, or one buffer if it knows no rate.
	warm := 1
	if rateStated {
		warm = m.Rate / 2
	}
	m.Rest = net.prewarm(warm)
	m.newPlayer = func() Player { return net.newPlayer() }
	return audition(net.newPlayer())
}

// cellWeights lays out w[gate][cell][source] and b[gate][cell] for l.
func cellWeights(l kernel.Cells, w, b []float32) []float32 {
	const candidate = 2
	sources := l.Inputs + l.Count
	laid := make([]float32, 4*l.Width*(1+sources))
	for gate := range 4 {
		scale := float32(0.5)
		if gate == candidate {
			scale = 1
		}
		for cell := range l.Count {
			row, group := gate*l.Count+cell, cell/kernel.CellGroup
			to := laid[(4*group*(1+sources)+gate)*kernel.CellGroup+cell%kernel.CellGroup:]
			to[0] = scale * b[row]
			for source, weight := range w[row*sources:][:sources] {
				to[(1+source)*4*kernel.CellGroup] = scale * weight
			}
		}
	}
	return laid
}

// prewarm plays at least so many frames of silence, keeps the state that they
// leave, and returns the last output.
func (n *lstm) prewarm(frames int) float32 {
	p := n.newPlayer()
	p.Reset()
	var x [kernel.Chunk]float32
	for ; frames > 0; frames -= len(x) {
		clear(x[:])
		p.Process(x[:])
	}
	for i := range n.layers {
		copy(n.h[i], p.h[i])
		copy(n.c[i], p.c[i])
	}
	return x[len(x)-1]
}

func (n *lstm) newPlayer() *lstmPlayer {
	p := &lstmPlayer{net: n}
	for _, l := range n.layers {
		p.h, p.c = append(p.h, make([]float32, (1+kernel.Chunk)*l.Width)), append(p.c, make([]float32, l.Width))
	}
	return p
}

type lstmPlayer struct {
	net  *lstm
	h, c [][]float32 // for each layer, as kernel.Cells takes them
}

func (p *lstmPlayer) Reset() {
	for i := range p.h {
		copy(p.h[i], p.net.h[i])
		copy(p.c[i], p.net.c[i])
	}
}

func (p *lstmPlayer) Process(x []float32) {
	width := len(p.net.head)
	for len(x) > 0 {
		n, in := min(len(x), kernel.Chunk), x
		for i, h := range p.h {
			p.net.layers[i].Run(in, h, p.c[i], n)
			copy(h[:width], h[n*width:])
			in = h[width:]
		}
		for t := range n {
			x[t] = kernel.Dot(p.net.head, in[t*width:]) + p.net.bias
		}
		x = x[n:]
	}
}
