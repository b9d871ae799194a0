package midi

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"

	"treadle/midi/internal/keys"
)

// idleNap paces a port that the runtime cannot wait on.
const idleNap = 2 * time.Millisecond

var errAFile = errors.New("is a file, not a port; mkfifo makes a pipe, and 'treadle render --midi' plays a MIDI file")

// openFile opens a jack that is a file, for os.O_RDONLY or os.O_WRONLY.
func openFile(j jack, direction int) (*os.File, error) {
	switch {
	case isPipe(j.info):
		return openPipe(j.Path, direction)
	case j.keys:
		return os.OpenFile(j.Path, direction|syscall.O_NONBLOCK, 0)
	case j.info.Mode()&fs.ModeCharDevice != 0:
		return openDevice(j.Path, j.info, direction, cmp.Or(j.baud, wireBaud))
	case j.info.Mode().IsRegular():
		return nil, errAFile
	}
	return nil, errNotAPort
}

func isPipe(info fs.FileInfo) bool { return info.Mode()&fs.ModeNamedPipe != 0 }

// openPipe holds the other end as well where it may, so that the pipe outlives
// the programs that come to it.
func openPipe(path string, direction int) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|syscall.O_NONBLOCK, 0)
	if errors.Is(err, fs.ErrPermission) {
		return os.OpenFile(path, direction|syscall.O_NONBLOCK, 0)
	}
	return file, err
}

// port is one open file and the goroutine that reads it.
type port struct {
	file  *os.File
	ended chan struct{}
}

// openPort calls wake when the file fails.
func openPort(j jack, seat *seat, wake func()) (*port, error) {
	file, err := openFile(j, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	if j.grab {
		keys.Grab(file)
	}
	p := &port{file: file, ended: make(chan struct{})}
	go func() {
		if j.keys {
			typed := &keys.Reader{Hear: func(code uint16, down bool) { seat.hear(keyEvent(code, down)) }}
			p.read(typed.Take, false)
			typed.LetGo()
		} else {
			wire := NewWireAll(seat.hear)
			p.read(func(data []byte) {
				seat.feel(data, time.Now())
				_, _ = wire.Write(data)
			}, isPipe(j.info))
		}
		close(p.ended)
		wake()
	}()
	return p, nil
}

func keyEvent(code uint16, down bool) Event {
	if down {
		return Event{Kind: Key, Key: code, Value: 127}
	}
	return Event{Kind: Key, Key: code}
}

// read runs until the port is closed, unplugged or hung up.
func (p *port) read(take func([]byte), pipe bool) {
	buffer := make([]byte, 32*keys.EventSize)
	for {
		n, err := p.file.Read(buffer)
		switch {
		case err == nil:
			take(buffer[:n])
		case errors.Is(err, syscall.EAGAIN), errors.Is(err, io.EOF) && pipe:
			time.Sleep(idleNap)
		default:
			return
		}
	}
}

func (p *port) gone() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

func (p *port) close() {
	p.file.Close()
	<-p.ended
}
