// Package cab is the cab block.
package cab

import "treadle/dsp/internal/block"

type settings struct{}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name:  "cab",
	Knobs: func(*settings) []block.Knob { return nil },
	New:   func(*settings, block.Format) block.Block[settings] { return nil },
})
