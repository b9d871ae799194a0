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

// aim ramps the coefficients to the cue's goal.
func (f *twoPole) aim(c *cue) {
	now, goal, k := &f.now, &c.goal, c.perFrame
	f.step.p = (goal.p - now.p) * k
	f.step.q = (goal.q - now.q) * k
	f.step.r = (goal.r - now.r) * k
	f.step.dx = (goal.dx - now.dx) * k
	f.step.d1 = (goal.d1 - now.d1) * k
	f.step.d2 = (goal.d2 - now.d2) * k
	// s1 decays under silence and under a steady offset alike.
	if f.s1*f.s1 < tiny*tiny {
		f.s1, f.s2 = 0, flushed(f.s2)
	}
}

// svf is the tuned loop. Everything it touches is a local, so that it stays in
// registers on arm64; out is cut to in's length to drop the bounds check.
func (f *twoPole) svf(cues []cue, in, out []float32) {
	for i := range cues {
		c := &cues[i]
		if c.tick() {
			f.aim(c)
		}
		s1, s2 := f.s1, f.s2
		p, q, r, dx, d1, d2 := f.now.p, f.now.q, f.now.r, f.now.dx, f.now.d1, f.now.d2
		sp, sq, sr, sx, sd1, sd2 := f.step.p, f.step.q, f.step.r, f.step.dx, f.step.d1, f.step.d2
		xs := in[c.from:c.to]
		ys := out[c.from:][:len(xs)]
		for n, sample := range xs {
			p, q, r, dx, d1, d2 = p+sp, q+sq, r+sr, dx+sx, d1+sd1, d2+sd2
			x := float64(sample)
			v := x - s2
			ys[n] = float32(dx*x + d1*s1 + d2*s2)
			s1, s2 = p*s1+q*v, s2+q*s1+r*v
		}
		f.s1, f.s2 = s1, s2
		f.now.p, f.now.q, f.now.r, f.now.dx, f.now.d1, f.now.d2 = p, q, r, dx, d1, d2
	}
}
