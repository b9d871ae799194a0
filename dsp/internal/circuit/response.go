package circuit

import (
	"math"
	"math/cmplx"
)

// Response is d's gain for small signals as it plays at a rate, with its Treadle
// at wiper. It is not for the audio thread.
func Response(d Design, rate, wiper float64) func(hz float64) complex128 {
	var s Schematic
	var n network
	d.Draw(&s)
	n.reduce(new(equations), s.Parts, rate)
	var linear gains
	for i, weights := range n.matrix(wiper) {
		for j, x := range weights {
			linear[i][j] = complex(x, 0)
		}
	}
	// At rest a junction is a conductance.
	for k, bias := range n.bias {
		linear.feedBack(junction+k, complex(math.Exp(bias), 0))
	}
	return func(hz float64) complex128 {
		// A store holds now what it was to hold a sample ago.
		g, delay := linear, cmplx.Rect(1, -2*math.Pi*hz/rate)
		for k := store; k < track; k++ {
			g.feedBack(k, delay)
		}
		return g[signal][signal]
	}
}

type gains [track][track]complex128

// feedBack makes column k gain times row k, for the signal and the indexes after k.
func (g *gains) feedBack(k int, gain complex128) {
	gain /= 1 - gain*g[k][k]
	for i := range g {
		if i == signal || i > k {
			share := g[i][k] * gain
			g[i][signal] += share * g[k][signal]
			for j := k + 1; j < track; j++ {
				g[i][j] += share * g[k][j]
			}
		}
	}
}
