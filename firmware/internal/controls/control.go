package controls

import (
	"fmt"

	"treadle/midi"
)

// Controllers to which MIDI gives a meaning of its own.
const (
	BankCoarse       = 0
	BankFine         = 32
	firstChannelMode = 120 // from here up they are panics and the like, never a player's control
)

// Control is one thing under a player's foot or finger, named by what it sends.
type Control struct {
	Kind   midi.Kind
	Number int // the controller, note, program or key code; 0 for bend
}

// ControlOf names the control that sent an event. Clock and the like have none.
func ControlOf(e midi.Event) (c Control, ok bool) {
	switch e.Kind {
	case midi.ControlChange, midi.Note, midi.ProgramChange:
		return Control{e.Kind, int(e.Number & 127)}, true
	case midi.Bend:
		return Control{Kind: e.Kind}, true
	case midi.Key:
		return Control{e.Kind, int(e.Key)}, true
	}
	return Control{}, false
}

// Reading is where an event puts its control, 0 to 127. A note is down however softly
// it is struck, and a program has no release.
func Reading(e midi.Event) float64 {
	switch {
	case e.Kind == midi.Bend:
		return Wide(int(e.Bend))
	case e.Kind == midi.ControlChange:
		return float64(e.Value)
	case e.Kind == midi.ProgramChange, e.Value > 0:
		return 127
	}
	return 0
}

// Wide scales 14 bits to a reading. 16383 is 127 * 129, so both widths reach exactly 0 and 1.
func Wide(value int) float64 { return float64(value) / 129 }

// IsButton is true for a control that has no travel.
func (c Control) IsButton() bool { return c.Kind != midi.ControlChange && c.Kind != midi.Bend }

func (c Control) String() string {
	switch c.Kind {
	case midi.Note:
		return fmt.Sprint("note ", c.Number)
	case midi.ProgramChange:
		return fmt.Sprint("program ", c.Number)
	case midi.Bend:
		return "bend"
	case midi.Key:
		return "key " + midi.KeyName(uint16(c.Number))
	}
	return fmt.Sprint("CC", c.Number)
}
