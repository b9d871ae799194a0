package pedalboard

import "treadle/dsp/internal/blocks/looper"

// Loop belongs to the control side, after the first Design. What it returns may be called from
// any goroutine: it hands each the looper's loop a piece at a time, with the frames in all.
func (c *Chain) Loop() func(each func(piece [][]float32, rate, frames int) error) error {
	return c.actions.pedals[sectionOf(looper.Type)].Block().(*looper.Looper).Read
}
