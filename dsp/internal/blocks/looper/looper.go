// Package looper is the looper block.
package looper

import "treadle/dsp/internal/block"

type settings struct{}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name:  "looper",
	Knobs: func(*settings) []block.Knob { return nil },
	New:   func(*settings, block.Format) block.Block[settings] { return nil },
})
