package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var dice = rand.New(rand.NewPCG(1, 2))

func noise(n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = 2*dice.Float32() - 1
	}
	return x
}

// agree allows for the rounding that a fused multiply-add leaves out.
func agree(t *testing.T, what string, got, want []float32) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) < 1e-5) {
			t.Fatalf("%s: the assembly gives %g at %d, and plain Go %g", what, got[i], i, want[i])
		}
	}
}

// oneStep returns a program that does op with rings of two Chunks: 7 inputs or
// fewer, then the rows out, then the others. A ring's cursor is at start.
func oneStep(op Op, rows, inputs, start int) (p *Program, memory []float32, cursors []int32) {
	const rings, length = 3 * CursorGroup, 2 * Chunk
	p = &Program{
		Steps:   []Step{{Op: op, Rows: int32(rows), Inputs: int32(inputs), Out: 8, Other: 16, Weights: 4, Slope: 0.1}},
		Weights: noise(4 + (1+inputs)*Stride(rows)),
	}
	for ring := range rings {
		from := int32(ring * (length + Chunk))
		cursors, p.End, p.Length = append(cursors, from+int32(start)), append(p.End, from+length), append(p.Length, length)
	}
	cursors[0], p.Length[0] = p.End[0], 0
	return p, noise(rings * (length + Chunk)), cursors
}

func TestEveryStepAgreesWithPlainGo(t *testing.T) {
	for op := Linear; op <= Mirror; op++ {
		for left := 1; left <= 9; left++ {
			for _, frames := range []int{1, 9, 33, Chunk} {
				for _, start := range []int{0, Chunk - 1, Chunk, 2*Chunk - 9} {
					what := fmt.Sprintf("op %d, %d rows, %d frames from %d", op, Group(left), frames, start)
					p, memory, cursors := oneStep(op, Group(left), 1+dice.IntN(7), start)
					began, want, wantCursors := slices.Clone(cursors), slices.Clone(memory), slices.Clone(cursors)
					p.run(want, wantCursors, frames)
					p.Run(memory, cursors, frames)
					if !slices.Equal(cursors, wantCursors) {
						t.Fatalf("%s: the cursors are %v, not %v", what, cursors, wantCursors)
					}
					// All else must agree: only the rest of a Chunk may be junk.
					for _, at := range began[8:] {
						if op != Mirror {
							copy(memory[int(at)+frames:at+Chunk], want[int(at)+frames:])
						}
					}
					agree(t, what, memory, want)
				}
			}
		}
	}
}

func TestTanhIsAllButExactAndNeverPassesOne(t *testing.T) {
	p, memory, cursors := oneStep(Tanh, 1, 0, 0)
	for from := -12.0; from < 12; from += 0.05 {
		x := memory[cursors[8]:][:Chunk]
		for i := range x {
			x[i] = float32(from + 0.05*float64(i)/Chunk)
		}
		given := slices.Clone(x)
		p.Run(memory, cursors, Chunk)
		for i, z := range given {
			want := math.Tanh(float64(z))
			for _, got := range []float64{float64(x[i]), float64(tanh(z))} {
				// Past one, an LSTM's memory would grow for ever.
				if math.Abs(got-want) > 2e-6*math.Abs(want) || math.Abs(got) > 1 {
					t.Fatalf("tanh(%g) is %.9g, not %.9g", z, got, want)
				}
			}
		}
	}
}

func TestCellsAgreeWithPlainGo(t *testing.T) {
	const frames = 5
	l := Cells{Inputs: 3, Spacing: 8, Count: 16, Width: 16}
	l.Weights = noise(4 * l.Width * (1 + l.Inputs + l.Count))
	in, h, c := noise(frames*l.Spacing), noise((1+frames)*l.Width), noise(l.Width)
	wantH, wantC := slices.Clone(h), slices.Clone(c)
	l.run(in, wantH, wantC, frames)
	l.Run(in, h, c, frames)
	agree(t, "outputs", h, wantH)
	agree(t, "memory", c, wantC)
}

func TestADyingMemoryNeverBecomesDenormal(t *testing.T) {
	// With no weights, each cell forgets half of its memory in each frame.
	l := Cells{Weights: make([]float32, 4*8*10), Inputs: 1, Count: 8, Width: 8}
	h, c := make([]float32, 16), slices.Repeat([]float32{1}, 8)
	for frame := range 160 {
		if l.Run([]float32{0}, h, c, 1); c[0] != 0 && c[0] < 0x1p-126 {
			t.Fatalf("after %d frames it is %g", frame, c[0])
		}
	}
	if tiny := c[0] + math.SmallestNonzeroFloat32; tiny == 0 {
		t.Error("the kernel left the thread flushing denormals")
	}
}

func TestFiltersAndTransformsAgreeWithPlainGo(t *testing.T) {
	const n = 64
	x, taps, base := noise(6*n), noise(n), noise(2*n)
	agree(t, "Dot", []float32{Dot(taps[:24], x[1:])}, []float32{dot(taps[:24], x[1:])})
	for what, pair := range map[string][2]func(to []float32){
		"Filter":     {func(to []float32) { Filter(to, base, taps, x[3:], 2*n) }, func(to []float32) { filter(to, base, taps, x[3:], 2*n) }},
		"Split":      {func(to []float32) { Split(to, base, taps) }, func(to []float32) { split(to, base, taps) }},
		"Join":       {func(to []float32) { Join(to, base, taps) }, func(to []float32) { join(to, base, taps) }},
		"Accumulate": {func(to []float32) { Accumulate(to, x[:4*n], x[2*n:]) }, func(to []float32) { accumulate(to, x[:4*n], x[2*n:]) }},
	} {
		// What lies after the output must be left alone.
		got := noise(3 * n)
		want := slices.Clone(got)
		pair[0](got[:2*n])
		pair[1](want[:2*n])
		agree(t, what, got, want)
	}
}
