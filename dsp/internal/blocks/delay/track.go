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
	passing [span]float32 // the repeats that have been read, and then what is to be written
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

// colour turns what is passing into what is stored, with a tone for each frame.
func (d *delay) colour(t *track, tones []float32) {
	passing := t.passing[:len(tones)]
	if d.settings.style == digital {
		for i, x := range passing {
			passing[i] = held(x, mostStored)
		}
		return
	}
	dark, darker, bass, thin := t.dark, t.darker, t.bass, d.thin
	if d.settings.style != tape {
		thin = 0
	}
	for i, tone := range tones {
		// The constant keeps the filters out of the denormal numbers, and held drops it again.
		dark = (1-tone)*dark + tone*(passing[i]+parts.Tiny/10)
		darker = (1-tone)*darker + tone*dark
		bass = (1-thin)*bass + thin*darker
		passing[i] = darker - bass
	}
	t.filters = filters{dark, darker, bass}
	for i, x := range passing {
		// A cubic that levels off at 1.
		x = held(x, 1.5)
		passing[i] = x - 4.0/27*x*x*x
	}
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
