package wah

import (
	"math"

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

func chamberlin(f *pole, samples []float32) {
	bp, lp, step := f.s1, f.rv, &f.step
	keep, t, dry, wet := f.now.P, f.now.Q, f.now.DX, f.now.D1
	for n, sample := range samples {
		keep, t, dry, wet = keep+step.P, t+step.Q, dry+step.DX, wet+step.D1
		x := float64(sample)
		bp = keep*bp + t*(x-lp)
		lp += t * bp
		samples[n] = float32(dry*x + wet*bp)
	}
	f.s1, f.rv, f.now = bp, lp, parts.SVF{P: keep, Q: t, DX: dry, D1: wet}
}
