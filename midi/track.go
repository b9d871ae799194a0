package midi

import (
	"errors"
	"fmt"
)

const (
	metaEvent      = 0xFF
	metaEndOfTrack = 0x2F
	metaTempo      = 0x51
)

var errUnfinished = errors.New("is cut short in the middle of an event")

// track walks the body of one MTrk chunk.
type track struct {
	data   []byte // what is left to read
	tick   int64
	status byte // the running status, which sequencers carry over meta events and SysEx
}

func (t *track) read(song *song) error {
	for len(t.data) > 0 {
		delta, err := t.number()
		if err != nil {
			return err
		}
		t.tick += int64(delta)
		if len(t.data) == 0 {
			return errUnfinished
		}
		switch t.data[0] {
		case metaEvent:
			err = t.meta(song)
		case sysExStart, sysExEnd:
			t.data = t.data[1:]
			_, err = t.counted()
		default:
			err = t.message(song)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *track) meta(song *song) error {
	head, err := t.take(2)
	if err != nil {
		return err
	}
	body, err := t.counted()
	if err != nil {
		return err
	}
	switch head[1] {
	case metaEndOfTrack:
		t.data = nil
	case metaTempo:
		if len(body) < 3 || body[0]|body[1]|body[2] == 0 {
			return errors.New("has a tempo of nothing")
		}
		song.setTempo(t.tick, uint64(body[0])<<16|uint64(body[1])<<8|uint64(body[2]))
	}
	return nil
}

// message reads a channel message, or a system one that was recorded with them.
func (t *track) message(song *song) error {
	status := t.data[0]
	switch {
	case status >= sysExStart:
		t.data = t.data[1:]
	case status >= firstStatus:
		t.data, t.status = t.data[1:], status
	case t.status == 0:
		return errors.New("has data before any status byte")
	default:
		status = t.status
	}
	body, err := t.take(dataBytes(status))
	if err != nil {
		return err
	}
	for _, b := range body {
		if b >= firstStatus {
			return fmt.Errorf("has the status byte %02X inside a message", b)
		}
	}
	message := [3]byte{status}
	if e, ok := decode(message[:1+copy(message[1:], body)]); ok {
		song.add(t.tick, e)
	}
	return nil
}

// number reads a variable-length quantity: seven bits a byte, four bytes at most.
func (t *track) number() (int, error) {
	n := 0
	for range 4 {
		b, err := t.take(1)
		if err != nil {
			return 0, err
		}
		n = n<<7 | int(b[0]&0x7F)
		if b[0] < 0x80 {
			return n, nil
		}
	}
	return 0, errors.New("has a time or a length of more than four bytes")
}

// counted reads a length and that many bytes.
func (t *track) counted() ([]byte, error) {
	n, err := t.number()
	if err != nil {
		return nil, err
	}
	return t.take(n)
}

func (t *track) take(n int) ([]byte, error) {
	if n > len(t.data) {
		return nil, errUnfinished
	}
	taken := t.data[:n]
	t.data = t.data[n:]
	return taken, nil
}
