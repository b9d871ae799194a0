// Package wah is the wah: the published filters and the circuit, under any source.
package wah

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type model uint8

const (
	universalModel model = iota
	classicModel
	lowpassModel
	bandpassModel
	narrowModel
	chamberlinModel
	firModel
	circuitModel
)

var models = []string{"universal", "classic", "lowpass", "bandpass", "narrow", "chamberlin", "fir", "circuit"}

type scale uint8

const linearScale scale = 1

type settings struct {
	model  model
	source block.Source
	scale  scale
	numbers
	circuit circuitParts
}

// numbers is the knobs of the published filters.
type numbers struct {
	curve, minHz, maxHz, q           float64
	bassDB, midDB, trebleDB          float64
	qExp, bassExp, midExp, trebleExp float64
	bandwidthHz, levelDB, mix        float64
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "wah", Help: "A wah that the treadle, your picking, a tempo or your mouth sweeps", Switch: block.On,
	Knobs: knobs,
	New: func(s *settings, f block.Format) block.Block[settings] {
		switch s.model {
		case circuitModel:
			return newCircuitWah(s, f)
		case firModel:
			return newFIR(f.Rate)
		}
		return &twoPole{tuning: newTuning(f.Rate)}
	},
	Source:   func(s settings) block.Source { return s.source },
	Restarts: func(from, to *settings) bool { return from.source != to.source || from.scale != to.scale },
	Curve: func(s *settings, rate, sweep float64) func(float64) complex128 {
		switch s.model {
		case circuitModel:
			return circuitCurve(s, rate, sweep)
		case firModel:
			return firCurve(s, rate, sweep)
		}
		return twoPoleCurve(s, rate, sweep)
	},
})

func knobs(s *settings) []block.Knob {
	published := models[:circuitModel]
	universal := func(k block.Knob) block.Knob { return k.When("model", "universal") }
	return append([]block.Knob{
		block.Choice("model", &s.model, "universal", models, "The filter"),
		block.Choice("source", &s.source, "pedal", block.SourceNames, "What moves the filter").Live(),
		block.Choice("scale", &s.scale, "log", []string{"log", "linear"}, "Equal travel gives equal intervals (log) or equal hertz").Live().When("model", published...),
		block.Number("curve", &s.curve, 1, 4, 1, "", "Above 1, more of the travel is spent low down"),
		block.Number("min_hz", &s.minHz, 40, 2000, 400, "Hz", "Frequency at the heel").Log().When("model", published...),
		block.Number("max_hz", &s.maxHz, 200, 5000, 2500, "Hz", "Frequency at the toe").Log().When("model", published...),
		block.Number("q", &s.q, 0.5, 20, 4, "", "Sharpness of the peak; for universal, at 1 kHz").Log().
			When("model", "universal", "classic", "lowpass", "bandpass", "chamberlin"),
		universal(block.Number("bass_db", &s.bassDB, -60, 30, -60, "dB", "Gain below the peak; -60 is off")),
		universal(block.Number("mid_db", &s.midDB, -60, 30, 20, "dB", "Gain of the peak; -60 is off")),
		universal(block.Number("treble_db", &s.trebleDB, -60, 30, -60, "dB", "Gain above the peak; -60 is off")),
		universal(block.Number("q_exp", &s.qExp, -2, 2, -1.1, "", "Power of the frequency that Q follows")),
		universal(block.Number("bass_exp", &s.bassExp, -2, 2, 0, "", "Power of the frequency that the bass gain follows")),
		universal(block.Number("mid_exp", &s.midExp, -2, 2, -0.1, "", "Power of the frequency that the mid gain follows")),
		universal(block.Number("treble_exp", &s.trebleExp, -2, 2, 0, "", "Power of the frequency that the treble gain follows")),
		block.Number("bandwidth_hz", &s.bandwidthHz, 50, 1000, 250, "Hz", "Width of the narrow model's peak").Log().When("model", "narrow"),
		block.Number("level_db", &s.levelDB, -30, 30, 0, "dB", "Level of the filtered signal"),
		block.Number("mix", &s.mix, 0, 1, 1, "", "0 is dry, 1 is all filter"),
	}, circuitKnobs(&s.circuit)...)
}

// Hz is the wah's frequency at a sweep. It is never called on the audio thread.
func Hz(of block.Settings, rate, sweep float64) float64 {
	s := of.(settings)
	if s.model == circuitModel {
		return circuitHz(&s, sweep)
	}
	return s.hz(rate, sweep)
}

// hz maps the sweep to a published filter's frequency.
func (s *settings) hz(rate, sweep float64) float64 {
	v := math.Pow(sweep, s.curve)
	f := s.minHz + (s.maxHz-s.minHz)*v
	if s.scale != linearScale {
		f = s.minHz * math.Pow(s.maxHz/s.minHz, v)
	}
	return min(f, 0.45*rate)
}

// levels is the gains of the dry and the filtered signal.
func (n *numbers) levels() (dry, wet float64) { return 1 - n.mix, n.mix * parts.Gain(n.levelDB) }
