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

// transform makes a window's spectrum in two calls, which fall in different
// buffers. The N real samples go through one complex FFT of half that length, the
// even ones as its real parts and the odd as its imaginary. That takes about a
// third of the time of gonum's real FFT.
type transform struct {
	spectrum spectrum
	taper    []float64
	frame    []float64 // tapered, and padded to N
	pairs    []complex128
	turns    []complex128 // -i exp(-2πik/N)
}

func newTransform(rate float64, length int) *transform {
	size := 1 << bits.Len(uint(length-1))
	binHz := rate / float64(size)
	bins := min(int(topHz/binHz), size/2) + 1
	t := &transform{
		spectrum: spectrum{binHz: binHz, magnitude: make([]float64, bins), padding: float64(size) / float64(length)},
		taper:    window.NewValues(window.Hamming, length),
		frame:    make([]float64, size),
		pairs:    make([]complex128, size/2),
		turns:    make([]complex128, bins),
	}
	for i := range t.taper {
		t.taper[i] *= 2 / (0.54 * float64(length)) // 0.54 is the window's mean
	}
	for k := range t.turns {
		t.turns[k] = -1i * cmplx.Rect(1, -2*math.Pi*float64(k)/float64(size))
	}
	// This touches the buffers' pages, so that the audio thread does not wait for them.
	t.begin(make([]float64, length), 0)
	t.finish()
	return t
}

// begin takes the window from a ring, whose oldest sample is at next.
func (t *transform) begin(ring []float64, next int) {
	n := copy(t.frame, ring[next:])
	copy(t.frame[n:], ring[:next])
	for i, weight := range t.taper {
		t.frame[i] *= weight
	}
	for i := range t.pairs {
		t.pairs[i] = complex(t.frame[2*i], t.frame[2*i+1])
	}
	fourier.CoefficientsRadix2(t.pairs)
}

// finish parts the even and the odd samples' spectra by their symmetry, and joins
// them as X[k] = even[k] + exp(-2πik/N) odd[k].
func (t *transform) finish() {
	wrap := len(t.pairs) - 1
	for k, turn := range t.turns {
		z, mirror := t.pairs[k&wrap], cmplx.Conj(t.pairs[-k&wrap])
		twice := z + mirror + turn*(z-mirror)
		t.spectrum.magnitude[k] = math.Sqrt((real(twice)*real(twice)+imag(twice)*imag(twice))/4 + floor)
	}
}
