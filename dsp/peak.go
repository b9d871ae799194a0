package dsp

import (
	"math"
	"unsafe"
)

const signBit = 1 << 31

// A magnitude is a float32's bits without the sign. Magnitudes sort as integers,
// with infinity and NaN on top, so one pass on the integer unit both meters a
// buffer and finds what is not a number.
type magnitude uint32

// notAudio is 2^20, or 120 dB over full scale. From there up a sample counts as
// silence, so that no gain can take it to infinity.
const notAudio magnitude = (127 + 20) << 23

func magnitudeOf(x float32) magnitude { return magnitude(math.Float32bits(x) &^ signBit) }

func (m magnitude) value() float32 { return math.Float32frombits(uint32(m)) }

// bitsOf views samples as their bits. math.Float32bits would take each through a
// floating-point register, which the filter needs.
func bitsOf(x []float32) []magnitude {
	return unsafe.Slice((*magnitude)(unsafe.Pointer(unsafe.SliceData(x))), len(x))
}

func peakOf(channels [][]float32) magnitude {
	// Doubling shifts the sign out.
	var a, b magnitude
	for _, channel := range channels {
		bits, i := bitsOf(channel), 0
		for ; i <= len(bits)-8; i += 8 {
			x := (*[8]magnitude)(bits[i : i+8])
			a = max(a, max(max(2*x[0], 2*x[1]), max(2*x[2], 2*x[3])))
			b = max(b, max(max(2*x[4], 2*x[5]), max(2*x[6], 2*x[7])))
		}
		for _, x := range bits[i:] {
			a = max(a, 2*x)
		}
	}
	return max(a, b) / 2
}
