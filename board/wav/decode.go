package wav

import (
	"encoding/binary"
	"math"
)

// A decoder fills dst from little-endian samples that lie stride bytes apart.
type decoder func(dst []float32, src []byte, stride int)

// decoderFor returns nil for a layout that cannot be read. Samples narrower
// than their container sit in its top bits, so only the container matters.
func decoderFor(l layout) decoder {
	switch [2]int{l.tag, l.bytes} {
	case [2]int{tagPCM, 1}:
		return byteDecoder(func(b byte) int { return (int(b) - 128) << 8 })
	case [2]int{tagALaw, 1}:
		return byteDecoder(aLaw)
	case [2]int{tagMuLaw, 1}:
		return byteDecoder(muLaw)
	case [2]int{tagPCM, 2}:
		return decodeS16
	case [2]int{tagPCM, 3}:
		return decodeS24
	case [2]int{tagPCM, 4}:
		return decodeS32
	case [2]int{tagFloat, 4}:
		return decodeF32
	case [2]int{tagFloat, 8}:
		return decodeF64
	}
	return nil
}

// encoding is the narrowest that a Writer has which loses nothing of l.
func (l layout) encoding() Encoding {
	for e, known := range encodings {
		if known.tag == l.tag && known.bytes == l.bytes {
			return Encoding(e)
		}
	}
	return S16
}

// lowAligned spots arecord's S24_LE, which against the standard keeps 24 bits
// at the bottom of 32: the top byte then holds nothing but the sign.
func lowAligned(l layout, sound []byte) bool {
	if l.tag != tagPCM || l.extensible || l.bits != 24 || l.bytes != 4 {
		return false
	}
	for i := 3; i < len(sound); i += 4 {
		if top := sound[i]; top != 0 && (top != 0xFF || sound[i-1] < 0x80) {
			return false
		}
	}
	return true
}

// byteDecoder tabulates a rule that expands one byte to 16 bits.
func byteDecoder(expand func(byte) int) decoder {
	var table [256]float32
	for b := range table {
		table[b] = float32(expand(byte(b))) / (1 << 15)
	}
	return func(dst []float32, src []byte, stride int) {
		for i := range dst {
			dst[i] = table[src[i*stride]]
		}
	}
}

// aLaw and muLaw follow ITU-T G.711: a sign, a 3-bit segment and a 4-bit step.
func aLaw(b byte) int {
	b ^= 0x55
	level := int(b&15)<<4 + 8
	if segment := b >> 4 & 7; segment > 0 {
		level = (level + 256) << (segment - 1)
	}
	if b < 0x80 {
		return -level
	}
	return level
}

func muLaw(b byte) int {
	const bias = 132
	b = ^b
	level := (int(b&15)<<3+bias)<<(b>>4&7) - bias
	if b >= 0x80 {
		return -level
	}
	return level
}

func decodeS16(dst []float32, src []byte, stride int) {
	for i := range dst {
		at := i * stride
		dst[i] = float32(int16(binary.LittleEndian.Uint16(src[at:at+2]))) / (1 << 15)
	}
}

func decodeS24(dst []float32, src []byte, stride int) {
	for i := range dst {
		b := src[i*stride : i*stride+3]
		dst[i] = float32(int32(b[0])<<8|int32(b[1])<<16|int32(b[2])<<24) / (1 << 31)
	}
}

func decodeS32(dst []float32, src []byte, stride int) {
	for i := range dst {
		at := i * stride
		dst[i] = float32(int32(binary.LittleEndian.Uint32(src[at:at+4]))) / (1 << 31)
	}
}

func decodeF32(dst []float32, src []byte, stride int) {
	for i := range dst {
		at := i * stride
		dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(src[at : at+4]))
	}
}

func decodeF64(dst []float32, src []byte, stride int) {
	for i := range dst {
		at := i * stride
		dst[i] = float32(math.Float64frombits(binary.LittleEndian.Uint64(src[at : at+8])))
	}
}
