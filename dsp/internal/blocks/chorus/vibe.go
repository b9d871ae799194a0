package chorus

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// capacitors is the Uni-Vibe's four phase stages, in farads. Each is in series with a
// fixed resistor and a photocell, and one lamp lights all four cells.
var capacitors = [...]float64{15e-9, 220e-9, 470e-12, 4.7e-9}

const (
	seriesOhms           = 4.7e3
	darkOhms, brightOhms = 400e3, 3e3
	// A filament and a cell answer light sooner than dark, which makes the swell lopsided.
	brightenMS, darkenMS = 12, 55
)

type vibe struct {
	light        float64 // 0 to 1
	coefficients [len(capacitors)]parts.Ramp
	states       [len(capacitors)]float64
}

// aim drives the lamp, from -1 to 1, until the next tick.
func (v *vibe) aim(drive float64, cue *block.Cue, rate float64, placed bool) {
	wanted, ms := 0.5+0.5*drive, float64(darkenMS)
	if wanted > v.light {
		ms = brightenMS
	}
	if v.light += (wanted - v.light) * float64(cue.Stride) * 1000 / (ms * rate); !placed {
		v.light = wanted
	}
	ohms := seriesOhms + darkOhms*math.Exp(v.light*math.Log(brightOhms/darkOhms))
	for i, farads := range capacitors {
		// The bilinear transform of (1 - sRC) / (1 + sRC).
		rc := 2 * rate * ohms * farads
		if c := (1 - rc) / (1 + rc); placed {
			v.coefficients[i].Aim(c, cue.PerFrame)
		} else {
			v.coefficients[i] = parts.RestingRamp(c)
		}
		v.states[i] = parts.Flushed(v.states[i])
	}
}

// play takes two stages at a time, which is as many as x86 has registers for.
func (v *vibe) play(samples []float32) {
	for i := 0; i < len(v.states); i += 2 {
		c1, step1 := v.coefficients[i].Course()
		c2, step2 := v.coefficients[i+1].Course()
		s1, s2 := v.states[i], v.states[i+1]
		for n, sample := range samples {
			c1, c2 = c1+step1, c2+step2
			x := float64(sample)
			y := c1*x + s1
			s1, s2, samples[n] = (1-c1*c1)*x-c1*s1, (1-c2*c2)*y-c2*s2, float32(c2*y+s2)
		}
		v.coefficients[i].Reached(c1)
		v.coefficients[i+1].Reached(c2)
		v.states[i], v.states[i+1] = s1, s2
	}
}
