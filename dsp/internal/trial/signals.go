package trial

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// Tone is a sine at 48 kHz.
func Tone(hz, level float64, frames int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		x[i] = float32(level * math.Sin(2*math.Pi*hz*float64(i)/48000))
	}
	return x
}

// Plucks is noise in decaying bursts, which works an envelope as a guitar does.
func Plucks(seed uint64, frames int) []float32 {
	dice, x := rand.New(rand.NewPCG(seed, 0)), make([]float32, frames)
	for i := range x {
		x[i] = float32((dice.Float64() - 0.5) * math.Exp(-float64(i%9000)/3000))
	}
	return x
}

// Impulse is 1, and then silence.
func Impulse(frames int) []float32 { return append([]float32{1}, make([]float32, frames-1)...) }

// Scaled is x times a gain.
func Scaled(x []float32, gain float32) []float32 {
	y := make([]float32, len(x))
	for i := range x {
		y[i] = x[i] * gain
	}
	return y
}

// Decibels is a ratio of amplitudes in dB.
func Decibels(ratio float64) float64 { return 20 * math.Log10(ratio) }

// GainAt is an impulse response's gain in dB.
func GainAt(h []float32, hz float64, rate int) float64 {
	var sum complex128
	for n, x := range h {
		sum += cmplx.Rect(float64(x), -2*math.Pi*hz*float64(n)/float64(rate))
	}
	return Decibels(cmplx.Abs(sum))
}

// RMS is the root of the mean square.
func RMS(x []float32) float64 {
	sum := 0.0
	for _, v := range x {
		sum += float64(v) * float64(v)
	}
	return math.Sqrt(sum / float64(len(x)))
}

// Peak is the largest magnitude.
func Peak(x []float32) (most float64) {
	for _, v := range x {
		most = max(most, math.Abs(float64(v)))
	}
	return most
}

// Residual is how far the difference lies below want, in dB.
func Residual(got, want []float32) float64 {
	difference := make([]float32, len(want))
	for i := range want {
		difference[i] = got[i] - want[i]
	}
	return Decibels(RMS(difference) / RMS(want))
}

// Click is the largest fourth difference after the first 4800 frames against the peak, in dB.
// That is a steep high-pass: a low tone measures below -100, and a step of 1% about -30.
func Click(x []float32) float64 {
	most := 0.0
	for i := 4800; i < len(x); i++ {
		most = max(most, math.Abs(float64(x[i]-4*x[i-1]+6*x[i-2]-4*x[i-3]+x[i-4])))
	}
	return Decibels(most / Peak(x))
}
