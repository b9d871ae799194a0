package firmware

import (
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/stage"
)

// Actions names what a switch can do, besides toggling a parameter.
func Actions() []string { return controls.Actions() }

// Relay chooses whether MIDI out carries the pedal's tempo as clock, and whether it
// passes on what comes in. Both are off at the start.
func (p *Pedal) Relay(clock, thru bool) {
	p.loop.Post(func(s *stage.Stage) { s.Relay(clock, thru) })
}
