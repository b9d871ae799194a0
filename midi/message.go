package midi

import gomidi "gitlab.com/gomidi/midi/v2"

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
	case gomidi.NoteOnMsg:
		ok = message.GetNoteOn(&e.Channel, &e.Number, &e.Value)
		e.Kind, e.Channel = Note, e.Channel+1
	case gomidi.NoteOffMsg:
		ok = message.GetNoteOff(&e.Channel, &e.Number, nil)
		e.Kind, e.Channel = Note, e.Channel+1
	case gomidi.PitchBendMsg:
		ok = message.GetPitchBend(&e.Channel, nil, &e.Bend)
		e.Kind, e.Channel = Bend, e.Channel+1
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

// sendable reports whether a cable can carry this kind.
func (k Kind) sendable() bool { return k <= Bend }

// encode appends a sendable event's message. An event with no channel goes on the first.
func encode(to []byte, e Event) []byte {
	channel, number, value := (max(e.Channel, 1)-1)&0x0F, e.Number&0x7F, e.Value&0x7F
	switch e.Kind {
	case ControlChange:
		return append(to, 0xB0|channel, number, value)
	case ProgramChange:
		return append(to, 0xC0|channel, number)
	case Note:
		return append(to, 0x90|channel, number, value)
	case Bend:
		return append(to, 0xE0|channel, byte(e.Bend&0x7F), byte(e.Bend>>7&0x7F))
	}
	return append(to, [...]byte{Clock: 0xF8, Start: 0xFA, Continue: 0xFB, Stop: 0xFC}[e.Kind])
}
