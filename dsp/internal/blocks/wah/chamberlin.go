package wah

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// chamberlinCoefficients describes Hal Chamberlin's filter, as SCREAM Lab teaches it:
//
//	bp += t (x - lp - bp/Q)
//	lp += t bp
//
// with t = 2 sin w. In coefficients, p is 1 - t/Q, q is t, and the output is dx x + d1 bp.
func chamberlinCoefficients(quality, w, dry, wet float64) parts.SVF {
	// It is unstable unless t^2 + 2t/Q < 4, and rings at half the sample rate close to that.
	unstable := math.Sqrt(1/(quality*quality)+4) - 1/quality
	t := min(2*math.Sin(w), 0.9*unstable)
	return parts.SVF{P: 1 - t/quality, Q: t, DX: dry, D1: wet}
}

func chamberlinResponse(c *parts.SVF, z complex128) complex128 {
	p, q := complex(c.P, 0), complex(c.Q, 0)
	return complex(c.DX, 0) + complex(c.D1, 0)*q*z*(z-1)/((z-p)*(z-1)+q*q*z)
}

func (f *twoPole) chamberlin(cues []block.Cue, samples []float32) {
	bp, lp, step := f.state.s1, f.state.rv, &f.step
	keep, t, dry, wet := f.now.P, f.now.Q, f.now.DX, f.now.D1
	for i := range cues {
		c := &cues[i]
		if c.Tick() {
			goal, k := &f.goals[i], c.PerFrame
			step.P, step.Q, step.DX, step.D1 = (goal.P-keep)*k, (goal.Q-t)*k, (goal.DX-dry)*k, (goal.D1-wet)*k
			bp, lp = parts.Flushed(bp), parts.Flushed(lp)
		}
		run := samples[c.From:c.To]
		for n, sample := range run {
			keep, t, dry, wet = keep+step.P, t+step.Q, dry+step.DX, wet+step.D1
			x := float64(sample)
			bp = keep*bp + t*(x-lp)
			lp += t * bp
			run[n] = float32(dry*x + wet*bp)
		}
	}
	f.state.s1, f.state.rv = bp, lp
	f.now = parts.SVF{P: keep, Q: t, DX: dry, D1: wet}
}
