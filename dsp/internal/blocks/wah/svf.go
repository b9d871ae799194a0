package wah

import "treadle/dsp/internal/parts"

// pole is a [parts.SVF] at work.
type pole struct {
	// s1, and the three terms of the next v that are already known. The Chamberlin filter
	// keeps its bp in s1 and its lp in rv.
	s1, rv, qs1, x float64
	now, step      parts.SVF
}

// aim is a cue, as the filter needs it.
type aim struct {
	between  *[2]parts.SVF // the goal lies between these,
	share    float64       // this far from the first
	perFrame float64       // or 0 to carry on
	to       int
}

// turn starts the ramps to a tick's goal, and ends a decay.
func (f *pole) turn(a *aim) {
	low, high, now := &a.between[0], &a.between[1], &f.now
	// The conversion forbids a fused multiply-add, so that the assembly rounds alike.
	step := func(low, high, now float64) float64 { return (low + float64(a.share*(high-low)) - now) * a.perFrame }
	f.step = parts.SVF{
		P: step(low.P, high.P, now.P), Q: step(low.Q, high.Q, now.Q), R: step(low.R, high.R, now.R),
		DX: step(low.DX, high.DX, now.DX), D1: step(low.D1, high.D1, now.D1), DV: step(low.DV, high.DV, now.DV),
	}
	if f.s1*f.s1+f.rv*f.rv < parts.Tiny*parts.Tiny {
		f.s1, f.rv, f.qs1 = 0, 0, 0
	}
}

// each calls filter for the frames of each aim.
func (f *pole) each(aims []aim, samples []float32, filter func(*pole, []float32)) {
	from := 0
	for i := range aims {
		a := &aims[i]
		if a.perFrame > 0 {
			f.turn(a)
		}
		filter(f, samples[from:a.to])
		from = a.to
	}
}

// svf is the tuned loop. The steps are read from memory on purpose: x86 has too few
// registers for them as well, and would spill a state instead.
func svf(f *pole, samples []float32) {
	s1, rv, qs1, last, step := f.s1, f.rv, f.qs1, f.x, &f.step
	p, q, r, dx, d1, dv := f.now.P, f.now.Q, f.now.R, f.now.DX, f.now.D1, f.now.DV
	for n, sample := range samples {
		p, q, r = p+step.P, q+step.Q, r+step.R
		dx, d1, dv = dx+step.DX, d1+step.D1, dv+step.DV
		x := float64(sample)
		v := rv + (x - last - qs1)
		samples[n] = float32(dx*x + d1*s1 + dv*v)
		s1, rv, qs1, last = p*s1+q*v, r*v, q*s1, x
	}
	f.s1, f.rv, f.qs1, f.x = s1, rv, qs1, last
	f.now = parts.SVF{P: p, Q: q, R: r, DX: dx, D1: d1, DV: dv}
}
