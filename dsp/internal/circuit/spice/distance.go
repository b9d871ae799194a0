package spice

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
)

// Distance compares a sound with ngspice's by their levels in third-octave bands from
// 100 Hz to 6.4 kHz, in windows of 4096 frames. It counts those within 50 dB of
// ngspice's loudest, and returns their differences' RMS and mean, in dB.
func Distance(got, want []float64, rate float64) (rms, mean float64) {
	ours, theirs := bands(got, rate), bands(want, rate)
	floor, n := slices.Max(theirs)-50, 0.0
	for i, level := range theirs {
		if level > floor {
			rms, mean, n = rms+(ours[i]-level)*(ours[i]-level), mean+ours[i]-level, n+1
		}
	}
	return math.Sqrt(rms / n), mean / n
}

func bands(x []float64, rate float64) (levels []float64) {
	const size, count = 4096, 18
	fft := fourier.NewFFT(size)
	for ; len(x) >= size; x = x[size/2:] {
		var power [count]float64
		for bin, c := range fft.Coefficients(nil, window.Hann(slices.Clone(x[:size]))) {
			if band := 3 * math.Log2(float64(bin)*rate/size/100); band >= 0 && band < count {
				power[int(band)] += real(c)*real(c) + imag(c)*imag(c)
			}
		}
		for _, p := range power {
			levels = append(levels, 10*math.Log10(p+1e-20))
		}
	}
	return levels
}
