// Package fuzz is the two-transistor Fuzz Face, solved from its parts.
package fuzz

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/circuit"
	"treadle/dsp/internal/circuit/schematics"
	"treadle/dsp/internal/parts"
)

type settings struct {
	design  schematics.Fuzz
	levelDB float64
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "fuzz", Help: "A two-transistor fuzz, solved from its parts",
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Choice("transistors", &s.design.Transistors, "silicon", []string{"silicon", "germanium"}, "Silicon is hard and bright, germanium softer"),
			block.Number("amount", &s.design.Amount, 0, 1, 0.8, "", "The fuzz knob; most of it comes in the last fifth"),
			block.Number("source_kohm", &s.design.SourceKohm, 1, 250, 10, "kΩ", "The guitar's resistance; more is its volume rolled back, which cleans up").Log(),
			block.Number("level_db", &s.levelDB, -30, 12, 0, "dB", "Level after the circuit"),
		}
	},
	New: func(s *settings, f block.Format) block.Block[settings] {
		return fuzz{circuit.NewPedal(&s.design, f.Rate, schematics.FuzzRate)}
	},
})

type fuzz struct{ *circuit.Pedal }

func (f fuzz) Set(s *settings) {
	f.Change(&s.design)
	f.Mix(0, parts.Gain(s.levelDB))
}
