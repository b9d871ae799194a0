// Package mod is a phaser, a flanger or a tremolo, under any source.
package mod

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type effect uint8

const (
	off effect = iota
	phasing
	flanging
	tremolo
)

type settings struct {
	effect               effect
	source               block.Source
	depth, feedback, mix float64
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "mod", Help: "A phaser, a flanger or a tremolo", Switch: block.On,
	Knobs: func(s *settings) []block.Knob {
		effects := []string{"off", "phaser", "flanger", "tremolo"}
		return []block.Knob{
			block.Choice("effect", &s.effect, "off", effects, "The effect"),
			block.Choice("source", &s.source, "lfo", block.SourceNames, "What moves the effect").Live().When("effect", effects[1:]...),
			block.Number("depth", &s.depth, 0, 1, 1, "", "How far the source moves the effect").When("effect", effects[1:]...),
			block.Number("feedback", &s.feedback, -0.9, 0.9, 0.3, "", "Resonance of the phaser or flanger").When("effect", "phaser", "flanger"),
			block.Number("mix", &s.mix, 0, 1, 0.5, "", "0 is dry; notches are deepest at 0.5, a tremolo at 1").When("effect", effects[1:]...),
		}
	},
	New: newMod,
	Source: func(s settings) block.Source {
		if s.effect == off {
			return block.Still
		}
		return s.source
	},
	Restarts: func(from, to *settings) bool { return from.source != to.source },
})

type mod struct {
	effect               effect
	source               block.Source
	rate                 float64
	depth, feedback, mix parts.Glide
	control              parts.Ramp
	placed               bool
	phaser               phaser
	line                 parts.Line // the flanger's
}

func newMod(s *settings, f block.Format) block.Block[settings] {
	if s.effect == off {
		return nil
	}
	knob := parts.NewGlide(f.Rate)
	m := &mod{effect: s.effect, rate: f.Rate, depth: knob, feedback: knob, mix: knob}
	if s.effect == flanging {
		m.line = parts.NewLine(int(flangerDelay(0, f.Rate)) + 1)
	}
	return m
}

func (m *mod) Set(s *settings) {
	m.source = s.source
	m.depth.To(s.depth)
	m.feedback.To(s.feedback)
	m.mix.To(s.mix)
}

func (m *mod) Reset() {
	m.depth.Arrive()
	m.feedback.Arrive()
	m.mix.Arrive()
	m.line.Clear()
	m.phaser, m.placed = phaser{}, false
}

// goal is what a sweep sets: the phaser's allpass coefficient, the flanger's delay
// or the tremolo's gain. For the first two, depth narrows the travel about its middle.
func (m *mod) goal(c *block.Cue) float64 {
	sweep, depth := c.Sweep[m.source], m.depth.Skip(c.Stride)
	travel := 0.5 + depth*(sweep-0.5)
	switch m.effect {
	case phasing:
		return phaserCoefficient(travel, m.rate)
	case flanging:
		return flangerDelay(travel, m.rate)
	default:
		return 1 - m.mix.Skip(c.Stride)*depth*(1-sweep)
	}
}

func (m *mod) Process(r *block.Run) {
	if !m.placed {
		m.control, m.placed = parts.RestingRamp(m.goal(&r.Cues[0])), true
	}
	for i := range r.Cues {
		c := &r.Cues[i]
		if c.Tick() {
			m.control.Aim(m.goal(c), c.PerFrame)
			m.phaser.settle()
		}
		switch samples := r.Audio[0][c.From:c.To]; m.effect {
		case phasing:
			m.phase(samples)
		case flanging:
			m.flange(samples)
		default:
			m.control.Scale(samples)
		}
	}
}
