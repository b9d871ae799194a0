package parts

import (
	"math"
	"math/cmplx"
)

// Biquad is the coefficients of (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2). The designs are
// from Robert Bristow-Johnson's Audio EQ Cookbook, and hold a frequency under 0.48 of the rate.
type Biquad struct{ B0, B1, B2, A1, A2 float64 }

// Butterworth is the Q of the flattest two-pole filter.
const Butterworth = math.Sqrt2 / 2

func cookbook(hz, q, rate float64) (cos, alpha float64) {
	sin, cos := math.Sincos(2 * math.Pi * min(hz/rate, 0.48))
	return cos, sin / (2 * q)
}

func over(b0, b1, b2, a0, a1, a2 float64) Biquad {
	k := 1 / a0
	return Biquad{b0 * k, b1 * k, b2 * k, a1 * k, a2 * k}
}

// LowPass cuts above hz.
func LowPass(hz, q, rate float64) Biquad {
	cos, alpha := cookbook(hz, q, rate)
	return over((1-cos)/2, 1-cos, (1-cos)/2, 1+alpha, -2*cos, 1-alpha)
}

// HighPass cuts below hz.
func HighPass(hz, q, rate float64) Biquad {
	cos, alpha := cookbook(hz, q, rate)
	return over((1+cos)/2, -1-cos, (1+cos)/2, 1+alpha, -2*cos, 1-alpha)
}

// Bell lifts or cuts around hz.
func Bell(hz, q, db, rate float64) Biquad {
	cos, alpha := cookbook(hz, q, rate)
	a := Gain(db / 2)
	return over(1+alpha*a, -2*cos, 1-alpha*a, 1+alpha/a, -2*cos, 1-alpha/a)
}

// LowShelf lifts or cuts below hz, with a slope of 1.
func LowShelf(hz, db, rate float64) Biquad { return shelf(hz, db, rate, 1) }

// HighShelf lifts or cuts above hz, with a slope of 1.
func HighShelf(hz, db, rate float64) Biquad { return shelf(hz, db, rate, -1) }

// shelf is the low one, which with side -1 is mirrored into the high one.
func shelf(hz, db, rate, side float64) Biquad {
	cos, alpha := cookbook(hz, Butterworth, rate)
	a := Gain(db / 2)
	more, less, c, width := a+1, a-1, side*cos, 2*math.Sqrt(a)*alpha
	return over(a*(more-less*c+width), side*2*a*(less-more*c), a*(more-less*c-width),
		more+less*c+width, side*-2*(less+more*c), more+less*c-width)
}

// Mixed is the filter with only a share of it heard beside the dry signal.
func (c Biquad) Mixed(share float64) Biquad {
	return Biquad{1 + share*(c.B0-1), c.A1 + share*(c.B1-c.A1), c.A2 + share*(c.B2-c.A2), c.A1, c.A2}
}

// Response is the transfer function at a frequency.
func (c *Biquad) Response(hz, rate float64) complex128 {
	z := cmplx.Rect(1, -2*math.Pi*min(hz/rate, 0.5))
	return (complex(c.B0, 0) + z*(complex(c.B1, 0)+z*complex(c.B2, 0))) / (1 + z*(complex(c.A1, 0)+z*complex(c.A2, 0)))
}

// BiquadState is what a biquad in transposed direct form remembers.
type BiquadState struct{ S1, S2 float64 }

// Step filters one sample. The state goes by value so that it can stay in registers.
func (c *Biquad) Step(s BiquadState, x float64) (BiquadState, float64) {
	y := c.B0*x + s.S1
	return BiquadState{c.B1*x + s.S2 - c.A1*y, c.B2*x - c.A2*y}, y
}

// Settled is silence once the state has decayed under Tiny.
func (s BiquadState) Settled() BiquadState {
	if s.S1*s.S1+s.S2*s.S2 < Tiny*Tiny {
		return BiquadState{}
	}
	return s
}
