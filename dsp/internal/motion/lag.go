package motion

import "math"

// longestStride is the most frames between two control ticks.
const longestStride = 16

// decay[n] is the share of a lag's distance that is left after n frames.
type decay [longestStride + 1]float64

func newDecay(ms, rate float64) (d decay) {
	for n := range d {
		d[n] = math.Exp(-1000 * float64(n) / (ms * rate))
	}
	return d
}

// lag is a one-pole glide that hides the steps of a 7-bit pedal.
type lag struct{ target, distance float64 }

func (g lag) towards(target float64) lag { return lag{target, g.distance + (g.target - target)} }

func (g lag) after(decay float64) lag {
	// Arriving makes the heel exact silence and the toe exactly unity.
	if g.distance *= decay; g.distance*g.distance < 1e-14 {
		g.distance = 0
	}
	return g
}

func (g lag) ahead(decay float64) float64 { return g.target + g.distance*decay }
