package parts

import "math"

// Voicing is a state-variable filter's damping, and how much of its high-, band-
// and low-pass outputs is heard.
type Voicing struct{ K, High, Band, Low float64 }

// SVF is the trapezoidal state-variable filter, which with g = tan(pi f / rate) is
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
type SVF struct{ P, Q, R, DX, D1, DV float64 }

// SVF solves the voicing at w = pi f / rate, for an output of dry x + wet y.
func (v Voicing) SVF(w, dry, wet float64) SVF {
	g := math.Tan(w)
	a := 1 / (1 + g*(g+v.K))
	return SVF{
		P:  2*a - 1,
		Q:  2 * g * a,
		R:  1 - 2*g*g*a,
		DX: dry + wet*v.Low,
		D1: wet * a * (v.Band + g*v.Low - (v.K+g)*v.High),
		DV: wet * (a*(v.High+g*(v.Band+g*v.Low)) - v.Low),
	}
}

// Response is the filter's transfer function at z.
func (c *SVF) Response(z complex128) complex128 {
	p, q, r := complex(c.P, 0), complex(c.Q, 0), complex(c.R, 0)
	return complex(c.DX, 0) + (complex(c.D1, 0)*q+complex(c.DV, 0)*(z-p))*(z-1)/((z-p)*(z-r)+q*q)
}
