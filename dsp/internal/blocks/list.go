// Package blocks lists the pedals on the board. Each is a package in this folder.
package blocks

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/blocks/amp"
	"treadle/dsp/internal/blocks/cab"
	"treadle/dsp/internal/blocks/chorus"
	"treadle/dsp/internal/blocks/comp"
	"treadle/dsp/internal/blocks/delay"
	"treadle/dsp/internal/blocks/drive"
	"treadle/dsp/internal/blocks/eq"
	"treadle/dsp/internal/blocks/fuzz"
	"treadle/dsp/internal/blocks/gate"
	"treadle/dsp/internal/blocks/input"
	"treadle/dsp/internal/blocks/looper"
	"treadle/dsp/internal/blocks/mod"
	"treadle/dsp/internal/blocks/output"
	"treadle/dsp/internal/blocks/pitch"
	"treadle/dsp/internal/blocks/reverb"
	"treadle/dsp/internal/blocks/volume"
	"treadle/dsp/internal/blocks/wah"
)

// List is every block, in the order that the guitar meets them. A preset may reorder
// all but the first and the last.
var List = [...]*block.Type{
	input.Type,
	gate.Type,
	comp.Type,
	pitch.Type,
	fuzz.Type,
	wah.Type,
	drive.Type,
	amp.Type,
	cab.Type,
	eq.Type,
	mod.Type,
	chorus.Type,
	volume.Type,
	delay.Type,
	reverb.Type,
	looper.Type,
	output.Type,
}
