package wav

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// maxHeaderBytes bounds what may come before the sound, so that an endless
// stream of anything else is refused. Cover art is the largest honest use.
const maxHeaderBytes = 256 << 20

// layout is what the fmt chunk says about the samples.
type layout struct {
	tag, channels int
	rate          int64
	bits, bytes   int // of a sample, and of the container that it sits in
	block         int // the bytes in a frame, as the header has it
	extensible    bool
}

// header walks the chunks that come before the sound.
type header struct {
	*source
	order   binary.ByteOrder
	rf64    bool
	riffEnd int64 // where the header says that the file ends
	size64  int64 // the data size in ds64, or 0
	layout  *layout
}

// readHeader leaves src at the first sample, and returns the size field of
// the data chunk.
func readHeader(src *source) (h *header, size uint32, err error) {
	h = &header{source: src, order: binary.LittleEndian}
	if err := h.readRIFF(); err != nil {
		return nil, 0, err
	}
	dataAt := int64(-1)
	for {
		chunk, err := h.take(8)
		if err != nil {
			return nil, 0, h.trouble(err)
		}
		id, length := string(chunk[:4]), h.order.Uint32(chunk[4:])
		switch {
		case id == "data" && h.layout != nil:
			return h, length, nil
		case id == "data" && h.seeker == nil:
			return nil, 0, fmt.Errorf("%s has its format after its sound, which a pipe cannot carry; give it as a file", shown(h.name))
		case id == "data":
			dataAt, size = h.at, length
			err = h.skip(int64(length))
		case h.at+int64(length) > maxHeaderBytes && dataAt < 0, !printable(chunk[:4]) && h.at > bufferBytes:
			return nil, 0, h.damaged("no sound was found in it")
		case id == "fmt ":
			err = h.readFormat(length)
		case id == "ds64":
			err = h.readSizes(length)
		default:
			err = h.skip(int64(length))
		}
		if err != nil {
			return nil, 0, h.trouble(err)
		}
		if dataAt >= 0 && h.layout != nil {
			return h, size, h.seek(dataAt)
		}
		if length%2 == 1 {
			h.skipPad()
		}
	}
}

