package parts

import (
	"math"
	"unsafe"
)

// A Magnitude is a float32's bits without the sign. Magnitudes sort as integers,
// with infinity and NaN on top, so one pass both meters a buffer and finds what
// is not a number.
type Magnitude uint32

// NotAudio is 2^20, or 120 dB over full scale. From there up a sample counts as
// silence, so that no gain can take it to infinity.
const NotAudio Magnitude = (127 + 20) << 23

// MagnitudeOf drops a sample's sign.
func MagnitudeOf(x float32) Magnitude { return Magnitude(math.Float32bits(x) &^ (1 << 31)) }

// Value is the magnitude as a number.
func (m Magnitude) Value() float32 { return math.Float32frombits(uint32(m)) }

// Magnitudes views samples as their bits, signs and all. math.Float32bits would take each
// through a floating-point register.
func Magnitudes(samples []float32) []Magnitude {
	return unsafe.Slice((*Magnitude)(unsafe.Pointer(unsafe.SliceData(samples))), len(samples))
}

// SumScale is a full-scale sample's share of Scan's sum.
const SumScale = 1 << 15

// Scan copies from to to, and returns its peak and its sum. The sum is of whole
// numbers, so it is the same however the samples are cut into buffers.
func Scan(to, from []float32) (peak Magnitude, sum int32) { return scan(to[:len(from)], from) }

// Peak is the largest magnitude in any channel.
func Peak(channels [][]float32) (most Magnitude) {
	for _, samples := range channels {
		most = max(most, peak(samples))
	}
	return most
}

// Scale multiplies samples by a gain.
func Scale(samples []float32, gain float32) { scale(samples, gain) }

func scanGo(to, from []float32) (most Magnitude, sum int32) {
	to = to[:len(from)]
	for i, x := range from {
		to[i] = x
		sum += int32(x * SumScale)
	}
	return peakGo(from), sum
}

func peakGo(samples []float32) Magnitude {
	// Doubling shifts the sign out.
	var most Magnitude
	for _, x := range Magnitudes(samples) {
		most = max(most, 2*x)
	}
	return most / 2
}

func scaleGo(samples []float32, gain float32) {
	for i := range samples {
		samples[i] *= gain
	}
}
