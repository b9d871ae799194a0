package seq

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func ioctl(fd, request uintptr, argument unsafe.Pointer) error {
	if _, _, errno := unix.Syscall(unix.SYS_IOCTL, fd, request, uintptr(argument)); errno != 0 {
		return errno
	}
	return nil
}

func write(fd uintptr, data []byte) error {
	_, err := unix.Write(int(fd), data)
	return err
}
