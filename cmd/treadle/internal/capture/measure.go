package capture

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A response is measured in bands a 24th of an octave wide, or a slice if that is wider.
const (
	lowHz, highHz = 100, 5000
	// sliceHz is narrow enough that a wah's phase is steady across it, even with the take a few milliseconds out.
	sliceHz = 6
)

var edges = func() (hz []float64) {
	for f := float64(lowHz); f < highHz*1.01; f = max(f+sliceHz, f*math.Exp2(1.0/24)) {
		hz = append(hz, f)
	}
	return hz
}()

// band is the wah's gain around one frequency.
type band struct {
	hz, db float64
	weight float64 // near 1 for a clean measurement, and 0 where hiss or hum leaves none
}

// spectrum pads x to a power of two that is at least size.
func spectrum(x []float32, size int) []complex128 {
	z := make([]complex128, 1<<bits.Len(uint(size-1)))
	for i, v := range x {
		z[i] = complex(float64(v), 0)
	}
	return fourier.CoefficientsRadix2(z)
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// compare measures each band from a dry sound and a take that is in step with it.
// Only what follows the dry sound's phase counts, which leaves out hiss and hum.
func compare(dry, take []float32, rate float64) []band {
	x, y := spectrum(dry, len(take)), spectrum(take, len(take))
	perHz, bands := float64(len(x))/rate, make([]band, len(edges)-1)
	for b := range bands {
		width := edges[b+1] - edges[b]
		slices := max(1, math.Floor(width/sliceHz))
		var sent, heard, explained, moment float64
		for s := range int(slices) {
			from := edges[b] + width*float64(s)/slices
			var own float64
			var shared complex128
			for k := int(from * perHz); k < min(int((from+width/slices)*perHz), len(x)/2); k++ {
				own, shared = own+power(x[k]), shared+y[k]*cmplx.Conj(x[k])
				heard, moment = heard+power(y[k]), moment+power(x[k])*float64(k)/perHz
			}
			sent, explained = sent+own, explained+power(shared)/own
		}
		if coherence := explained / heard; coherence > 0.6 {
			// Noise leaves this variance, in dB squared. The model itself is good to about half a dB.
			variance := 38 * (1 - coherence) / (coherence * width * float64(len(dry)) / rate)
			bands[b] = band{hz: moment / sent, db: 10 * math.Log10(explained/sent), weight: 0.25 / (0.25 + variance)}
		}
	}
	return bands
}

// reach is the share of the bands in which x has more than -80 dB of its power.
func reach(x []float32, rate float64) float64 {
	// Without a window, the sound's two ends would fill every band.
	shaped := make([]float32, len(x))
	for i, v := range x {
		shaped[i] = v * float32(min(1, float64(min(i, len(x)-1-i))/(0.05*rate)))
	}
	z := spectrum(shaped, len(x))
	perHz, all, reached := float64(len(z))/rate, 0.0, 0.0
	for _, v := range z[:len(z)/2] {
		all += power(v)
	}
	for b := range len(edges) - 1 {
		level := 0.0
		for k := int(edges[b] * perHz); k < min(int(edges[b+1]*perHz), len(z)/2); k++ {
			level += power(z[k])
		}
		if level > 1e-8*all {
			reached++
		}
	}
	return reached / float64(len(edges)-1)
}
