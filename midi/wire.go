package midi

import "gitlab.com/gomidi/midi/v2/drivers"

// Wire turns one port's bytes into events, however they are split between
// writes. It is for one goroutine at a time.
//
// gomidi's reader takes a status byte inside an unfinished message for data,
// which would throw the treadle to the toe, and it buffers SysEx. So Wire
// shows it channel messages only, and resets it when one is cut short.
type Wire struct {
	reader *drivers.Reader
	hear   func(Event)
	status byte // the running status; 0 while bytes are being dropped
	owed   int  // data bytes that the reader is still waiting for
}

// NewWire returns a Wire that calls hear from within Write.
func NewWire(hear func(Event)) *Wire { return NewWireAll(basicOnly(hear)) }

// NewWireAll is NewWire with notes and bend.
func NewWireAll(hear func(Event)) *Wire {
	w := &Wire{hear: hear}
	// The reader makes its SysEx buffer anew at every reset, and 0 means 1 KiB.
	w.reader = drivers.NewReader(drivers.ListenConfig{SysExBufferSize: 1}, func(message []byte, _ int32) {
		w.emit(message)
	})
	return w
}

// Write takes the next bytes. It never fails: what makes no sense is dropped.
func (w *Wire) Write(bytes []byte) (int, error) {
	for i, b := range bytes {
		one := bytes[i : i+1]
		switch {
		case b >= firstRealTime:
			// Allowed anywhere, even inside a message. Going round the reader
			// keeps a steady clock from making garbage.
			w.emit(one)
		case b >= sysExStart:
			w.dropUnfinished()
			w.status = 0
		case b >= firstStatus:
			w.dropUnfinished()
			w.status, w.owed = b, dataBytes(b)
			w.reader.EachMessage(one, 0)
		case w.status != 0:
			if w.owed == 0 {
				w.owed = dataBytes(w.status)
			}
			w.owed--
			w.reader.EachMessage(one, 0)
		}
	}
	return len(bytes), nil
}

func (w *Wire) dropUnfinished() {
	if w.owed > 0 {
		w.reader.Reset()
		w.owed = 0
	}
}

func (w *Wire) emit(message []byte) {
	if e, ok := decode(message); ok {
		w.hear(e)
	}
}
