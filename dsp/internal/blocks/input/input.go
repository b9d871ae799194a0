// Package input is the gain before everything else.
package input

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type settings struct{ gainDB, fullScaleV float64 }

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "input", Help: "The gain before everything else", Switch: block.Always, Stereo: true,
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Number("gain_db", &s.gainDB, -24, 24, 0, "dB", "Gain before everything else"),
			block.Number("full_scale_v", &s.fullScaleV, 0.1, 10, 1, "V", "The voltage of a full-scale sample, which tells a circuit how hot the pickup is").Log(),
		}
	},
	New: func(_ *settings, f block.Format) block.Block[settings] { return &input{gain: parts.NewGlide(f.Rate)} },
})

type input struct {
	gain  parts.Glide
	volts float64
}

func (b *input) Set(s *settings) {
	b.gain.To(parts.Gain(s.gainDB))
	b.volts = s.fullScaleV
}

func (b *input) Reset() { b.gain.Arrive() }

func (b *input) Process(r *block.Run) {
	r.Volts = b.volts
	b.gain.Scale(r.Audio)
}
