package wav

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

var (
	le binary.ByteOrder = binary.LittleEndian
	be binary.ByteOrder = binary.BigEndian
)

// pack lays out strings and fixed-size values, to build files by hand.
func pack(order binary.ByteOrder, values ...any) string {
	var b bytes.Buffer
	for _, v := range values {
		if text, ok := v.(string); ok {
			b.WriteString(text)
		} else if err := binary.Write(&b, order, v); err != nil {
			panic(err)
		}
	}
	return b.String()
}

func chunk(order binary.ByteOrder, id string, values ...any) string {
	body := pack(order, values...)
	return pack(order, id, uint32(len(body)), body, strings.Repeat("\x00", len(body)%2))
}

func fmtChunk(order binary.ByteOrder, tag, channels uint16, rate uint32, size, bits uint16, more ...any) string {
	return chunk(order, "fmt ", append([]any{tag, channels, rate, rate * uint32(channels*size), channels * size, bits}, more...)...)
}

func riff(chunks ...string) string { return chunk(le, "RIFF", "WAVE", strings.Join(chunks, "")) }
func rifx(chunks ...string) string { return chunk(be, "RIFX", "WAVE", strings.Join(chunks, "")) }

const guidTail = "\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"

var (
	mono16 = fmtChunk(le, 1, 1, 48000, 2, 16)
	// Every take below holds these samples, unless it says otherwise.
	samples   = []float32{0, 0.5, -0.25, -1}
	samples16 = []int16{0, 0x4000, -0x2000, -0x8000}
	data16    = chunk(le, "data", samples16)
)

// pipe hides a reader's Seek and gives a byte at a time.
func pipe(file string) io.Reader { return iotest.OneByteReader(strings.NewReader(file)) }

// readAll interleaves what it reads in blocks of the given length.
func readAll(t testing.TB, r *Reader, block int) (all []float32) {
	t.Helper()
	planes := make([][]float32, r.Format().Channels)
	for c := range planes {
		planes[c] = make([]float32, block)
	}
	for {
		n, err := r.Read(planes)
		if errors.Is(err, io.EOF) {
			return all
		}
		if err != nil || n == 0 {
			t.Fatalf("read %d frames: %v", n, err)
		}
		for i := range n {
			for _, plane := range planes {
				all = append(all, plane[i])
			}
		}
	}
}

func open(t testing.TB, in io.Reader) *Reader {
	t.Helper()
	r, err := NewReader(in, "take.wav")
	if err != nil {
		t.Fatal(err)
	}
	return r
}

