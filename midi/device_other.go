//go:build !linux

package midi

import (
	"errors"
	"io/fs"
	"os"
)

func openDevice(string, fs.FileInfo, int, int) (*os.File, error) {
	return nil, errors.New("MIDI devices and serial ports are opened on Linux only")
}
