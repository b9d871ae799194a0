package delay

import (
	"math"

	"treadle/dsp/internal/parts"
)

const (
	// mostStored bounds a digital delay at full feedback.
	mostStored = 4
	// thinHz is where a tape loses its bass.
	thinHz = 110
)

// track is one channel's line, and what colours it on the way in.
type track struct {
	line parts.Line
	filters
}

type filters struct{ dark, darker, bass float32 }

// pole is a one-pole low-pass's step towards its input.
func pole(hz, rate float64) float32 { return float32(1 - math.Exp(-2*math.Pi*hz/rate)) }

func (t *track) at(ago, written int) float32 {
	if ago > written {
		return 0
	}
	return t.line.Read(ago)
}

// colour is what is stored for x.
func (d *delay) colour(t *track, x, tone float32) float32 {
	if d.settings.style == digital {
		return held(x, mostStored)
	}
	// The constant keeps the filters out of the denormal numbers, and held drops it again.
	t.dark += tone * (x + parts.Tiny/10 - t.dark)
	t.darker += tone * (t.dark - t.darker)
	if x = t.darker; d.settings.style == tape {
		t.bass += d.thin * (x - t.bass)
		x -= t.bass
	}
	// A cubic that levels off at 1.
	x = held(x, 1.5)
	return x - 4.0/27*x*x*x
}

// held keeps x within a bound, and ends a decay.
func held(x, bound float32) float32 {
	switch size := parts.MagnitudeOf(x).Value(); {
	case size < 1e-12:
		return 0
	case size <= bound:
		return x
	case x > 0:
		return bound
	}
	return -bound
}
