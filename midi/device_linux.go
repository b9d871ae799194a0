package midi

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// Major numbers of the kernel's sound devices.
const (
	majorOSS  = 14
	majorALSA = 116
)

// openDevice opens a raw MIDI device or a serial port. Anything else is
// refused: /dev/zero would keep a real-time process busy for good.
func openDevice(path string, info fs.FileInfo, direction, baud int) (*os.File, error) {
	number := info.Sys().(*syscall.Stat_t).Rdev
	if link, err := os.Readlink(fmt.Sprintf("/sys/dev/char/%d:%d", unix.Major(number), unix.Minor(number))); err == nil && !couldBePort(link) {
		return nil, errNotAPort
	}
	// Without O_NONBLOCK, ALSA waits for a busy device and a tty for its carrier.
	file, err := os.OpenFile(path, direction|unix.O_NONBLOCK|unix.O_NOCTTY, 0)
	if err != nil {
		return nil, err
	}
	if major := unix.Major(number); major == majorALSA || major == majorOSS {
		return file, nil
	}
	// Fd would make the file blocking, and Close could then not end a Read.
	raw, err := file.SyscallConn()
	if err == nil {
		var setErr error
		err = errors.Join(raw.Control(func(fd uintptr) { setErr = setSerial(int(fd), baud) }), setErr)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// couldBePort judges a device by its place in sysfs, because the mere opening of
// some does harm: a watchdog is armed, and a sound card is taken from the pedal.
func couldBePort(place string) bool {
	return strings.Contains(place, "/tty/") || strings.Contains(place, "/sound/") && strings.Contains(filepath.Base(place), "midi")
}

// setSerial asks for raw bytes, 8N1. Only termios2 can name MIDI's speed.
func setSerial(fd, baud int) error {
	line, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
	if err != nil {
		return errNotAPort
	}
	// A cable being plugged in makes breaks and framing errors: drop those bytes.
	line.Iflag = unix.IGNBRK | unix.IGNPAR | unix.INPCK
	line.Oflag, line.Lflag = 0, 0
	line.Cflag = unix.CS8 | unix.CREAD | unix.CLOCAL | unix.BOTHER
	line.Ispeed, line.Ospeed = uint32(baud), uint32(baud)
	line.Cc[unix.VMIN], line.Cc[unix.VTIME] = 1, 0
	// This form also discards what arrived at the old speed.
	if err := unix.IoctlSetTermios(fd, unix.TCSETSF2, line); err != nil {
		return fmt.Errorf("%d baud: %w", baud, err)
	}
	return nil
}
