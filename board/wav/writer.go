package wav

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// Writer encodes a WAV file. The same samples give the same bytes, however
// they are split between calls.
type Writer struct {
	out      io.Writer
	seeker   io.WriteSeeker // nil for a pipe
	start    int64
	format   Format
	channels []encoder
	buffer   []byte
	written  int64 // bytes of sound
	err      error
}

var errClosed = errors.New("wav: the writer is closed")

// NewWriter starts a file. Until Close, and for good if w cannot seek, its
// header says that the sound runs to the end, so a cut-off file still plays.
func NewWriter(w io.Writer, f Format) (*Writer, error) {
	if f.Channels < 1 || f.Channels > maxChannels || f.Rate < minRate || f.Rate > maxRate || !f.Encoding.known() {
		return nil, fmt.Errorf("cannot write %d channels of %v at %d Hz; a WAV file has 1 to %d channels at %d to %d Hz",
			f.Channels, f.Encoding, f.Rate, maxChannels, minRate, maxRate)
	}
	writer := &Writer{out: w, format: f, buffer: make([]byte, 0, bufferBytes)}
	if seeker, ok := w.(io.WriteSeeker); ok && regular(w) && !appending(w) {
		if start, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			writer.seeker, writer.start = seeker, start
		}
	}
	for c := range f.Channels {
		writer.channels = append(writer.channels, newEncoder(f.Encoding, c))
	}
	writer.buffer = append(writer.buffer, writer.header(-1)...)
	return writer, nil
}

// appending spots a file opened as by ">>", where a rewritten header would
// land at the end. Such a file refuses even an empty WriteAt.
func appending(w io.Writer) bool {
	file, ok := w.(io.WriterAt)
	if !ok {
		return false
	}
	_, err := file.WriteAt(nil, 0)
	return err != nil
}

// Write adds one plane for each channel, all of one length.
func (w *Writer) Write(planes [][]float32) error {
	frames, err := planeLength(planes, w.format.Channels)
	if err != nil {
		return err
	}
	sampleBytes := encodings[w.format.Encoding].bytes
	frameBytes := sampleBytes * w.format.Channels
	for done := 0; done < frames && w.err == nil; {
		at := len(w.buffer)
		n := min(frames-done, (cap(w.buffer)-at)/frameBytes)
		if n == 0 {
			w.flush()
			continue
		}
		w.buffer = w.buffer[:at+n*frameBytes]
		for c, plane := range planes {
			w.channels[c].encode(w.buffer[at+c*sampleBytes:], plane[done:done+n], frameBytes)
		}
		w.written += int64(n * frameBytes)
		done += n
	}
	return w.err
}

func (w *Writer) flush() {
	if w.err == nil {
		_, w.err = w.out.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
}

// Close writes what is buffered and finishes the header. It does not close
// the underlying writer.
func (w *Writer) Close() error {
	// On a pipe the pad byte would be taken for sound.
	if w.seeker != nil && w.written%2 == 1 {
		w.buffer = append(w.buffer, 0)
	}
	w.flush()
	if w.err == nil && w.seeker != nil {
		w.err = w.rewriteHeader()
	}
	if w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}

func (w *Writer) rewriteHeader() error {
	if _, err := w.seeker.Seek(w.start, io.SeekStart); err != nil {
		return err
	}
	if _, err := w.seeker.Write(w.header(w.written)); err != nil {
		return err
	}
	_, err := w.seeker.Seek(w.written+w.written%2, io.SeekCurrent)
	return err
}

// header is always the same size: a JUNK chunk keeps room for the ds64 chunk
// that makes a file past 4 GiB into RF64 (EBU Tech 3306). dataBytes is -1 if
// not known.
func (w *Writer) header(dataBytes int64) []byte {
	le := binary.LittleEndian
	encoding := encodings[w.format.Encoding]
	frames := dataBytes / int64(encoding.bytes*w.format.Channels)
	chunk := func(b []byte, id string, body []byte) []byte {
		return append(le.AppendUint32(append(b, id...), uint32(len(body))), body...)
	}

	const ds64Bytes = 28
	b := chunk([]byte("RIFF....WAVE"), "JUNK", make([]byte, ds64Bytes))
	b = chunk(b, "fmt ", formatChunk(w.format))
	framesAt := 0
	if encoding.tag == tagFloat {
		b = chunk(b, "fact", make([]byte, 4))
		framesAt = len(b) - 4
	}
	b = chunk(b, "data", nil)

	riffBytes := int64(len(b)) - 8 + dataBytes + dataBytes%2
	if riffBytes >= noLength {
		copy(b, "RF64")
		copy(b[12:], "ds64")
		le.PutUint64(b[20:], uint64(riffBytes))
		le.PutUint64(b[28:], uint64(dataBytes))
		le.PutUint64(b[36:], uint64(frames))
	}
	if dataBytes < 0 || riffBytes >= noLength {
		riffBytes, dataBytes, frames = noLength, noLength, noLength
	}
	le.PutUint32(b[4:], uint32(riffBytes))
	le.PutUint32(b[len(b)-4:], uint32(dataBytes))
	if framesAt > 0 {
		le.PutUint32(b[framesAt:], uint32(frames))
	}
	return b
}

// formatChunk is the plain form for mono and stereo, which every program
// reads, and the extensible one, with no speaker positions, beyond that.
func formatChunk(f Format) []byte {
	le := binary.LittleEndian
	encoding := encodings[f.Encoding]
	b := le.AppendUint16(nil, uint16(encoding.tag))
	b = le.AppendUint16(b, uint16(f.Channels))
	b = le.AppendUint32(b, uint32(f.Rate))
	b = le.AppendUint32(b, uint32(f.Rate*f.Channels*encoding.bytes))
	b = le.AppendUint16(b, uint16(f.Channels*encoding.bytes))
	b = le.AppendUint16(b, uint16(8*encoding.bytes))
	switch {
	case f.Channels > 2:
		le.PutUint16(b, tagExtensible)
		b = le.AppendUint16(b, 22)
		b = le.AppendUint16(b, uint16(8*encoding.bytes))
		b = le.AppendUint32(b, 0)
		b = le.AppendUint32(b, uint32(encoding.tag))
		b = append(b, "\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"...)
	case encoding.tag != tagPCM:
		b = le.AppendUint16(b, 0)
	}
	return b
}
