// Package wav streams WAV files, as recorders and DAWs write them, to and from
// planes of float32 in which full scale is 1. Memory does not depend on a
// file's length or on anything its header claims.
package wav

import (
	"fmt"
	"strings"
)

// The limits of a file, read or written.
const (
	maxChannels = 8
	minRate     = 8000
	maxRate     = 384000
)

// Format tags of the fmt chunk.
const (
	tagPCM        = 0x0001
	tagFloat      = 0x0003
	tagALaw       = 0x0006
	tagMuLaw      = 0x0007
	tagExtensible = 0xFFFE
)

// noLength fills a size field whose value is not known, or is in the ds64 chunk.
const noLength = 0xFFFFFFFF

// bufferBytes is how much is read or written at a time.
const bufferBytes = 64 << 10

// Format is the shape of a file's sound.
type Format struct {
	Rate, Channels int
	Encoding       Encoding
}

// Encoding is a sample format that a Writer can write.
type Encoding int

// The encodings that a user can ask for.
const (
	S16 Encoding = iota
	S24
	F32
	// These two are only ever carried over from an input.
	s32
	f64
)

var encodings = [...]struct {
	name       string
	tag, bytes int
}{
	S16: {"s16", tagPCM, 2},
	S24: {"s24", tagPCM, 3},
	F32: {"f32", tagFloat, 4},
	s32: {"s32", tagPCM, 4},
	f64: {"f64", tagFloat, 8},
}

// ParseEncoding takes "s16", "s24" or "f32", in any letter case.
func ParseEncoding(name string) (Encoding, error) {
	for e := S16; e <= F32; e++ {
		if strings.EqualFold(name, e.String()) {
			return e, nil
		}
	}
	return 0, fmt.Errorf("%q is not a sample format; use s16, s24 or f32", name)
}

func (e Encoding) known() bool { return e >= 0 && int(e) < len(encodings) }

func (e Encoding) String() string {
	if !e.known() {
		return fmt.Sprintf("encoding %d", int(e))
	}
	return encodings[e].name
}
