// Package chorus is a chorus, a vibrato and a vibe, under an LFO of their own.
package chorus

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type style uint8

const (
	chorusing style = iota
	vibrato
	vibing
)

// The delay swings from its shortest to twice the swing longer, at full depth.
const (
	chorusShortestMS, chorusSwingMS   = 5, 3
	vibratoShortestMS, vibratoSwingMS = 0.3, 1.5
)

type settings struct {
	style              style
	rateHz, depth, mix float64
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "chorus", Help: "A chorus, a vibrato or a vibe", Stereo: true, Widens: true,
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Choice("style", &s.style, "chorus", []string{"chorus", "vibrato", "vibe"}, "vibrato is the moved signal alone; vibe is the Uni-Vibe's throb"),
			block.Number("rate_hz", &s.rateHz, 0.05, 10, 0.8, "Hz", "Cycles a second").Log(),
			block.Number("depth", &s.depth, 0, 1, 0.5, "", "How far it swings"),
			block.Number("mix", &s.mix, 0, 1, 0.5, "", "0 is dry, 1 is all moved; the loudness stays").When("style", "chorus", "vibe"),
		}
	},
	New: func(s *settings, f block.Format) block.Block[settings] {
		// A delay that moves quickly is a leap in pitch, so the depth takes its time.
		c := &chorus{
			style: s.style, rate: f.Rate, sides: make([]side, f.Channels),
			depth: parts.NewGlideOver(100, f.Rate), dry: parts.NewGlide(f.Rate), wet: parts.NewGlide(f.Rate),
		}
		for i := range c.sides {
			c.sides[i].line = parts.NewLine(int((chorusShortestMS + 2*chorusSwingMS + 1) * f.Rate / 1000))
		}
		return c
	},
})

type chorus struct {
	style           style
	rate            float64
	speed, phase    float64 // in cycles a frame, and cycles
	depth, dry, wet parts.Glide
	placed          bool
	sides           []side
	moved           [2][parts.Chunk]float32
}

type side struct {
	line  parts.Line
	delay parts.Ramp // in frames
	vibe  vibe
}

func (c *chorus) Set(s *settings) {
	c.speed = s.rateHz / c.rate
	c.depth.To(s.depth)
	// The two have little in common, so it is their powers that add.
	dry, wet := 1-s.mix, s.mix
	if c.style == vibrato {
		dry, wet = 0, 1
	}
	c.dry.To(dry / math.Hypot(dry, wet))
	c.wet.To(wet / math.Hypot(dry, wet))
}

func (c *chorus) Reset() {
	c.depth.Arrive()
	c.dry.Arrive()
	c.wet.Arrive()
	c.phase, c.placed = 0, false
	for i := range c.sides {
		c.sides[i].line.Clear()
		c.sides[i].vibe = vibe{}
	}
}

// aim moves the LFO on to the next tick. The second side swings the other way.
func (c *chorus) aim(cue *block.Cue) {
	if c.phase += c.speed * float64(cue.Stride); c.phase >= 1 {
		c.phase--
	}
	depth, wave := c.depth.Skip(cue.Stride), math.Sin(2*math.Pi*c.phase)
	for i := range c.sides {
		s, ms := &c.sides[i], chorusShortestMS+chorusSwingMS*depth*(1+wave)
		if c.style == vibrato {
			ms = vibratoShortestMS + vibratoSwingMS*depth*(1+wave)
		}
		switch delay := max(ms*c.rate/1000, 2.5); {
		case c.style == vibing:
			s.vibe.aim(depth*wave, cue, c.rate, c.placed)
		case c.placed:
			s.delay.Aim(delay, cue.PerFrame)
		default:
			s.delay = parts.RestingRamp(delay)
		}
		wave = -wave
	}
	c.placed = true
}

func (c *chorus) Process(r *block.Run) {
	r.Widen()
	for i := range r.Cues {
		cue := &r.Cues[i]
		if cue.Tick() || !c.placed {
			c.aim(cue)
		}
		for n, samples := range r.Audio {
			s, run, moved := &c.sides[n], samples[cue.From:cue.To], c.moved[n][cue.From:cue.To]
			if copy(moved, run); c.style == vibing {
				s.vibe.play(moved)
				continue
			}
			for at, x := range run {
				moved[at] = s.line.Cubic(s.delay.Next())
				s.line.Write(x)
			}
		}
	}
	var moved [2][]float32
	for n, samples := range r.Audio {
		moved[n] = c.moved[n][:len(samples)]
	}
	c.dry.Scale(r.Audio)
	c.wet.Scale(moved[:len(r.Audio)])
	for n, samples := range r.Audio {
		for at, x := range moved[n] {
			samples[at] += x
		}
	}
}

// Meter is the LFO, from 0 to 1.
func (c *chorus) Meter() block.Meter {
	return block.Meter{Value: float32(0.5 + 0.5*math.Sin(2*math.Pi*c.phase))}
}
