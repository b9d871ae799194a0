// Package drive is the Tube Screamer overdrive, solved from its parts.
package drive

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/circuit"
	"treadle/dsp/internal/circuit/schematics"
	"treadle/dsp/internal/parts"
)

type settings struct {
	style   uint8
	design  schematics.Screamer
	levelDB float64
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "drive", Help: "An overdrive, solved from its parts",
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Choice("style", &s.style, "screamer", []string{"screamer"}, "The circuit"),
			block.Number("amount", &s.design.Amount, 0, 1, 0.5, "", "The drive knob, as a share of its resistance"),
			block.Number("tone", &s.design.Tone, 0, 1, 0.5, "", "0 is dark, 1 is bright"),
			block.Number("level_db", &s.levelDB, -30, 12, 0, "dB", "Level after the circuit"),
		}
	},
	New: func(s *settings, f block.Format) block.Block[settings] {
		return drive{circuit.NewPedal(&s.design, f.Rate, schematics.ScreamerRate)}
	},
})

type drive struct{ *circuit.Pedal }

func (d drive) Set(s *settings) {
	d.Change(&s.design)
	d.Mix(0, parts.Gain(s.levelDB))
}
