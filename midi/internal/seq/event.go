package seq

import (
	"encoding/binary"
	"unsafe"
)

// Types of event.
const (
	evNoteOn       = 6
	evNoteOff      = 7
	evController   = 10
	evProgram      = 11
	evBend         = 13
	evControl14    = 14
	evNRPN         = 15
	evRPN          = 16
	evStart        = 30
	evContinue     = 31
	evStop         = 32
	evClock        = 36
	evSensing      = 42
	evClientStart  = 60 // the first announcement
	evUnsubscribed = 67 // and the last
	evSysEx        = 130
	evLastVariable = 139

	lengthMask     = 3 << 2
	lengthVariable = 1 << 2
)

// realTime is the status byte of each event that is nothing more.
var realTime = map[uint8]byte{evClock: 0xF8, evStart: 0xFA, evContinue: 0xFB, evStop: 0xFC, evSensing: 0xFE}

// Listener is told what a Client reads, on the goroutine that calls Listen.
type Listener interface {
	// Hear is given one whole MIDI 1.0 message, which it must not keep.
	Hear(from Addr, message []byte)
	// Changed says that ports have come or gone, or that news of them may have been lost.
	Changed()
}

// reader turns events into the bytes that a cable would carry.
type reader struct {
	Listener
	event   event
	message [3]byte
}

func (e *event) bytes() []byte { return (*[eventSize]byte)(unsafe.Pointer(e))[:] }

// take reads what one read of the device gave, which is always whole events.
func (r *reader) take(data []byte) {
	for len(data) >= eventSize {
		raw := r.event.bytes()
		data = data[copy(raw, data):]
		if r.event.flags&lengthMask != lengthVariable {
			r.translate(&r.event)
			continue
		}
		// Its bytes follow, padded to a whole number of events.
		const size = uint64(eventSize)
		length := uint64(binary.NativeEndian.Uint32(raw[unsafe.Offsetof(r.event.channel):]))
		data = data[min((length+size-1)/size*size, uint64(len(data))):]
	}
}

func (r *reader) translate(e *event) {
	param, value := int32(e.param), e.value
	switch e.kind {
	case evNoteOn:
		r.say(0x90, int32(e.note), int32(e.velocity))
	case evNoteOff:
		r.say(0x80, int32(e.note), int32(e.velocity))
	case evController:
		r.say(0xB0, param, value)
	case evProgram:
		r.say(0xC0, value)
	case evBend:
		value = min(max(value, -8192), 8191) + 8192
		r.say(0xE0, value, value>>7)
	case evControl14:
		if e.param >= 32 { // it has no fine half
			r.say(0xB0, param, value)
		} else {
			r.pair(param, param+32, value)
		}
	case evNRPN:
		r.pair(99, 98, param)
		r.pair(6, 38, value)
	case evRPN:
		r.pair(101, 100, param)
		r.pair(6, 38, value)
	case evClock, evStart, evContinue, evStop, evSensing:
		r.Hear(e.source, append(r.message[:0], realTime[e.kind]))
	default:
		if e.source.Client == systemClient && e.kind >= evClientStart && e.kind <= evUnsubscribed {
			r.Changed()
		}
	}
}

func (r *reader) pair(coarse, fine, value int32) {
	r.say(0xB0, coarse, value>>7)
	r.say(0xB0, fine, value)
}

func (r *reader) say(status byte, data ...int32) {
	message := append(r.message[:0], status|r.event.channel&0x0F)
	for _, d := range data {
		message = append(message, byte(d&0x7F))
	}
	r.Hear(r.event.source, message)
}

// eventOf is the event that sends one whole message to a port's subscribers at once.
func eventOf(message []byte) (e event, ok bool) {
	var m [3]byte
	copy(m[:], message)
	e = event{queue: queueDirect, dest: Addr{Client: toSubscribers}, channel: m[0] & 0x0F}
	switch m[0] & 0xF0 {
	case 0x90:
		e.kind, e.note, e.velocity = evNoteOn, m[1], m[2]
	case 0xB0:
		e.kind, e.param, e.value = evController, uint32(m[1]), int32(m[2])
	case 0xC0:
		e.kind, e.value = evProgram, int32(m[1])
	case 0xE0:
		e.kind, e.value = evBend, int32(m[2])<<7+int32(m[1])-8192
	default:
		for kind, status := range realTime {
			if status == m[0] {
				e.kind, e.channel = kind, 0
			}
		}
	}
	return e, e.kind != 0
}
