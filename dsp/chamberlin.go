package dsp

import "math"

// chamberlinCoefficients describes Hal Chamberlin's filter, as SCREAM Lab teaches it:
//
//	bp += t (x - lp - bp/Q)
//	lp += t bp
//
// with t = 2 sin w. In coefficients, p is 1 - t/Q, q is t, and the output is dx x + d1 bp.
func chamberlinCoefficients(quality, w, dry, wet float64) coefficients {
	// It is unstable unless t^2 + 2t/Q < 4, and rings at half the sample rate close to that.
	unstable := math.Sqrt(1/(quality*quality)+4) - 1/quality
	t := min(2*math.Sin(w), 0.9*unstable)
	return coefficients{p: 1 - t/quality, q: t, dx: dry, d1: wet}
}

func (f *twoPole) chamberlin(cues []cue, in, out []float32) {
	for i := range cues {
		c := &cues[i]
		if c.tick() {
			f.step.p, f.step.q = (c.goal.p-f.now.p)*c.perFrame, (c.goal.q-f.now.q)*c.perFrame
			f.s1, f.rv = flushed(f.s1), flushed(f.rv)
		}
		bp, lp := f.s1, f.rv
		keep, t, dry, wet := f.now.p, f.now.q, f.now.dx, f.now.d1
		keepStep, tStep := f.step.p, f.step.q
		xs := in[c.from:c.to]
		ys := out[c.from:][:len(xs)]
		for n, sample := range xs {
			keep, t = keep+keepStep, t+tStep
			x := float64(sample)
			bp = keep*bp + t*(x-lp)
			lp += t * bp
			ys[n] = float32(dry*x + wet*bp)
		}
		f.s1, f.rv, f.now.p, f.now.q = bp, lp, keep, t
	}
}
