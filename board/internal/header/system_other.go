//go:build !linux

package header

import (
	"errors"
	"os"
)

// Access says whether a device is there.
func Access(path string) error {
	_, err := os.Stat(path)
	return err
}

func readLabel(string) (string, error) { return "", errors.ErrUnsupported }

func keepStdin() (restore func()) { return func() {} }
