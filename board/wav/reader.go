package wav

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Reader decodes a WAV file or pipe from start to end.
type Reader struct {
	*source
	format      Format
	decode      decoder
	sampleBytes int
	bigEndian   bool

	length     int64 // bytes of sound that the header promises; -1 for unknown
	frames     int64
	taken      int64 // bytes of sound read
	unfinished bool
	ended      bool
	doubt      string // about the header
	warning    string
}

// NewReader reads the header. The name is for messages; "-" is standard input.
func NewReader(r io.Reader, name string) (*Reader, error) {
	src, err := newSource(r, name)
	if err != nil {
		return nil, err
	}
	h, size, err := readHeader(src)
	if err != nil {
		return nil, err
	}
	l := *h.layout
	reader := &Reader{
		source:      src,
		format:      Format{Rate: int(l.rate), Channels: l.channels, Encoding: l.encoding()},
		decode:      decoderFor(l),
		sampleBytes: l.bytes,
		bigEndian:   h.order == binary.BigEndian,
		frames:      -1,
	}
	if needs := l.bytes * l.channels; l.block < needs {
		reader.doubt = fmt.Sprintf("%s gives a block size of %d bytes, too small for its %d-bit samples, which need %d; "+
			"it was read as %[3]d-bit, so if it sounds wrong, export it again", shown(name), l.block, l.bits, needs)
	}
	reader.length, reader.unfinished = h.dataLength(size)

	present := reader.length
	if src.seeker != nil && (present < 0 || present > src.end-src.at) {
		present = max(src.end-src.at, 0)
	}
	if present >= 0 {
		reader.frames = present / int64(l.bytes*l.channels)
	}
	if !reader.bigEndian && lowAligned(l, nil) {
		if sound, _ := src.in.Peek(reader.within(bufferBytes)); lowAligned(l, sound) {
			reader.decode, reader.format.Encoding = decodeS24, S24
		}
	}
	return reader, nil
}

// Format gives the file's own encoding where a Writer can write it, and S16
// for 8-bit, A-law and mu-law.
func (r *Reader) Format() Format { return r.format }

// Frames is the length of the sound, or -1 for a pipe that does not say.
func (r *Reader) Frames() int64 { return r.frames }

// Warning says, once Read has reached the end, what was wrong with the file's
// length or block size. It is empty for a whole file.
func (r *Reader) Warning() string {
	if r.doubt != "" && r.warning != "" {
		return r.doubt + "; " + r.warning
	}
	return r.doubt + r.warning
}

// Read fills one plane for each channel, all of one length, unless the file
// ends first. After the last frame it returns 0 and io.EOF.
func (r *Reader) Read(planes [][]float32) (int, error) {
	want, err := planeLength(planes, r.format.Channels)
	if err != nil {
		return 0, err
	}
	frameBytes := r.sampleBytes * r.format.Channels
	done := 0
	for done < want && !r.ended {
		sound, err := r.in.Peek(r.within(min(want-done, bufferBytes/frameBytes) * frameBytes))
		if err != nil && !errors.Is(err, io.EOF) {
			return done, r.failed(err)
		}
		n := len(sound) / frameBytes
		if n == 0 {
			r.finish(len(sound))
			break
		}
		sound = sound[:n*frameBytes]
		if r.bigEndian {
			for at := 0; at < len(sound); at += r.sampleBytes {
				slices.Reverse(sound[at : at+r.sampleBytes])
			}
		}
		for c, plane := range planes {
			r.decode(plane[done:done+n], sound[c*r.sampleBytes:], frameBytes)
		}
		r.consume(len(sound))
		r.taken += int64(len(sound))
		done += n
	}
	if done == 0 && r.ended {
		return 0, io.EOF
	}
	return done, nil
}

// Rewind goes back to the first frame. A pipe cannot.
func (r *Reader) Rewind() error {
	if r.seeker == nil {
		return fmt.Errorf("%s is a pipe, which cannot be read twice; save it as a file first", shown(r.name))
	}
	first := r.at - r.taken
	r.taken, r.ended = 0, false
	return r.seek(first)
}

// within cuts a count of bytes down to what is left of the sound.
func (r *Reader) within(n int) int {
	if r.length < 0 {
		return n
	}
	return int(min(int64(n), r.length-r.taken))
}

// finish judges the end of the sound; stray is the size of a last, partial frame.
func (r *Reader) finish(stray int) {
	r.ended = true
	seconds := func(bytes int64) float64 {
		return float64(bytes) / float64(r.sampleBytes*r.format.Channels*r.format.Rate)
	}
	padOnly := stray == 1 && r.taken%2 == 1
	switch {
	case r.length > r.taken+int64(stray):
		r.warning = fmt.Sprintf("%s was cut short: it holds %.2f s of the %.2f s that its header promises",
			shown(r.name), seconds(r.taken), seconds(r.length))
	case r.unfinished && r.taken > 0, r.length < 0 && stray > 0 && !padOnly:
		r.warning = fmt.Sprintf("%s was cut short: it was never finished, and holds %.2f s", shown(r.name), seconds(r.taken))
	case r.length >= 0 && r.soundFollows(stray):
		r.warning = fmt.Sprintf("%s goes on past the %.2f s that its header gives, and the rest was left out; recover it with: %s",
			shown(r.name), seconds(r.taken), conversion(r.name, "-ignore_length 1 ", ""))
	}
}

// soundFollows spots a recorder that died some time after it last updated the
// header: what comes next is long, and is neither a chunk, a tag nor padding.
func (r *Reader) soundFollows(stray int) bool {
	const enough = 4096
	next, _ := r.in.Peek(stray + enough)
	if len(next) < stray+enough {
		return false
	}
	next = next[stray:]
	return !printable(next[:3]) && !printable(next[1:5]) && slices.Max(next) > 0
}

func planeLength(planes [][]float32, channels int) (int, error) {
	if len(planes) != channels {
		return 0, fmt.Errorf("wav: %d planes for %d channels", len(planes), channels)
	}
	for _, plane := range planes {
		if len(plane) != len(planes[0]) {
			return 0, errors.New("wav: planes differ in length")
		}
	}
	return len(planes[0]), nil
}
