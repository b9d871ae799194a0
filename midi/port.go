package midi

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"
)

const (
	wireBaud = 31250

	// idleNap paces a port that the runtime cannot wait on.
	idleNap = 2 * time.Millisecond
)

var errNotAPort = errors.New("is not a MIDI device, serial port or named pipe; see 'treadle devices'")

// port is one open device and the goroutine that reads it.
type port struct {
	name, path string
	info       fs.FileInfo
	file       *os.File
	ended      chan struct{}
}

func openPort(device Device, info fs.FileInfo, baud int, hear func(Event)) (*port, error) {
	var file *os.File
	var err error
	switch {
	case isPipe(info):
		file, err = openPipe(device.Path)
	case info.Mode()&fs.ModeCharDevice != 0:
		file, err = openDevice(device.Path, info, baud)
	case info.Mode().IsRegular():
		return nil, errors.New("is a file, not a port; 'treadle render --midi' plays a MIDI file, and mkfifo makes a pipe")
	default:
		return nil, errNotAPort
	}
	if err != nil {
		return nil, explain(err)
	}
	p := &port{name: device.String(), path: device.Path, info: info, file: file, ended: make(chan struct{})}
	go p.read(NewWireAll(hear))
	return p, nil
}

func isPipe(info fs.FileInfo) bool { return info.Mode()&fs.ModeNamedPipe != 0 }

// openPipe holds the writing end as well where it may, so that the pipe does
// not end when its last writer leaves.
func openPipe(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|syscall.O_NONBLOCK, 0)
	if errors.Is(err, fs.ErrPermission) {
		return os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	}
	return file, err
}

// explain words an error to follow the port's name.
func explain(err error) error {
	switch {
	case errors.Is(err, errNotAPort):
		return err
	case errors.Is(err, fs.ErrNotExist):
		return errors.New("is missing; it will be used as soon as it appears")
	case errors.Is(err, fs.ErrPermission):
		return errors.New("may not be read by this user; join the audio group, or dialout for a serial port")
	case errors.Is(err, syscall.EBUSY):
		return errors.New("is busy; stop the other program that is using it")
	}
	return fmt.Errorf("cannot be opened: %w; check the device and its cable", cause(err))
}

// read runs until the port is closed or unplugged.
func (p *port) read(wire *Wire) {
	defer close(p.ended)
	buffer := make([]byte, 512)
	for {
		n, err := p.file.Read(buffer)
		_, _ = wire.Write(buffer[:n])
		switch {
		case err == nil:
		case errors.Is(err, syscall.EAGAIN), errors.Is(err, io.EOF) && isPipe(p.info):
			time.Sleep(idleNap)
		default:
			return
		}
	}
}

// gone reports whether the port has failed, or its path now leads elsewhere.
func (p *port) gone() bool {
	select {
	case <-p.ended:
		return true
	default:
		info, err := os.Stat(p.path)
		return err != nil || !os.SameFile(info, p.info)
	}
}

func (p *port) close() {
	p.file.Close()
	<-p.ended
}
