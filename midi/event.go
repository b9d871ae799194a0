// Package midi turns what a foot controller sends, or a MIDI file holds, into
// the few events that a pedal acts on.
//
// NewWire, ReadFile and Listen deliver the kinds from ControlChange to Stop,
// with no Port. NewWireAll, ReadFileAll and ListenAll deliver every kind.
package midi

import (
	"fmt"
	"time"
)

// Kind says what an Event is. SysEx, pressure and the rest never become events.
type Kind uint8

// The kinds of event.
const (
	ControlChange Kind = iota
	ProgramChange
	Clock // 24 to the quarter note
	Start
	Continue
	Stop
	Note // Value is the velocity, and 0 for any release
	Bend
	Key      // from a pedal that types: Value is 127 when down, 0 when up
	Lost     // the Port has gone, or has stopped its Active Sensing
	Back     // the Port that was lost is there again
	OutReady // an output has opened, and its gear knows nothing yet
)

// Event is one MIDI message. Fields that its Kind has no use for are zero.
type Event struct {
	Kind    Kind
	Channel uint8  // 1-16, as printed on a controller
	Number  uint8  // the controller, the program or the note, 0-127
	Value   uint8  // the controller's value or the note's velocity, 0-127
	Bend    uint16 // 0-16383, at rest on 8192
	Key     uint16 // a Linux key code; see KeyName

	// Port tells open ports apart. ListenAll counts from 1, and a port that
	// comes back under the same name has the number that it had.
	Port uint8
}

// basic reports whether NewWire, ReadFile and Listen deliver this kind.
func (k Kind) basic() bool { return k <= Stop }

// basicOnly keeps from hear what their callers do not expect.
func basicOnly(hear func(Event)) func(Event) {
	return func(e Event) {
		if e.Port = 0; e.Kind.basic() {
			hear(e)
		}
	}
}

// Timed is an event of a MIDI file, and its time from the file's start.
type Timed struct {
	At time.Duration
	Event
}

// String gives the time as well, which the embedded Event's would hide.
func (t Timed) String() string { return fmt.Sprintf("%v at %v", t.Event, t.At) }

// String describes the event as a controller's manual would.
func (e Event) String() string {
	switch e.Kind {
	case ControlChange:
		return fmt.Sprintf("CC%d = %d on channel %d", e.Number, e.Value, e.Channel)
	case ProgramChange:
		return fmt.Sprintf("program %d on channel %d", e.Number, e.Channel)
	case Clock:
		return "clock"
	case Start:
		return "start"
	case Continue:
		return "continue"
	case Stop:
		return "stop"
	case Note:
		return fmt.Sprintf("note %d = %d on channel %d", e.Number, e.Value, e.Channel)
	case Bend:
		return fmt.Sprintf("bend = %d on channel %d", e.Bend, e.Channel)
	case Key:
		if e.Value == 0 {
			return "key " + KeyName(e.Key) + " up"
		}
		return "key " + KeyName(e.Key) + " down"
	case Lost:
		return fmt.Sprintf("port %d lost", e.Port)
	case Back:
		return fmt.Sprintf("port %d back", e.Port)
	case OutReady:
		return "output ready"
	}
	return fmt.Sprintf("event of kind %d", e.Kind)
}
