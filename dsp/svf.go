package dsp

import "math"

// The trapezoidal state-variable filter, with g = tan(pi f / rate), is
//
//	hp = (x - (k+g) s1 - s2) / (1 + g (g+k))
//	bp = g hp + s1      s1 = bp + g hp
//	lp = g bp + s2      s2 = lp + g bp
//	y  = high hp + band bp + low lp
//
// Each line waits for the one before. Solved for the new states, with v = x - s2
// in place of s2, the same filter is
//
//	y   = dx x + d1 s1 + dv v
//	s1' = p s1 + q v
//	v'  = r v - q s1 + (x' - x)
//
// which has no division, and one multiplication and at most two additions from one
// sample to the next. The step from (s1, v) to (s1', v') never lengthens them, and
// neither does a blend of two such steps, so ramping p, q and r is stable at any speed.
type coefficients struct{ p, q, r, dx, d1, dv float64 }

// svfCoefficients solves a voicing at w = pi f / rate, for an output of dry x + wet y.
func svfCoefficients(v voicing, w, dry, wet float64) coefficients {
	g := math.Tan(w)
	a := 1 / (1 + g*(g+v.k))
	return coefficients{
		p:  2*a - 1,
		q:  2 * g * a,
		r:  1 - 2*g*g*a,
		dx: dry + wet*v.low,
		d1: wet * a * (v.band + g*v.low - (v.k+g)*v.high),
		dv: wet * (a*(v.high+g*(v.band+g*v.low)) - v.low),
	}
}

// twoPole is one channel's filter state and its coefficient ramp.
type twoPole struct {
	poleState
	now, step coefficients
}

// poleState is s1, and the three terms of the next v that are already known.
// The Chamberlin filter keeps its bp in s1 and its lp in rv.
type poleState struct{ s1, rv, qs1, x float64 }

// svf is the tuned loop. The states and coefficients stay in registers. The steps
// are read from memory on purpose: x86 has too few registers for them as well, and
// would spill a state instead, which doubles the time from one sample to the next.
func (f *twoPole) svf(cues []cue, in, out []float32) {
	out = out[:len(in)]
	s1, rv, qs1, last := f.s1, f.rv, f.qs1, f.x
	p, q, r, dx, d1, dv := f.now.p, f.now.q, f.now.r, f.now.dx, f.now.d1, f.now.dv
	n, step := uint(0), &f.step
	for i := range cues {
		c := &cues[i]
		if k := c.perFrame; k > 0 {
			goal := &c.goal
			step.p, step.q, step.r = (goal.p-p)*k, (goal.q-q)*k, (goal.r-r)*k
			step.dx, step.d1, step.dv = (goal.dx-dx)*k, (goal.d1-d1)*k, (goal.dv-dv)*k
			if s1*s1+rv*rv < tiny*tiny {
				s1, rv, qs1 = 0, 0, 0
			}
		}
		for end := min(uint(c.to), uint(len(in))); n < end; n++ {
			p, q, r = p+step.p, q+step.q, r+step.r
			dx, d1, dv = dx+step.dx, d1+step.d1, dv+step.dv
			x := float64(in[n])
			v := rv + (x - last - qs1)
			out[n] = float32(dx*x + d1*s1 + dv*v)
			s1, rv, qs1, last = p*s1+q*v, r*v, q*s1, x
		}
	}
	f.poleState = poleState{s1, rv, qs1, last}
	f.now.p, f.now.q, f.now.r, f.now.dx, f.now.d1, f.now.dv = p, q, r, dx, d1, dv
}
