package dsp

import "math"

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

func peakOf(channels [][]float32) magnitude {
	var a, b magnitude
	for _, x := range channels {
		for ; len(x) >= 8; x = x[8:] {
			a = max(a, max(max(magnitudeOf(x[0]), magnitudeOf(x[1])), max(magnitudeOf(x[2]), magnitudeOf(x[3]))))
			b = max(b, max(max(magnitudeOf(x[4]), magnitudeOf(x[5])), max(magnitudeOf(x[6]), magnitudeOf(x[7]))))
		}
		for _, sample := range x {
			a = max(a, magnitudeOf(sample))
		}
	}
	return max(a, b)
}
