// Package volume is the volume pedal.
package volume

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type settings struct{ exponent, floor float64 }

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "volume", Help: "The treadle as a volume pedal", Switch: block.Always, Stereo: true,
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Number("exponent", &s.exponent, 1, 4, 2, "", "Taper of the volume pedal; 2 feels like a logarithmic pot"),
			block.Number("floor", &s.floor, 0, 1, 0, "", "Gain at the heel"),
		}
	},
	New: func(_ *settings, f block.Format) block.Block[settings] {
		return &volume{exponent: parts.NewGlide(f.Rate), floor: parts.NewGlide(f.Rate)}
	},
})

type volume struct {
	exponent, floor parts.Glide
	gain            parts.Ramp
	placed          bool
}

func (v *volume) Set(s *settings) {
	v.exponent.To(s.exponent)
	v.floor.To(s.floor)
}

func (v *volume) Reset() {
	v.exponent.Arrive()
	v.floor.Arrive()
	v.placed = false
}

func (v *volume) goal(c *block.Cue) float64 {
	return law(v.exponent.Skip(c.Stride), v.floor.Skip(c.Stride), c)
}

// Gain is where a volume pedal with these settings rests at a cue.
func Gain(s block.Settings, c *block.Cue) float64 {
	return law(s.(settings).exponent, s.(settings).floor, c)
}

// law is Keller's volume law, as far as the treadle has become the volume.
func law(exponent, floor float64, c *block.Cue) float64 {
	taper := c.Swell * c.Swell
	if exponent != 2 {
		taper = math.Pow(c.Swell, exponent)
	}
	return 1 - c.Volume + c.Volume*(1-(1-floor)*(1-taper))
}

func (v *volume) Process(r *block.Run) {
	if !r.Swelling && v.gain == parts.RestingRamp(1) && !v.exponent.Moving() && !v.floor.Moving() {
		return
	}
	if !v.placed {
		v.gain, v.placed = parts.RestingRamp(v.goal(&r.Cues[0])), true
	}
	for i := range r.Cues {
		c := &r.Cues[i]
		if c.Tick() {
			v.gain.Aim(v.goal(c), c.PerFrame)
		}
		start := v.gain
		for _, samples := range r.Audio {
			v.gain = start
			v.gain.Scale(samples[c.From:c.To])
		}
	}
}

// Meter is the gain.
func (v *volume) Meter() block.Meter { return block.Meter{Value: float32(parts.Unit(v.gain.Now()))} }