var takes = []struct {
	story, file string
	encoding    Encoding
	want        []float32
}{
	{"16 bits", riff(mono16, data16), S16, nil},
	{"8 bits, unsigned", riff(fmtChunk(le, 1, 1, 8000, 1, 8), chunk(le, "data", "\x80\xc0\x60\x00")), S16, nil},
	{"24 bits", riff(fmtChunk(le, 1, 2, 96000, 3, 24), chunk(le, "data", "\x00\x00\x00\x00\x00\x40\x00\x00\xe0\x00\x00\x80")), S24, nil},
	{"32 bits", riff(fmtChunk(le, 1, 1, 384000, 4, 32), chunk(le, "data", []int32{0, 1 << 30, -1 << 29, -1 << 31})), s32, nil},
	{"12 bits at the top of 16", riff(fmtChunk(le, 1, 4, 8000, 2, 12), data16), S16, nil},
	{"24 bits at the top of 32", riff(fmtChunk(le, 1, 1, 48000, 4, 24), chunk(le, "data", []int32{0, 1 << 30, -1 << 29, -1 << 31})), s32, nil},
	{"arecord's 24 bits at the bottom of 32", riff(fmtChunk(le, 1, 1, 48000, 4, 24), chunk(le, "data", []int32{0, 1 << 22, -1 << 21, -1 << 23})), S24, nil},
	{"float", riff(fmtChunk(le, 3, 1, 48000, 4, 32, uint16(0)), chunk(le, "fact", uint32(4)), chunk(le, "data", samples)), F32, nil},
	{"float past full scale", riff(fmtChunk(le, 3, 1, 48000, 4, 32), chunk(le, "data", float32(-3))), F32, []float32{-3}},
	{"double", riff(fmtChunk(le, 3, 1, 48000, 8, 64), chunk(le, "data", []float64{0, 0.5, -0.25, -1})), f64, nil},
	// The smallest and largest steps in G.711's tables.
	{"A-law", riff(fmtChunk(le, 6, 1, 8000, 1, 8), chunk(le, "data", "\xd5\x55\xaa\x2a")), S16, []float32{1. / 4096, -1. / 4096, 4032. / 4096, -4032. / 4096}},
	{"mu-law", riff(fmtChunk(le, 7, 1, 8000, 1, 8), chunk(le, "data", "\xff\xfe\x80\x00")), S16, []float32{0, 2. / 8192, 8031. / 8192, -8031. / 8192}},
	{"extensible float", riff(fmtChunk(le, 0xFFFE, 2, 48000, 4, 32, []uint16{22, 32}, []uint32{3, 3}, guidTail), chunk(le, "data", samples)), F32, nil},
	{"eight channels", riff(fmtChunk(le, 1, 8, 48000, 2, 16), chunk(le, "data", samples16, samples16)), S16, slices.Concat(samples, samples)},
	{"big-endian", rifx(fmtChunk(be, 1, 2, 44100, 2, 16), chunk(be, "data", samples16)), S16, nil},
	{"big-endian 24 bits", rifx(fmtChunk(be, 1, 1, 44100, 3, 24), chunk(be, "data", "\x00\x00\x01")), S24, []float32{1. / (1 << 23)}},
	{"big-endian extensible", rifx(fmtChunk(be, 0xFFFE, 1, 48000, 4, 32, []uint16{22, 32}, []uint32{0, 3}, guidTail), chunk(be, "data", samples)), F32, nil},
	{"RF64", pack(le, "RF64\xff\xff\xff\xffWAVE", chunk(le, "ds64", []uint64{0, 8, 4}, uint32(0)), mono16, "data\xff\xff\xff\xff", samples16, chunk(le, "LIST", "tail")), S16, nil},
	{"chunks before, between and after", riff(chunk(le, "bext", "odd"), mono16, chunk(le, "iXML", strings.Repeat("x", 70001)), data16, chunk(le, "cue ", "1234")), S16, nil},
	{"an odd chunk with no pad byte", riff(mono16, pack(le, "note", uint32(3), "odd"), data16), S16, nil},
	{"an odd chunk padded with a letter", riff(mono16, pack(le, "note", uint32(3), "oddx"), data16), S16, nil},
	{"an ID3 tag in front", "ID3\x03\x00\x00\x00\x00\x00\x03tag" + riff(mono16, data16), S16, nil},
	{"ffmpeg's pipe", pack(le, "RIFF\xff\xff\xff\xffWAVE", mono16, "data\xff\xff\xff\xff", samples16), S16, nil},
	{"sox's pipe", pack(le, "RIFF\x24\xf0\xff\x7fWAVE", mono16, "data\x00\xf0\xff\x7f", samples16), S16, nil},
	{"no sound, and a chunk after it", riff(mono16, chunk(le, "data"), chunk(le, "LIST", "tail")), S16, []float32{}},
}

func TestEveryKindOfTakeReadsFromAFileAndAPipe(t *testing.T) {
	for _, take := range takes {
		t.Run(take.story, func(t *testing.T) {
			want := take.want
			if want == nil {
				want = samples
			}
			file := open(t, strings.NewReader(take.file))
			if frames := int64(len(want) / file.Format().Channels); file.Frames() != frames || file.Format().Encoding != take.encoding {
				t.Errorf("%d frames of %v, want %d of %v", file.Frames(), file.Format().Encoding, frames, take.encoding)
			}
			for _, r := range []*Reader{file, open(t, pipe(take.file))} {
				if got := readAll(t, r, 3); !slices.Equal(got, want) || r.Warning() != "" {
					t.Errorf("got %v and warning %q, want %v", got, r.Warning(), want)
				}
			}
			if err := file.Rewind(); err != nil || !slices.Equal(readAll(t, file, 100), want) {
				t.Errorf("the second reading differs (%v)", err)
			}
		})
	}
}