func (h *header) readRIFF() error {
	head, err := h.in.Peek(12)
	tagged := len(head) == 12 && bytes.HasPrefix(head, []byte("ID3"))
	if tagged {
		// The tag's length is in four 7-bit bytes. What follows it tells the format.
		length := int64(head[6]&127)<<21 | int64(head[7]&127)<<14 | int64(head[8]&127)<<7 | int64(head[9]&127)
		if head, err = nil, h.skip(10+length); err == nil {
			head, err = h.in.Peek(12)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return h.trouble(err)
	}
	switch string(head[:min(4, len(head))]) {
	case "RIFF":
	case "RIFX":
		h.order = binary.BigEndian
	case "RF64", "BW64":
		h.rf64 = true
	default:
		return notWAV(h.name, head, tagged)
	}
	if len(head) < 12 {
		return h.trouble(io.EOF)
	}
	if string(head[8:]) != "WAVE" {
		return notWAV(h.name, head, false)
	}
	h.riffEnd = h.at + 8 + int64(h.order.Uint32(head[4:]))
	return h.skip(12)
}

// skipPad passes the byte that follows a chunk of odd length. Some programs
// leave it out, and then the next chunk's name starts at once.
func (h *header) skipPad() {
	next, _ := h.in.Peek(5)
	if len(next) < 5 {
		return
	}
	if known := func(id []byte) bool { return string(id) == "data" || string(id) == "fmt " }; known(next[1:]) ||
		!known(next[:4]) && (next[0] == ' ' || !printable(next[:4])) {
		h.consume(1)
	}
}

func (h *header) readSizes(length uint32) error {
	if length < 16 {
		return h.damaged("its ds64 chunk is too short")
	}
	body, err := h.take(16)
	if err != nil {
		return err
	}
	if size := h.order.Uint64(body[8:]); size < math.MaxInt64/2 {
		h.size64 = int64(size)
	}
	return h.skip(int64(length) - 16)
}

func (h *header) readFormat(length uint32) error {
	if length < 14 {
		return h.damaged("its fmt chunk is too short")
	}
	body, err := h.take(int(min(length, 40)))
	if err != nil {
		return err
	}
	field := func(at int) int { return int(h.order.Uint16(body[at:])) }
	l := layout{tag: field(0), channels: field(2), rate: int64(h.order.Uint32(body[4:]))}
	l.block = field(12)
	if len(body) >= 16 {
		l.bits = field(14)
	}
	if l.tag == tagExtensible {
		if len(body) < 28 {
			return h.damaged("its fmt chunk is too short")
		}
		// The tag opens a GUID. Big-endian writers disagree on which half of
		// that first word it takes; the other half is zero.
		l.tag, l.extensible = field(24)|field(26), true
	}
	// The frame size gives the container, unless it cannot hold the bits.
	l.bytes = (l.bits + 7) / 8
	if l.channels > 0 && l.block%l.channels == 0 && l.block/l.channels > l.bytes {
		l.bytes = l.block / l.channels
	}
	if err := h.check(l); err != nil {
		return err
	}
	h.layout = &l
	return h.skip(int64(length) - int64(len(body)))
}

func (h *header) check(l layout) error {
	refuse := func(options, format string, args ...any) error {
		return refusal(fmt.Sprintf("%s %s; convert it with: %s", shown(h.name), fmt.Sprintf(format, args...), conversion(h.name, "", options)))
	}
	switch {
	case l.channels == 0 || l.rate == 0:
		return h.damaged("its header gives no channels or no sample rate")
	case codecs[l.tag] != "":
		return refuse("", "holds %s, not plain samples", codecs[l.tag])
	case l.tag != tagPCM && l.tag != tagFloat && l.tag != tagALaw && l.tag != tagMuLaw:
		return refuse("", "holds compressed sound (format 0x%04X)", l.tag)
	case decoderFor(l) == nil:
		return refuse("", "has %d-bit samples of a kind that cannot be read", 8*l.bytes)
	case l.channels > maxChannels:
		return refuse("-af 'pan=stereo|c0=c0|c1=c1' ", "has %d channels and the limit is %d", l.channels, maxChannels)
	case l.rate < minRate || l.rate > maxRate:
		return refuse("-ar 48000 ", "has a sample rate of %d Hz, outside %d to %d", l.rate, minRate, maxRate)
	}
	return nil
}

// dataLength turns the data chunk's size field into bytes, or -1 for "until
// the file ends". unfinished is set if a recorder never came back to fill it in.
func (h *header) dataLength(size uint32) (length int64, unfinished bool) {
	switch {
	case h.rf64 && h.size64 > 0:
		return h.size64, false
	case size == noLength:
		return -1, false
	case size == 0:
		next, _ := h.in.Peek(8)
		if len(next) == 8 && printable(next[:4]) && h.at+8+int64(h.order.Uint32(next[4:])) <= h.riffEnd {
			return 0, false // truly empty, and another chunk follows
		}
		return -1, h.seeker != nil
	case size >= 0x7FFF0000-64 && size <= 0x80000000 && h.at+int64(size) > h.end:
		return -1, false // what sox, arecord and GStreamer write to a pipe
	}
	return int64(size), false
}

// refusal is an error that already names the file and the mend.
type refusal string

func (r refusal) Error() string { return string(r) }

func (h *header) damaged(how string) error {
	return refusal(fmt.Sprintf("%s is damaged: %s; export it again", shown(h.name), how))
}

func (h *header) trouble(err error) error {
	switch {
	case errors.As(err, new(refusal)):
		return err
	case errors.Is(err, io.EOF):
		return h.damaged("it ends before its sound begins")
	}
	return h.failed(err)
}

// printable reports whether id could be the name of a chunk.
func printable(id []byte) bool {
	for _, b := range id {
		if b < ' ' || b > '~' {
			return false
		}
	}
	return true
}
