package voice

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
)

// spectrum is one frame's.
type spectrum struct {
	binHz     float64
	magnitude []float64 // a full-scale sine peaks at 1
	padding   float64   // the transform's length over the window's
}

// bins returns the first bin of a band, and the one after its last.
func (s *spectrum) bins(fromHz, toHz float64) (first, end int) {
	return int(math.Ceil(fromHz / s.binHz)), min(int(toHz/s.binHz)+1, len(s.magnitude))
}

// transform makes a window's spectrum in two calls, as one FFT would be the
// dearest thing in its buffer by far. Each takes every second sample, and for a
// length N they join as X[k] = even[k] + exp(-2πik/N) odd[k].
type transform struct {
	spectrum  spectrum
	taper     []float64
	halves    [2][]float64 // the even and the odd samples, tapered and padded
	fft       *fourier.FFT
	even, odd []complex128
	turns     []complex128
}

func newTransform(rate float64, length int) *transform {
	size := 1 << bits.Len(uint(length-1))
	binHz := rate / float64(size)
	bins := min(int(topHz/binHz), size/2) + 1
	t := &transform{
		spectrum: spectrum{binHz: binHz, magnitude: make([]float64, bins), padding: float64(size) / float64(length)},
		taper:    window.NewValues(window.Hamming, length),
		halves:   [2][]float64{make([]float64, size/2), make([]float64, size/2)},
		fft:      fourier.NewFFT(size / 2),
		even:     make([]complex128, size/4+1),
		odd:      make([]complex128, size/4+1),
		turns:    make([]complex128, bins),
	}
	for i := range t.taper {
		t.taper[i] *= 2 / (0.54 * float64(length)) // 0.54 is the window's mean
	}
	for k := range t.turns {
		t.turns[k] = cmplx.Rect(1, -2*math.Pi*float64(k)/float64(size))
	}
	// This touches the buffers' pages, so that the audio thread does not wait for them.
	t.begin(make([]float64, length), 0)
	t.finish()
	return t
}

// begin takes the window from a ring, whose oldest sample is at next.
func (t *transform) begin(ring []float64, next int) {
	for i, weight := range t.taper {
		t.halves[i&1][i>>1] = weight * ring[next]
		if next++; next == len(ring) {
			next = 0
		}
	}
	t.fft.Coefficients(t.even, t.halves[0])
}

func (t *transform) finish() {
	t.fft.Coefficients(t.odd, t.halves[1])
	for k, turn := range t.turns {
		var x complex128
		if k < len(t.even) {
			x = t.even[k] + turn*t.odd[k]
		} else { // a real signal's upper bins mirror its lower
			mirror := len(t.halves[0]) - k
			x = cmplx.Conj(t.even[mirror]) + turn*cmplx.Conj(t.odd[mirror])
		}
		t.spectrum.magnitude[k] = math.Sqrt(real(x)*real(x) + imag(x)*imag(x) + floor)
	}
}
