package dsp

import "math"

// glideDecay[n] is the share of a glide's distance that is left after n frames.
type glideDecay [longestStride + 1]float64

func newGlideDecay(ms, rate float64) (d glideDecay) {
	for n := range d {
		d[n] = math.Exp(-1000 * float64(n) / (ms * rate))
	}
	return d
}

// glide is a one-pole lag that hides the steps of a 7-bit pedal.
type glide struct{ target, distance float64 }

func (g *glide) moveTo(target float64) {
	g.distance += g.target - target
	g.target = target
}

func (g *glide) advance(decay float64) {
	// Arriving makes the heel exact silence and the toe exactly unity.
	if g.distance *= decay; g.distance*g.distance < 1e-14 {
		g.distance = 0
	}
}

func (g *glide) ahead(decay float64) float64 { return g.target + g.distance*decay }
