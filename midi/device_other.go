//go:build !linux

package midi

import (
	"errors"
	"io/fs"
	"os"
)

func openDevice(string, fs.FileInfo, int) (*os.File, error) {
	return nil, errors.New("MIDI devices and serial ports are read on Linux only")
}
