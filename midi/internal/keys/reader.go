package keys

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// EventSize is that of a struct input_event: two longs of time, a type, a code and a value.
const EventSize = 2*bits.UintSize/8 + 8

const (
	evSyn      = 0
	evKey      = 1
	synDropped = 3
)

// Reader turns a device's events into presses and releases, which always come in pairs.
type Reader struct {
	Hear func(code uint16, down bool)
	held []uint16
}

// Take reads whole events, as a read of the device gives them.
func (r *Reader) Take(data []byte) {
	for rest := data; len(rest) >= EventSize; rest = rest[EventSize:] {
		e := rest[EventSize-8:]
		kind, code, value := binary.NativeEndian.Uint16(e), binary.NativeEndian.Uint16(e[2:]), binary.NativeEndian.Uint32(e[4:])
		held := slices.Index(r.held, code)
		switch {
		case kind == evSyn && code == synDropped: // a release may be among the lost
			r.LetGo()
		case kind != evKey:
		case value == 1 && held < 0: // 2 is auto-repeat
			r.held = append(r.held, code)
			r.Hear(code, true)
		case value == 0 && held >= 0:
			r.held = slices.Delete(r.held, held, held+1)
			r.Hear(code, false)
		}
	}
}

// LetGo releases every key that is down.
func (r *Reader) LetGo() {
	for _, code := range r.held {
		r.Hear(code, false)
	}
	r.held = r.held[:0]
}
