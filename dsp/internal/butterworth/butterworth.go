// Package butterworth has the fixed filters through which the voice follower
// and the tuner listen. They are never in the guitar's path.
package butterworth

import "math"

// trickle is added to each section's input. It is far below hearing, and keeps
// the state clear of denormal numbers, which are slow, during silence.
const trickle = 1e-20

// Filter is a cascade of two-pole sections. Concatenate two for a band-pass.
type Filter []section

// section is in transposed direct form, with a symmetric numerator.
type section struct{ b0, b1, a1, a2, s1, s2 float64 }

// LowPass returns a filter of an even order that is 3 dB down at hz.
func LowPass(order int, hz, rate float64) Filter {
	g := math.Tan(math.Pi * hz / rate)
	return design(order, g, g*g, 2*g*g)
}

// HighPass returns a filter of an even order that is 3 dB down at hz.
func HighPass(order int, hz, rate float64) Filter {
	return design(order, math.Tan(math.Pi*hz/rate), 1, -2)
}

func design(order int, g, b0, b1 float64) Filter {
	f := make(Filter, order/2)
	for i := range f {
		k := 2 * math.Sin(math.Pi*float64(2*i+1)/float64(2*order))
		a0 := 1 + g*(g+k)
		f[i] = section{b0: b0 / a0, b1: b1 / a0, a1: 2 * (g*g - 1) / a0, a2: (1 + g*(g-k)) / a0}
	}
	return f
}

// Next filters one sample.
func (f Filter) Next(x float64) float64 {
	for i := range f {
		s := &f[i]
		in := x + trickle
		x = s.b0*in + s.s1
		s.s1, s.s2 = s.b1*in+s.s2-s.a1*x, s.b0*in-s.a2*x
	}
	return x
}

// Reset silences the filter.
func (f Filter) Reset() {
	for i := range f {
		f[i].s1, f[i].s2 = 0, 0
	}
}

// Decimator lowers a sound's rate by a whole factor.
type Decimator struct {
	Rate          float64 // of its output, Hz
	lowPass       Filter
	factor, phase int
}

// NewDecimator keeps sound up to topHz, at the lowest rate that is at least
// leastRate. A rate below twice that is kept.
func NewDecimator(rate, leastRate int, topHz float64) Decimator {
	d := Decimator{factor: max(rate/leastRate, 1)}
	d.Rate = float64(rate) / float64(d.factor)
	if topHz < 0.45*float64(rate) {
		d.lowPass = LowPass(6, topHz, float64(rate))
	}
	return d
}

// Next takes one frame, and says whether a sample is due. NaN and infinity
// count as silence, and anything past +24 dBFS is clipped.
func (d *Decimator) Next(frame float32) (sample float64, due bool) {
	x := float64(frame)
	if !(math.Abs(x) <= 16) {
		x = math.Copysign(16, x)
		if !(math.Abs(float64(frame)) <= math.MaxFloat32) {
			x = 0
		}
	}
	x = d.lowPass.Next(x)
	if d.phase++; d.phase < d.factor {
		return 0, false
	}
	d.phase = 0
	return x, true
}

// Reset silences the decimator.
func (d *Decimator) Reset() {
	d.lowPass.Reset()
	d.phase = 0
}
