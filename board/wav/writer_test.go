package wav

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func write(t testing.TB, out io.Writer, f Format, planes [][]float32, block int) {
	t.Helper()
	w, err := NewWriter(out, f)
	for at := 0; at < len(planes[0]) && err == nil; at += block {
		var part [][]float32
		for _, plane := range planes {
			part = append(part, plane[at:min(at+block, len(plane))])
		}
		err = w.Write(part)
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
}

// saved is what a file holds after write.
func saved(t *testing.T, flags int, f Format, planes ...[]float32) string {
	t.Helper()
	file, err := os.OpenFile(filepath.Join(t.TempDir(), "out.wav"), os.O_CREATE|os.O_WRONLY|flags, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	write(t, file, f, planes, 1000)
	content, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func through(t *testing.T, e Encoding, x []float32) []float32 {
	t.Helper()
	var out bytes.Buffer
	write(t, &out, Format{48000, 1, e}, [][]float32{x}, 1000)
	return readAll(t, open(t, &out), 1000)
}

func TestFilesAreLaidOutAsTheStandardSays(t *testing.T) {
	junk := chunk(le, "JUNK", make([]byte, 28))
	half := []float32{0.5}
	for _, c := range []struct{ got, want string }{
		{saved(t, 0, Format{48000, 1, S16}, samples), riff(junk, mono16, data16)},
		{saved(t, 0, Format{44100, 1, S24}, half), riff(junk, fmtChunk(le, 1, 1, 44100, 3, 24), chunk(le, "data", "\x00\x00\x40"))},
		{saved(t, 0, Format{8000, 1, F32}, samples), riff(junk, fmtChunk(le, 3, 1, 8000, 4, 32, uint16(0)), chunk(le, "fact", uint32(4)), chunk(le, "data", samples))},
		{saved(t, 0, Format{48000, 3, S16}, half, []float32{0}, half),
			riff(junk, fmtChunk(le, 0xFFFE, 3, 48000, 2, 16, []uint16{22, 16}, []uint32{0, 1}, guidTail), chunk(le, "data", []int16{0x4000, 0, 0x4000}))},
		{saved(t, os.O_APPEND, Format{48000, 1, S16}, samples), pack(le, "RIFF\xff\xff\xff\xffWAVE", junk, mono16, "data\xff\xff\xff\xff", samples16)},
	} {
		if c.got != c.want {
			t.Errorf("got  %q\nwant %q", c.got, c.want)
		}
	}
}

func TestAPipeThatIsAFileGetsAStreamWithNoLength(t *testing.T) {
	from, to, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer from.Close()
	write(t, to, Format{48000, 1, S24}, [][]float32{samples[:3]}, 2)
	to.Close()
	r := open(t, from)
	if got := readAll(t, r, 8); !slices.Equal(got, samples[:3]) || r.Frames() != -1 || r.Warning() != "" {
		t.Errorf("got %v, %d frames, warning %q", got, r.Frames(), r.Warning())
	}
}

// hollow is a file that keeps only its first bytes.
type hollow struct {
	head    [200]byte
	at, end int64
}

func (h *hollow) Write(p []byte) (int, error) {
	if h.at < int64(len(h.head)) {
		copy(h.head[h.at:], p)
	}
	h.at += int64(len(p))
	h.end = max(h.end, h.at)
	return len(p), nil
}

func (h *hollow) Seek(offset int64, whence int) (int64, error) {
	h.at = offset + []int64{0, h.at, h.end}[whence]
	return h.at, nil
}

func TestPastFourGibibytesTheFileBecomesRF64(t *testing.T) {
	const frames = 1<<31 + 4
	var file hollow
	w, _ := NewWriter(&file, Format{48000, 1, S16})
	// Encoding all but the last frames would take many seconds.
	w.flush()
	w.written = 2 * (frames - 4)
	file.at += w.written
	if err := errors.Join(w.Write([][]float32{samples}), w.Close()); err != nil {
		t.Fatal(err)
	}
	want := pack(le, "RF64\xff\xff\xff\xffWAVE", chunk(le, "ds64", []int64{file.end - 8, 2 * frames, frames}, uint32(0)), mono16, "data\xff\xff\xff\xff")
	if got := string(file.head[:len(want)]); got != want || file.at != file.end {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if r := open(t, pipe(want)); r.Frames() != frames {
		t.Errorf("read back as %d frames", r.Frames())
	}
}

func TestSoundThatFitsPassesBitForBit(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 1))
	for e, bits := range map[Encoding]int{S16: 16, S24: 24, s32: 24, F32: 24, f64: 24} {
		full := 1 << (bits - 1)
		x := []float32{-1, float32(full-1) / float32(full)}
		for range 5000 {
			x = append(x, float32(dice.IntN(2*full)-full)/float32(full))
		}
		if !slices.Equal(through(t, e, x), x) {
			t.Errorf("%v changed it", e)
		}
	}
}

func TestDitherKeepsASoundSmallerThanOneStep(t *testing.T) {
	const step, frames = 1.0 / (1 << 15), 100_000
	for _, level := range []float64{0.1, 0.25, 0.5, -0.8} {
		x := slices.Repeat([]float32{float32(level * step)}, frames)
		got := through(t, S16, append(x, make([]float32, 1000)...))
		var mean, power float64
		for _, y := range got[:frames] {
			miss := float64(y)/step - level
			mean, power = mean+miss/frames, power+miss*miss/frames
		}
		// Triangular dither leaves no bias, and a noise of a quarter of a step squared at every level.
		if math.Abs(mean) > 0.01 || math.Abs(power-0.25) > 0.01 {
			t.Errorf("at %v steps the error has mean %.3f and power %.3f", level, mean, power)
		}
		if rest := got[frames+ditherHold:]; slices.Max(rest) != 0 || slices.Min(rest) != 0 {
			t.Error("the silence afterwards is not silent")
		}
	}
}

func TestOverloadsNeverWrap(t *testing.T) {
	inf := float32(math.Inf(1))
	x := slices.Repeat([]float32{0.9999999, 1, 1.5, 1e30, inf, -0.9999999, -1, -1.5, -inf, inf - inf}, 100)
	for _, e := range []Encoding{S16, S24, s32} {
		for i, y := range through(t, e, x) {
			want := []float32{1, 1, 1, 1, 1, -1, -1, -1, -1, 0}[i%10]
			if math.Abs(float64(y-want)) > 1e-4 {
				t.Fatalf("%v made %v into %v", e, x[i], y)
			}
		}
	}
}

func TestTheBytesDoNotDependOnTheBlocks(t *testing.T) {
	planes := [][]float32{sine(440, 48000, 40000), append(sine(100, 48000, 100), make([]float32, 39900)...)}
	var first, other bytes.Buffer
	write(t, &first, Format{48000, 2, S24}, planes, 40000)
	for _, block := range []int{1, 7, 64, 4099} {
		other.Reset()
		if write(t, &other, Format{48000, 2, S24}, planes, block); !bytes.Equal(first.Bytes(), other.Bytes()) {
			t.Errorf("blocks of %d differ", block)
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	from, to := io.Pipe()
	full := errors.New("no space left on device")
	from.CloseWithError(full)
	w, _ := NewWriter(to, Format{48000, 1, F32})
	if err := w.Write([][]float32{make([]float32, bufferBytes)}); !errors.Is(err, full) || !errors.Is(w.Close(), full) {
		t.Errorf("got %v", err)
	}
}

func TestEncodingsAreChosenByName(t *testing.T) {
	if e, err := ParseEncoding("S24"); e != S24 || err != nil {
		t.Errorf("got %v, %v", e, err)
	}
	if _, err := ParseEncoding("mp3"); err == nil || !strings.Contains(err.Error(), "s16, s24 or f32") {
		t.Errorf("got %v", err)
	}
}

// stream is an endless stereo take on its way from a Reader to a Writer.
func stream(t testing.TB, e Encoding) (step func()) {
	size := uint16(encodings[e].bytes)
	head := pack(le, "RIFF\xff\xff\xff\xffWAVE", fmtChunk(le, uint16(encodings[e].tag), 2, 48000, size, 8*size), "data\xff\xff\xff\xff")
	r := open(t, io.MultiReader(strings.NewReader(head), endless(0x3d)))
	w, _ := NewWriter(io.Discard, r.Format())
	in, out := [][]float32{make([]float32, 1024), make([]float32, 1024)}, [][]float32{sine(440, 48000, 1024), sine(50, 48000, 1024)}
	return func() {
		if _, err := r.Read(in); err != nil || w.Write(out) != nil {
			t.Fatal("the stream broke")
		}
	}
}

func TestStreamingMakesNoGarbage(t *testing.T) {
	for _, e := range []Encoding{S16, S24, F32} {
		if n := testing.AllocsPerRun(100, stream(t, e)); n != 0 {
			t.Errorf("%v: %v allocations a block", e, n)
		}
	}
}

func BenchmarkReadAndWrite(b *testing.B) {
	for _, e := range []Encoding{S16, S24, F32} {
		b.Run(e.String(), func(b *testing.B) {
			step := stream(b, e)
			for b.Loop() {
				step()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/2048, "ns/sample")
		})
	}
}
