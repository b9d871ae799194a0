package dsp

import "math"

// The trapezoidal state-variable filter, with g = tan(pi f / rate), is
//
//	hp = (x - (k+g) s1 - s2) / (1 + g (g+k))
//	bp = g hp + s1      s1 = bp + g hp
//	lp = g bp + s2      s2 = lp + g bp
//	y  = high hp + band bp + low lp
//
// Each line waits for the one before. Solved for the new states it is
//
//	y  = dx x + d1 s1 + d2 s2
//	s1, s2 = p s1 + q (x - s2), s2 + q s1 + r (x - s2)
//
// which has no division and three operations from one sample to the next. The
// step from old states to new never lengthens them, and neither does a blend of
// two such steps, so ramping p, q and r is stable at any speed.
type coefficients struct{ p, q, r, dx, d1, d2 float64 }

// svfCoefficients solves a voicing at w = pi f / rate, for an output of dry x + wet y.
func svfCoefficients(v voicing, w, dry, wet float64) coefficients {
	g := math.Tan(w)
	a := 1 / (1 + g*(g+v.k))
	fromX := a * (v.high + g*(v.band+g*v.low))
	return coefficients{
		p:  2*a - 1,
		q:  2 * g * a,
		r:  2 * g * g * a,
		dx: dry + wet*fromX,
		d1: wet * a * (v.band + g*v.low - (v.k+g)*v.high),
		d2: wet * (v.low - fromX),
	}
}

// twoPole is one channel's filter state and its coefficient ramp.
type twoPole struct {
	s1, s2    float64
	now, step coefficients
}

// settled ends a decay. s1 dies away under silence and under a steady offset alike.
func settled(s1, s2 float64) (float64, float64) {
	if s1*s1 >= tiny*tiny {
		return s1, s2
	}
	if s2*s2 >= tiny*tiny {
		return 0, s2
	}
	return 0, 0
}

// svf is the tuned loop. The states and coefficients stay in registers. The steps
// are read from memory on purpose: x86 has too few registers for them as well, and
// would spill a state instead, which doubles the time from one sample to the next.
func (f *twoPole) svf(cues []cue, in, out []float32) {
	out = out[:len(in)]
	s1, s2 := f.s1, f.s2
	p, q, r, dx, d1, d2 := f.now.p, f.now.q, f.now.r, f.now.dx, f.now.d1, f.now.d2
	n, step := uint(0), &f.step
	for i := range cues {
		c := &cues[i]
		if k := c.perFrame; k != 0 {
			goal := &c.goal
			step.p, step.q, step.r = (goal.p-p)*k, (goal.q-q)*k, (goal.r-r)*k
			step.dx, step.d1, step.d2 = (goal.dx-dx)*k, (goal.d1-d1)*k, (goal.d2-d2)*k
			s1, s2 = settled(s1, s2)
		}
		for end := min(uint(c.to), uint(len(in))); n < end; n++ {
			p, q, r = p+step.p, q+step.q, r+step.r
			dx, d1, d2 = dx+step.dx, d1+step.d1, d2+step.d2
			x := float64(in[n])
			v := x - s2
			out[n] = float32(dx*x + d1*s1 + d2*s2)
			s1, s2 = p*s1+q*v, s2+q*s1+r*v
		}
	}
	f.s1, f.s2 = s1, s2
	f.now.p, f.now.q, f.now.r, f.now.dx, f.now.d1, f.now.d2 = p, q, r, dx, d1, d2
}
