package wav

import (
	"encoding/binary"
	"math"
)

// ditherHold is how many samples in a row must fit the integer grid before
// dither stops. Processed sound fits now and then by chance, and dither that
// came and went with it would be a distortion of its own.
const ditherHold = 32

// encoder turns one channel into little-endian samples.
type encoder struct {
	encoding Encoding
	noise    uint64 // the state of a linear congruential generator
	hold     int    // samples of dither still due
}

// newEncoder seeds each channel differently, and the same on every run.
func newEncoder(e Encoding, channel int) encoder {
	return encoder{encoding: e, noise: uint64(channel+1) * 0x9E3779B97F4A7C15}
}

// encode writes src to dst, stride bytes apart.
func (e *encoder) encode(dst []byte, src []float32, stride int) {
	le := binary.LittleEndian
	switch e.encoding {
	case S16:
		for i, x := range src {
			le.PutUint16(dst[i*stride:], uint16(e.quantise(x, 1<<15)))
		}
	case S24:
		for i, x := range src {
			v, b := e.quantise(x, 1<<23), dst[i*stride:i*stride+3]
			b[0], b[1], b[2] = byte(v), byte(v>>8), byte(v>>16)
		}
	case s32:
		for i, x := range src {
			le.PutUint32(dst[i*stride:], uint32(e.quantise(x, 1<<31)))
		}
	case F32:
		for i, x := range src {
			le.PutUint32(dst[i*stride:], math.Float32bits(x))
		}
	case f64:
		for i, x := range src {
			le.PutUint64(dst[i*stride:], math.Float64bits(float64(x)))
		}
	}
}

// quantise rounds x to a whole number from -full to full-1. Sound that already
// fits, such as a bypassed recording or silence, passes untouched; the rest
// gets triangular dither of one step either way.
func (e *encoder) quantise(x float32, full float64) int32 {
	v := float64(x) * full
	whole := math.Floor(v)
	if whole != v {
		e.hold = ditherHold
	}
	if e.hold > 0 {
		e.hold--
		e.noise = e.noise*6364136223846793005 + 1442695040888963407
		// The generator's low bits are poor; two 20-bit draws come from the top.
		triangle := int32(e.noise>>44) - int32(e.noise>>24&(1<<20-1))
		whole = math.Floor(v + 0.5 + float64(triangle)/(1<<20))
	}
	switch {
	case whole >= -full && whole < full:
		return int32(whole)
	case whole > 0:
		return int32(full - 1)
	case whole < 0:
		return int32(-full)
	}
	return 0 // NaN
}
