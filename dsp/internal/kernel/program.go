package kernel

// Chunk is the most frames that one run of a Program takes. A step may compute
// past the frames asked for, up to a Chunk, and what it leaves there is junk.
const Chunk = 64

// Op is what a Step does.
type Op int32

// In the first three, sum is each input row times its weight, added up.
const (
	Linear   Op = iota // out = bias + sum
	Leaky              // out = max(z, Slope z) with z = bias + sum; other += out
	Residual           // out = other + sum
	Tanh               // out = tanh(out); other += out
	Hardtanh           // out = out held to -1..1; other += out
	Softsign           // out = out / (1 + |out|); other += out
	Mirror             // makes the two copies of each out ring's first Chunk agree
)

// A Step computes a few rows. A row is one channel's frames, side by side in
// memory, and is named by the index of a cursor that points at its first frame.
// Every frame takes the same operations in the same order wherever it falls in
// a vector, so the output does not depend on how a stream is cut up.
type Step struct {
	Op         Op
	Rows       int32 // for a sum, as Group says
	In, Inputs int32 // the first of the input rows, and their number
	Out, Other int32 // the first of Rows rows each, evenly spaced in memory
	// Weights is where the step's weights begin: the biases, unless it is a
	// Residual, then those of each input, each set padded to Stride(Rows).
	Weights int32
	Slope   float32
}

// Stride is the room that one weight for each of so many rows takes.
func Stride(rows int) int { return (rows + 3) &^ 3 }

// A Program is a feed-forward network, laid out as steps over rings of frames.
// It holds no state, so any number of players may share one.
//
// Cursor i goes round the Length[i] floats before End[i]. The ring's first
// Chunk is repeated from End[i] on, so that a Chunk can be read or written
// anywhere without wrapping. A ring is at least two Chunks long; with a length
// of zero, the cursor stays where it is, on a row that has no past.
type Program struct {
	Steps   []Step
	Weights []float32
	// A sum reads two cursors past its last, so they end with at least two
	// spare, up to a multiple of CursorGroup.
	End, Length []int32
}

// CursorGroup is how many cursors are moved at once.
const CursorGroup = 8

// Run computes 1 to Chunk frames, and moves the cursors on by as many.
func (p *Program) Run(memory []float32, cursors []int32, frames int) {
	if vectors {
		runVectors(p, &memory[0], &cursors[0], frames)
		return
	}
	p.run(memory, cursors, frames)
}

func (p *Program) run(memory []float32, cursors []int32, frames int) {
	for i := range p.Steps {
		switch s := &p.Steps[i]; s.Op {
		case Linear, Leaky, Residual:
			for row := range s.Rows {
				p.sum(s, row, memory, cursors, frames)
			}
		case Mirror:
			for row := s.Out; row < s.Out+s.Rows; row++ {
				mirror(memory[p.End[row]-p.Length[row]:p.End[row]+Chunk], int(p.End[row]-cursors[row]), frames)
			}
		default:
			for row := range s.Rows {
				activate(s.Op, memory[cursors[s.Out+row]:][:frames], memory[cursors[s.Other+row]:][:frames])
			}
		}
	}
	for i, length := range p.Length {
		if cursors[i] += min(int32(frames), length); cursors[i] >= p.End[i] {
			cursors[i] -= length
		}
	}
}

// sum takes eight frames at a time, which stay in registers on 32-bit ARM.
func (p *Program) sum(s *Step, row int32, memory []float32, cursors []int32, frames int) {
	stride, weights := Stride(int(s.Rows)), p.Weights[s.Weights+row:]
	for t := 0; t < frames; t += 8 {
		now, next := memory[t:], 0
		var a, b, c, d, e, f, g, h float32
		if s.Op == Residual {
			x := (*[8]float32)(now[cursors[s.Other+row]:])
			a, b, c, d, e, f, g, h = x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]
		} else {
			bias := weights[0]
			a, b, c, d, e, f, g, h, next = bias, bias, bias, bias, bias, bias, bias, bias, stride
		}
		for _, at := range cursors[s.In:][:s.Inputs] {
			x, w := (*[8]float32)(now[at:]), weights[next]
			a, b, c, d = a+w*x[0], b+w*x[1], c+w*x[2], d+w*x[3]
			e, f, g, h = e+w*x[4], f+w*x[5], g+w*x[6], h+w*x[7]
			next += stride
		}
		out := (*[8]float32)(now[cursors[s.Out+row]:])
		out[0], out[1], out[2], out[3], out[4], out[5], out[6], out[7] = a, b, c, d, e, f, g, h
		if s.Op == Leaky {
			other := (*[8]float32)(now[cursors[s.Other+row]:])
			for i, z := range out {
				if z < 0 {
					out[i] = z * s.Slope
				}
				other[i] += out[i]
			}
		}
	}
}

func activate(op Op, out, other []float32) {
	for i, z := range out {
		switch op {
		case Tanh:
			z = tanh(z)
		case Hardtanh:
			z = max(-1, min(z, 1))
		default:
			z /= 1 + max(z, -z)
		}
		out[i] = z
		other[i] += z
	}
}

// mirror follows a write of frames that began left floats before a ring's end.
func mirror(ring []float32, left, frames int) {
	length := len(ring) - Chunk
	if left < frames {
		copy(ring, ring[length:])
	} else if length-left < Chunk {
		copy(ring[length:], ring)
	}
}
