package keys

import (
	"os"

	"golang.org/x/sys/unix"
)

const grab = 0x40044590 // EVIOCGRAB

// Grab keeps a pedal from typing at the console as well, until the file is closed.
// If another program has it already, its keys arrive once that lets go.
func Grab(file *os.File) {
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _ = unix.IoctlSetInt(int(fd), grab, 1) })
	}
}
