//go:build !linux

package seq

import (
	"errors"
	"unsafe"
)

func ioctl(uintptr, uintptr, unsafe.Pointer) error { return errors.ErrUnsupported }

func write(uintptr, []byte) error { return errors.ErrUnsupported }
