package header

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Access says whether this user could open a device, without opening it.
func Access(path string) error { return unix.Access(path, unix.R_OK|unix.W_OK) }

// readLabel asks a chip for its label. periph can tell too, but only once in a process.
func readLabel(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var info unix.GPIOChipInfo
	if _, _, errno := unix.Syscall(unix.SYS_IOCTL, file.Fd(), unix.GPIO_GET_CHIPINFO_IOCTL, uintptr(unsafe.Pointer(&info))); errno != 0 {
		return "", errno
	}
	return unix.ByteSliceToString(info.Label[:]), nil
}

// keepStdin returns a function that reopens descriptor 0 if it has been closed
// meanwhile. periph closes it on finding a chip under two names, and takes a
// line that is then given descriptor 0 for one that was never requested.
func keepStdin() (restore func()) {
	saved, err := unix.FcntlInt(0, unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return func() {}
	}
	return func() {
		// Dup takes the lowest free number, so unlike Dup2 it can close nobody's file.
		if fd, err := unix.Dup(saved); err == nil && fd != 0 {
			unix.Close(fd)
		}
		unix.Close(saved)
	}
}
