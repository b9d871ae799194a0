// Package drive is the drive block.
package drive

import "treadle/dsp/internal/block"

type settings struct{}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name:  "drive",
	Knobs: func(*settings) []block.Knob { return nil },
	New:   func(*settings, block.Format) block.Block[settings] { return nil },
})
