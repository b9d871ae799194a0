package dsp

type effect uint8

const (
	noEffect effect = iota
	phaserEffect
	flangerEffect
	tremoloEffect
)

var effects = map[string]effect{"phaser": phaserEffect, "flanger": flangerEffect, "tremolo": tremoloEffect}

type modDesign struct {
	effect               effect
	source               source
	rate                 float64
	depth, feedback, mix float64
}

func designMod(s modSettings, rate float64) modDesign {
	d := modDesign{effect: effects[s.Effect], rate: rate, depth: s.Depth, feedback: s.Feedback, mix: s.Mix}
	if d.effect != noEffect {
		d.source = sources[s.Source]
	}
	return d
}

// control is what a sweep sets: the phaser's allpass coefficient, the flanger's
// delay or the tremolo's gain. For the first two, depth narrows the travel about its middle.
func (d *modDesign) control(sweep float64) float64 {
	travel := 0.5 + d.depth*(sweep-0.5)
	switch d.effect {
	case phaserEffect:
		return phaserCoefficient(travel, d.rate)
	case flangerEffect:
		return flangerDelay(travel, d.rate)
	default:
		return 1 - d.mix*d.depth*(1-sweep)
	}
}

// mod is one channel of the mod block.
type mod struct {
	control ramp
	phaser  phaser
	flanger flanger
}

// start puts the effect on a control value, ringing as from does, or silent if from is nil.
func (m *mod) start(control float64, from *mod) {
	m.control, m.phaser = restingRamp(control), phaser{}
	if clear(m.flanger.line); from != nil {
		copy(m.flanger.line, from.flanger.line)
		m.phaser, m.flanger.at = from.phaser, from.flanger.at
	}
}

func (m *mod) process(d *modDesign, cues []cue, samples []float32) {
	for i := range cues {
		c := &cues[i]
		if c.tick() {
			m.control.aim(c.mod, c.perFrame)
			m.phaser.settle()
		}
		switch run := samples[c.from:c.to]; d.effect {
		case phaserEffect:
			m.phaser.process(d, &m.control, run)
		case flangerEffect:
			m.flanger.process(d, &m.control, run)
		default:
			m.control.scale(run)
		}
	}
}
