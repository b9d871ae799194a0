// Package eq is two cuts, two shelves and a peak.
package eq

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

const (
	lowCutOff, highCutOff = 20, 20000
	bassHz, trebleHz      = 120, 3200
)

type settings struct{ lowCutHz, bassDB, midDB, midHz, midQ, trebleDB, highCutHz, levelDB float64 }

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "eq", Help: "An equaliser: bass, middle, treble, and a cut at each end",
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Number("low_cut_hz", &s.lowCutHz, lowCutOff, 500, lowCutOff, "Hz", "Cuts below this; 20 is off").Log(),
			block.Number("bass_db", &s.bassDB, -15, 15, 0, "dB", "A shelf below 120 Hz"),
			block.Number("mid_db", &s.midDB, -15, 15, 0, "dB", "A peak or a dip"),
			block.Number("mid_hz", &s.midHz, 200, 5000, 800, "Hz", "Where it stands").Log(),
			block.Number("mid_q", &s.midQ, 0.3, 8, 1, "", "How narrow it is").Log(),
			block.Number("treble_db", &s.trebleDB, -15, 15, 0, "dB", "A shelf above 3200 Hz"),
			block.Number("high_cut_hz", &s.highCutHz, 1000, highCutOff, highCutOff, "Hz", "Cuts above this; 20000 is off").Log(),
			block.Number("level_db", &s.levelDB, -24, 24, 0, "dB", "Gain after the filters"),
		}
	},
	New: func(_ *settings, f block.Format) block.Block[settings] {
		e := &eq{rate: f.Rate}
		for i := range e.knobs {
			e.knobs[i] = parts.NewGlide(f.Rate)
		}
		return e
	},
	Curve: func(s *settings, rate, _ float64) func(float64) complex128 {
		all := s.shape().sections(rate)
		return func(hz float64) complex128 {
			h := complex(1, 0)
			for i := range all {
				h *= all[i].Response(hz, rate)
			}
			return h
		}
	},
})

// shape is the settings in the units in which they glide: frequencies and the Q as
// logarithms, and how far each cut is in.
type shape [10]float64

type sections [5]parts.Biquad

func (s *settings) shape() shape {
	in := func(on bool) float64 {
		if on {
			return 1
		}
		return 0
	}
	return shape{
		math.Log(s.lowCutHz), in(s.lowCutHz > lowCutOff), s.bassDB, math.Log(s.midHz), math.Log(s.midQ), s.midDB,
		s.trebleDB, math.Log(s.highCutHz), in(s.highCutHz < highCutOff), s.levelDB,
	}
}

func (s shape) sections(rate float64) sections {
	lowCut, lowIn, bass, mid, q, midDB, treble, highCut, highIn, level := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], s[8], parts.Gain(s[9])
	last := parts.LowPass(math.Exp(highCut), parts.Butterworth, rate).Mixed(highIn)
	last.B0, last.B1, last.B2 = level*last.B0, level*last.B1, level*last.B2
	return sections{
		parts.HighPass(math.Exp(lowCut), parts.Butterworth, rate).Mixed(lowIn),
		parts.LowShelf(bassHz, bass, rate),
		parts.Bell(math.Exp(mid), math.Exp(q), midDB, rate),
		parts.HighShelf(trebleHz, treble, rate),
		last,
	}
}

type eq struct {
	now, step sections
	states    [len(sections{})]parts.BiquadState
	rate      float64
	knobs     [len(shape{})]parts.Glide
	goal      sections
	gliding   bool
}

func (e *eq) Set(s *settings) {
	for i, value := range s.shape() {
		e.knobs[i].To(value)
	}
	e.gliding = true
}

func (e *eq) Reset() {
	e.aim(math.MaxInt32)
	e.now, e.step, e.gliding = e.goal, sections{}, false
	clear(e.states[:])
}

// aim glides the knobs, and reports whether they have anywhere to go.
func (e *eq) aim(frames int) (moving bool) {
	var s shape
	for i := range e.knobs {
		moving = moving || e.knobs[i].Moving()
		s[i] = e.knobs[i].Skip(frames)
	}
	e.goal = s.sections(e.rate)
	return moving
}

func (e *eq) Process(r *block.Run) {
	samples, from := r.Audio[0], 0
	for i := 0; e.gliding && i < len(r.Cues); i++ {
		c := &r.Cues[i]
		if c.Tick() {
			if !e.aim(c.Stride) && c.Stride > 0 {
				e.now, e.step, e.gliding = e.goal, sections{}, false
				break
			}
			for n, goal := range e.goal {
				now, k := &e.now[n], c.PerFrame
				e.step[n] = parts.Biquad{B0: (goal.B0 - now.B0) * k, B1: (goal.B1 - now.B1) * k, B2: (goal.B2 - now.B2) * k, A1: (goal.A1 - now.A1) * k, A2: (goal.A2 - now.A2) * k}
			}
		}
		for ; from < c.To; from++ {
			for n, step := range e.step {
				now := &e.now[n]
				now.B0, now.B1, now.B2, now.A1, now.A2 = now.B0+step.B0, now.B1+step.B1, now.B2+step.B2, now.A1+step.A1, now.A2+step.A2
			}
			e.filter(samples[from : from+1])
		}
	}
	e.filter(samples[from:])
	for i, state := range e.states {
		e.states[i] = state.Settled()
	}
}

// filter runs all five in one loop, so that each fills the time for which another waits.
func (e *eq) filter(samples []float32) {
	a, b, c, d, f := e.states[0], e.states[1], e.states[2], e.states[3], e.states[4]
	for i, sample := range samples {
		x := float64(sample)
		a, x = e.now[0].Step(a, x)
		b, x = e.now[1].Step(b, x)
		c, x = e.now[2].Step(c, x)
		d, x = e.now[3].Step(d, x)
		f, x = e.now[4].Step(f, x)
		samples[i] = float32(x)
	}
	e.states[0], e.states[1], e.states[2], e.states[3], e.states[4] = a, b, c, d, f
}
