// Package comp is the comp block.
package comp

import "treadle/dsp/internal/block"

type settings struct{}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name:  "comp",
	Knobs: func(*settings) []block.Knob { return nil },
	New:   func(*settings, block.Format) block.Block[settings] { return nil },
})
