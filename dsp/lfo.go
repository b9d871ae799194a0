package dsp

import (
	"math"
	"strconv"
	"strings"
)

type lfoDesign struct {
	triangle      bool
	free          float64 // cycles in a frame
	synced        float64 // cycles in a frame at one beat a minute; 0 when free
	perBeat       float64 // cycles
	center, swing float64
	catchUp       glideDecay
}

func designLFO(s lfoSettings, rate float64) lfoDesign {
	return lfoDesign{
		triangle: s.Shape == "triangle",
		free:     s.RateHz / rate,
		synced:   cyclesPerBeat(s.Sync) / (60 * rate),
		perBeat:  cyclesPerBeat(s.Sync),
		center:   s.Center,
		swing:    s.Depth / 2,
		catchUp:  newGlideDecay(8, rate),
	}
}

// cyclesPerBeat reads a note value: 1/8, dotted 1/8d or triplet 1/8t. Anything else is 0.
func cyclesPerBeat(note string) float64 {
	division, _ := strconv.ParseFloat(strings.TrimRight(strings.TrimPrefix(note, "1/"), "dt"), 64)
	switch {
	case strings.HasSuffix(note, "d"):
		division /= 1.5
	case strings.HasSuffix(note, "t"):
		division *= 1.5
	}
	return division / 4
}

// lfo is the low-frequency oscillator. The sine starts at 0, rising, and the triangle at -1.
type lfo struct {
	phase, speed float64 // in cycles, and cycles in a frame
	jump         glide   // what aligning moved the wave by, fading so that it does not click
}

func (l *lfo) setTempo(d *lfoDesign, bpm float64) {
	l.speed = d.free
	if d.synced != 0 && bpm > 0 {
		l.speed = d.synced * bpm
	}
}

func (l *lfo) align(d *lfoDesign, beat float64) {
	_, phase := math.Modf(beat * d.perBeat)
	l.jump.distance += d.wave(l.phase) - d.wave(phase)
	l.phase = phase
}

func (l *lfo) advance(d *lfoDesign, frames int) {
	if l.phase += l.speed * float64(frames); l.phase >= 1 {
		l.phase--
	}
	l.jump.advance(d.catchUp[frames])
}

func (l *lfo) sweep(d *lfoDesign, ahead int) float64 {
	return unit(d.center + d.swing*(d.wave(l.phase+l.speed*float64(ahead))+l.jump.ahead(d.catchUp[ahead])))
}

func (d *lfoDesign) wave(phase float64) float64 {
	if d.triangle {
		return 1 - 4*math.Abs(phase-math.Floor(phase)-0.5)
	}
	return math.Sin(2 * math.Pi * phase)
}