func TestABlockSizeThatIsTooSmallIsNamed(t *testing.T) {
	for want, format := range map[string]string{
		"block size of 0 bytes, too small for its 16-bit samples, which need 2": fmtChunk(le, 1, 1, 48000, 0, 16),
		"block size of 1 bytes, too small for its 16-bit samples, which need 2": fmtChunk(le, 1, 1, 48000, 1, 16),
		"block size of 2 bytes, too small for its 16-bit samples, which need 4": fmtChunk(le, 1, 2, 48000, 1, 16),
	} {
		r := open(t, pipe(riff(format, data16)))
		if got := readAll(t, r, 3); !slices.Equal(got, samples) || !strings.Contains(r.Warning(), want) {
			t.Errorf("got %v and warning %q, want %q", got, r.Warning(), want)
		}
	}
}

func TestTheFormatMayFollowTheSoundInAFile(t *testing.T) {
	take := riff(data16, mono16)
	if got := readAll(t, open(t, strings.NewReader(take)), 8); !slices.Equal(got, samples) {
		t.Errorf("got %v", got)
	}
	if _, err := NewReader(pipe(take), "-"); err == nil || !strings.Contains(err.Error(), "as a file") {
		t.Errorf("from a pipe: %v", err)
	}
}

func TestARecordingThatWasCutShortPlaysAsFarAsItGoes(t *testing.T) {
	whole := riff(mono16, data16)
	for _, c := range []struct {
		story, file, warning string
		frames               int
	}{
		{"the copy stopped between samples", whole[:len(whole)-2], "cut short", 3},
		{"the copy stopped inside a sample", whole[:len(whole)-3], "cut short", 2},
		{"the copy stopped at the first sample", whole[:len(whole)-8], "cut short", 0},
		{"the battery died before the header was written", pack(le, "RIFF\x00\x00\x00\x00WAVE", mono16, "data\x00\x00\x00\x00", samples16), "never finished", 4},
		{"a saved pipe stopped inside a sample", pack(le, "RIFF\xff\xff\xff\xffWAVE", mono16, "data\xff\xff\xff\xff", samples16, "\x01"), "cut short", 4},
		{"the battery died long after the header was written", whole + strings.Repeat("\x01\xf0", 5000), "-ignore_length 1", 4},
	} {
		r := open(t, strings.NewReader(c.file))
		got := readAll(t, r, 64)
		if !slices.Equal(got, samples[:c.frames]) || r.Frames() != int64(c.frames) || !strings.Contains(r.Warning(), c.warning) {
			t.Errorf("%s: got %v of %d frames and warning %q", c.story, got, r.Frames(), r.Warning())
		}
	}
}

func TestAFailingDiskIsAnErrorAndNotAnEnd(t *testing.T) {
	broken := errors.New("input/output error")
	whole := riff(mono16, data16)
	r := open(t, io.MultiReader(strings.NewReader(whole[:len(whole)-4]), iotest.ErrReader(broken)))
	if _, err := r.Read([][]float32{make([]float32, 4)}); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestNoLengthFieldCausesALargeAllocation(t *testing.T) {
	for _, take := range takes {
		for at := 4; at < min(len(take.file)-4, 80); at += 2 {
			lie := take.file[:at] + "\xf0\xff\xff\x7e" + take.file[at+4:]
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			if r, err := NewReader(strings.NewReader(lie), "lie.wav"); err == nil {
				readAll(t, r, 16)
			}
			runtime.ReadMemStats(&after)
			if grew := after.TotalAlloc - before.TotalAlloc; grew > 1<<20 {
				t.Fatalf("%s with byte %d changed took %d bytes", take.story, at, grew)
			}
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, take := range takes {
		if len(take.file) < 1000 {
			f.Add([]byte(take.file))
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := NewReader(bytes.NewReader(file), "take.wav")
		if err != nil {
			if text := err.Error(); strings.Contains(text, "\n") || !strings.Contains(text, "take.wav") {
				t.Fatalf("not one line that names the file: %q", text)
			}
			return
		}
		got := readAll(t, r, 7)
		if int64(len(got)) != r.Frames()*int64(r.Format().Channels) || len(got) > len(file) {
			t.Fatalf("%d samples for %d frames from %d bytes", len(got), r.Frames(), len(file))
		}
		if _, err := NewWriter(io.Discard, r.Format()); err != nil {
			t.Fatal(err)
		}
		// A pipe cannot tell a 2 GiB placeholder from a length, but the sound is the same.
		if piped, err := NewReader(struct{ io.Reader }{bytes.NewReader(file)}, "-"); err == nil {
			same := func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }
			if !slices.EqualFunc(readAll(t, piped, 64), got, same) {
				t.Fatal("a pipe reads differently")
			}
		}
	})
}
