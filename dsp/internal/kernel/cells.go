package kernel

// CellGroup is how many of an LSTM's cells are computed at once.
const CellGroup = 8

// Cells is one layer of an LSTM.
type Cells struct {
	// Weights holds, for each CellGroup of cells, a set of biases, a set for
	// each input and a set for each cell's last output. A set is the group's
	// input gates, forget gates, candidates and output gates. The three gates'
	// weights are halved, since the logistic of z is (1 + tanh(z/2)) / 2.
	Weights []float32
	Inputs  int // in each frame
	Spacing int // from one frame's inputs to the next's
	Count   int // of cells
	Width   int // Count, rounded up to whole groups
}

// Run computes frames, at least one. It reads the outputs of the frame before
// from the start of h, and writes each frame's Width outputs after them. c is
// what the cells remember.
func (l *Cells) Run(in, h, c []float32, frames int) {
	if vectors {
		cellsVectors(l, &in[0], &h[0], &c[0], frames)
		return
	}
	l.run(in, h, c, frames)
}

func (l *Cells) run(in, h, c []float32, frames int) {
	const set = 4 * CellGroup
	for t := range frames {
		weights := l.Weights
		for group := 0; group < l.Width; group += CellGroup {
			z := [set]float32(weights)
			weights = weights[set:]
			for _, values := range [2][]float32{in[t*l.Spacing:][:l.Inputs], h[t*l.Width:][:l.Count]} {
				for _, v := range values {
					for i, w := range (*[set]float32)(weights) {
						z[i] += w * v
					}
					weights = weights[set:]
				}
			}
			for i := range min(CellGroup, l.Count-group) {
				kept := gate(z[CellGroup+i])*c[group+i] + gate(z[i])*tanh(z[2*CellGroup+i])
				c[group+i] = Audible(kept)
				h[(t+1)*l.Width+group+i] = gate(z[3*CellGroup+i]) * tanh(c[group+i])
			}
		}
	}
}

func gate(half float32) float32 { return 0.5 + 0.5*tanh(half) }
