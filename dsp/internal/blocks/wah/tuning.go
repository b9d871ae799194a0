package wah

import (
	"math"

	"treadle/dsp/internal/parts"
)

// ratios is how many of a filter's numbers, from the first, glide in equal ratios.
const ratios = 4

func (n *numbers) each() [14]*float64 {
	return [...]*float64{
		&n.minHz, &n.maxHz, &n.q, &n.bandwidthHz,
		&n.curve, &n.bassDB, &n.midDB, &n.trebleDB, &n.qExp, &n.bassExp, &n.midExp, &n.trebleExp, &n.levelDB, &n.mix,
	}
}

// tuning is a published filter's settings, on their way to the latest. Gliding the
// knobs themselves keeps every filter on the way one that its equations describe.
type tuning struct {
	settings
	rate    float64
	gliding bool
	target  numbers
	knobs   [14]parts.Glide
}

func newTuning(rate float64) tuning {
	t := tuning{rate: rate}
	for i := range t.knobs {
		t.knobs[i] = parts.NewGlide(rate)
	}
	return t
}

func (t *tuning) Set(s *settings) {
	t.model, t.source, t.scale, t.target, t.gliding = s.model, s.source, s.scale, s.numbers, true
	for i, goal := range t.target.each() {
		if i < ratios {
			t.knobs[i].To(math.Log(max(*goal, parts.Tiny)))
		} else {
			t.knobs[i].To(*goal)
		}
	}
}

func (t *tuning) arrive() {
	t.numbers, t.gliding = t.target, false
	for i := range t.knobs {
		t.knobs[i].Arrive()
	}
}

func (t *tuning) glide(frames int) {
	if !t.gliding {
		return
	}
	t.numbers, t.gliding = t.target, false
	for i, now := range t.each() {
		if knob := &t.knobs[i]; knob.Moving() {
			if *now, t.gliding = knob.Skip(frames), true; i < ratios {
				*now = math.Exp(*now)
			}
		}
	}
}
