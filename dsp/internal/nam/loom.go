package nam

import (
	"slices"

	"treadle/dsp/internal/kernel"
)

// A loom lays out a network's rows in memory, and its sums as a kernel.Program.
type loom struct{ network }

// A span is a run of cursors. Those that rows returns point at the present.
type span struct{ from, count int }

func (s span) first(n int) span { return span{s.from, n} }

// and joins a span to the one that was made next.
func (s span) and(next span) span { return span{s.from, s.count + next.count} }

// cacheLine is in floats.
const cacheLine = 16

// rows makes room for some channels, each with so many frames of its past.
func (l *loom) rows(channels, past int) span {
	length, room := 0, kernel.Chunk
	if past > 0 {
		length = (past + 2*kernel.Chunk - 1) / kernel.Chunk * kernel.Chunk
		// The odd line keeps the channels from falling in the same sets of the cache.
		room = length + kernel.Chunk + cacheLine
	}
	made := span{len(l.cursors), channels}
	for range channels {
		l.cursor(l.floats, l.floats+length, length)
		l.lines = append(l.lines, line{from: l.floats, to: l.floats + room})
		l.floats += room
	}
	return made
}

func (l *loom) cursor(at, end, length int) {
	l.cursors = append(l.cursors, int32(at))
	l.program.End = append(l.program.End, int32(end))
	l.program.Length = append(l.program.Length, int32(length))
}

// taps makes the inputs of a convolution: for each channel, its oldest tap first.
func (l *loom) taps(of span, r reach) span {
	made := span{len(l.cursors), of.count * r.taps}
	for row := of.from; row < of.from+of.count; row++ {
		end, length := int(l.program.End[row]), int(l.program.Length[row])
		for delay := r.past(); delay > 0; delay -= r.dilation {
			l.cursor(end-delay, end, length)
		}
		l.cursor(end-length, end, length)
	}
	return made
}

// A sum is a matrix times some rows. See kernel.Op.
type sum struct {
	op             kernel.Op
	slope          float32
	in, out, other span
	bias           func(out int) float32 // nil for a residual
	weight         func(out, in int) float32
}

// sum adds a step for each group of rows that the kernels take at once.
func (l *loom) sum(s sum) {
	p := &l.program
	for first, rows := 0, 0; first < s.out.count; first += rows {
		rows = kernel.Group(s.out.count - first)
		p.Steps = append(p.Steps, kernel.Step{
			Op: s.op, Rows: int32(rows), In: int32(s.in.from), Inputs: int32(s.in.count),
			Out: int32(s.out.from + first), Other: int32(s.other.from + first),
			Weights: int32(len(p.Weights)), Slope: s.slope,
		})
		set := func(weight func(out int) float32) {
			for row := range kernel.Stride(rows) {
				var w float32
				if row < rows {
					w = weight(first + row)
				}
				p.Weights = append(p.Weights, w)
			}
		}
		if s.bias != nil {
			set(s.bias)
		}
		for in := range s.in.count {
			set(func(out int) float32 { return s.weight(out, in) })
		}
	}
}

// activate adds a layer's sum and its activation.
func (l *loom) activate(of layer, s sum) {
	if of.activation == kernel.Leaky {
		s.op, s.slope = kernel.Leaky, of.slope
		l.sum(s)
		return
	}
	s.op = kernel.Linear
	l.sum(s)
	l.each(of.activation, s.out, s.other)
}

// mirror goes between the last write to some rows and the reading of their past.
func (l *loom) mirror(rows span) {
	if l.program.Length[rows.from] > 0 {
		l.each(kernel.Mirror, rows, rows)
	}
}

func (l *loom) each(op kernel.Op, out, other span) {
	l.program.Steps = append(l.program.Steps, kernel.Step{Op: op, Rows: int32(out.count), Out: int32(out.from), Other: int32(other.from)})
}

func (l *loom) finish(in, out span) *network {
	n := l.network
	n.in, n.out = int(n.cursors[in.from]), int(n.cursors[out.from])
	for spare := 0; spare < 2 || len(l.cursors)%kernel.CursorGroup != 0; spare++ {
		l.cursor(0, 0, 0)
	}
	p := &l.program
	// The copies leave behind the room that appending took.
	n.program = kernel.Program{Steps: slices.Clone(p.Steps), Weights: slices.Clone(p.Weights), End: slices.Clone(p.End), Length: slices.Clone(p.Length)}
	n.cursors = slices.Clone(l.cursors)
	return &n
}
