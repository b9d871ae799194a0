package motion

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type lfoSettings struct {
	shape                 uint8
	sync                  block.Note
	rateHz, depth, center float64
}

// LFO declares the low-frequency oscillator.
var LFO = block.Declare(block.Kind[lfoSettings]{
	Name: "lfo", Help: "Sweeps by itself, freely or at the tempo", Switch: block.Always,
	Knobs: func(s *lfoSettings) []block.Knob {
		return []block.Knob{
			block.Choice("shape", &s.shape, "sine", []string{"sine", "triangle"}, "The wave"),
			block.Number("rate_hz", &s.rateHz, 0.05, 20, 1, "Hz", "Cycles a second, unless synced").Log().When("sync", "off"),
			block.Number("depth", &s.depth, 0, 1, 0.5, "", "Share of the sweep that is covered"),
			block.Number("center", &s.center, 0, 1, 0.5, "", "Middle of the travel"),
			block.Choice("sync", &s.sync, "off", block.NoteNames, "One cycle as a note at the tapped or MIDI tempo; d is dotted, t a triplet"),
		}
	},
})

// lfo's sine starts at 0, rising, and its triangle at -1.
type lfo struct {
	sync                block.Note
	rateHz              float64
	center, swing, edge parts.Glide // edge is how far the sine has become a triangle
	phase, speed        float64     // in cycles, and cycles in a frame
	jump                lag         // what aligning moved the wave by, fading so that it does not click
}

func (l *lfo) set(s *lfoSettings) {
	l.sync, l.rateHz = s.sync, s.rateHz
	l.center.To(s.center)
	l.swing.To(s.depth / 2)
	l.edge.To(float64(s.shape))
}

func (l *lfo) glide(frames int) {
	l.center.Skip(frames)
	l.swing.Skip(frames)
	l.edge.Skip(frames)
}

func (l *lfo) setTempo(bpm, rate float64) {
	l.speed = l.rateHz / rate
	if beats := l.sync.Beats(); beats != 0 && bpm > 0 {
		l.speed = bpm / (60 * rate * beats)
	}
}

// align puts a synced LFO where it would be after some beats.
func (l *lfo) align(beat float64) {
	if beats := l.sync.Beats(); beats != 0 {
		_, phase := math.Modf(beat / beats)
		l.jump.distance += l.wave(l.phase) - l.wave(phase)
		l.phase = phase
	}
}

func (l *lfo) advance(frames int, catchUp *decay) {
	if l.phase += l.speed * float64(frames); l.phase >= 1 {
		l.phase--
	}
	l.jump = l.jump.after(catchUp[frames])
}

func (l *lfo) sweep(ahead int, catchUp *decay) float64 {
	return parts.Unit(l.center.Now() + l.swing.Now()*(l.wave(l.phase+l.speed*float64(ahead))+l.jump.ahead(catchUp[ahead])))
}

func (l *lfo) wave(phase float64) float64 {
	edge, triangle := l.edge.Now(), 1-4*math.Abs(phase-math.Floor(phase)-0.5)
	if edge == 1 {
		return triangle
	}
	return (1-edge)*math.Sin(2*math.Pi*phase) + edge*triangle
}
