package convolve

import (
	"math"
	"math/bits"

	"treadle/dsp/internal/kernel"
)

// A transform is a Fourier transform of 2n real samples in equal stages, which
// can be run one at a time. It holds each stage's turns.
//
// The samples are a polynomial modulo z^2n + 1. Reading the first half as real
// parts and the second as imaginary reduces it modulo z^n - i, and loses nothing
// (Crandall's right-angle convolution). Each stage then splits every remainder
// modulo z^2m - w² into those modulo z^m - w and z^m + w, until they are numbers.
// Multiplying those multiplies the polynomials, in whatever order they lie.
type transform [][]float32

func newTransform(n int) transform {
	t := make(transform, bits.Len(uint(n))-1)
	angles := []float64{math.Pi / 2} // of each w²
	for stage := range t {
		turns, next := make([]float32, n), make([]float64, 0, 2*len(angles))
		for k, angle := range angles {
			sin, cos := math.Sincos(angle / 2)
			for i := k; i < n/2; i += len(angles) {
				turns[i], turns[n/2+i] = float32(cos), float32(sin)
			}
			next = append(next, angle/2, angle/2+math.Pi)
		}
		t[stage], angles = turns, next
	}
	return t
}

// forward replaces x with its spectrum.
func (t transform) forward(x, scratch []float32) {
	for _, turns := range t {
		kernel.Split(scratch, x, turns)
		copy(x, scratch)
	}
}
