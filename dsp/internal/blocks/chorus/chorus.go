// Package chorus is the chorus block.
package chorus

import "treadle/dsp/internal/block"

type settings struct{}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name:  "chorus",
	Knobs: func(*settings) []block.Knob { return nil },
	New:   func(*settings, block.Format) block.Block[settings] { return nil },
})
