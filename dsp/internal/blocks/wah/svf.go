package wah

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// poleState is s1 of a [parts.SVF], and the three terms of the next v that are already
// known. The Chamberlin filter keeps its bp in s1 and its lp in rv.
type poleState struct{ s1, rv, qs1, x float64 }

// svf is the tuned loop. The states and coefficients stay in registers. The steps
// are read from memory on purpose: x86 has too few registers for them as well, and
// would spill a state instead, which doubles the time from one sample to the next.
func (f *twoPole) svf(cues []block.Cue, samples []float32) {
	s1, rv, qs1, last := f.state.s1, f.state.rv, f.state.qs1, f.state.x
	p, q, r, dx, d1, dv := f.now.P, f.now.Q, f.now.R, f.now.DX, f.now.D1, f.now.DV
	n, step, goals := uint(0), &f.step, f.goals[:len(cues)]
	for i := range cues {
		c := &cues[i]
		if c.Tick() {
			goal, k := &goals[i], c.PerFrame
			step.P, step.Q, step.R = (goal.P-p)*k, (goal.Q-q)*k, (goal.R-r)*k
			step.DX, step.D1, step.DV = (goal.DX-dx)*k, (goal.D1-d1)*k, (goal.DV-dv)*k
			if s1*s1+rv*rv < parts.Tiny*parts.Tiny {
				s1, rv, qs1 = 0, 0, 0
			}
		}
		for end := min(uint(c.To), uint(len(samples))); n < end; n++ {
			p, q, r = p+step.P, q+step.Q, r+step.R
			dx, d1, dv = dx+step.DX, d1+step.D1, dv+step.DV
			x := float64(samples[n])
			v := rv + (x - last - qs1)
			samples[n] = float32(dx*x + d1*s1 + dv*v)
			s1, rv, qs1, last = p*s1+q*v, r*v, q*s1, x
		}
	}
	f.state = poleState{s1, rv, qs1, last}
	f.now = parts.SVF{P: p, Q: q, R: r, DX: dx, D1: d1, DV: dv}
}
