// Package midi turns what a foot controller sends, or a MIDI file holds, into
// the few events that a pedal acts on.
package midi

import (
	"fmt"
	"time"

	gomidi "gitlab.com/gomidi/midi/v2"
)

// Kind says what an Event is. Notes, SysEx and the rest never become events.
type Kind uint8

// The kinds of event.
const (
	ControlChange Kind = iota
	ProgramChange
	Clock // 24 to the quarter note
	Start
	Continue
	Stop
)

// Event is one MIDI message. Fields that its Kind has no use for are zero.
type Event struct {
	Kind    Kind
	Channel uint8 // 1-16, as printed on a controller
	Number  uint8 // the controller or the program, 0-127
	Value   uint8 // the controller's value, 0-127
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
	}
	return fmt.Sprintf("event of kind %d", e.Kind)
}

// Status bytes that the wire and the file both have to tell apart.
const (
	firstStatus   = 0x80
	sysExStart    = 0xF0 // and the first status that is not a channel's
	sysExEnd      = 0xF7
	firstRealTime = 0xF8
)

// decode reads one whole message.
func decode(message gomidi.Message) (e Event, ok bool) {
	switch message.Type() {
	case gomidi.ControlChangeMsg:
		ok = message.GetControlChange(&e.Channel, &e.Number, &e.Value)
		e.Kind, e.Channel = ControlChange, e.Channel+1
	case gomidi.ProgramChangeMsg:
		ok = message.GetProgramChange(&e.Channel, &e.Number)
		e.Kind, e.Channel = ProgramChange, e.Channel+1
	case gomidi.TimingClockMsg:
		e.Kind, ok = Clock, true
	case gomidi.StartMsg:
		e.Kind, ok = Start, true
	case gomidi.ContinueMsg:
		e.Kind, ok = Continue, true
	case gomidi.StopMsg:
		e.Kind, ok = Stop, true
	}
	return e, ok
}

// dataBytes is how many bytes follow a status in a channel or system common message.
func dataBytes(status byte) int {
	switch {
	case status&0xE0 == 0xC0: // program change, channel pressure
		return 1
	case status < sysExStart, status == 0xF2: // other channel messages, song position
		return 2
	case status == 0xF1, status == 0xF3: // time code, song select
		return 1
	}
	return 0
}
