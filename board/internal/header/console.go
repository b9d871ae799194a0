package header

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/i2c"
	"periph.io/x/host/v3/gpioioctl"
	"periph.io/x/host/v3/sysfs"

	"treadle/board/internal/parts"
)

// I2C opens the bus on GPIO2 and GPIO3, which the caller closes.
func (h *Header) I2C() (i2c.BusCloser, error) {
	const number, path = 1, "/dev/i2c-1"
	switch err := Access(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s is missing, %s; turn I2C on with: sudo raspi-config nonint do_i2c 0", path, h.Loss)
	case errors.Is(err, fs.ErrPermission):
		return nil, fmt.Errorf("this user may not open %s, %s; join the i2c group and log in again", path, h.Loss)
	}
	bus, err := sysfs.NewI2C(number)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be opened (%w), %s; reboot", path, err, h.Loss)
	}
	return bus, nil
}

// Pair takes two lines in one request, so that the kernel queues their edges in
// order, however late they are read.
func (h *Header) Pair(a, b int) (parts.Pair, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	first, err := h.line(a)
	if err != nil {
		return nil, err
	}
	second, err := h.line(b)
	if err != nil {
		return nil, err
	}
	lines, err := h.chip.LineSet(gpioioctl.LineInput, gpio.BothEdges, gpio.PullUp, first.Name(), second.Name())
	if err != nil {
		return nil, fmt.Errorf("the encoder on GPIO%d and GPIO%d does not work (%w); see with gpioinfo whether a program or an overlay has the pins", a, b, err)
	}
	return pair{lines, second.Number()}, nil
}

type pair struct {
	*gpioioctl.LineSet
	second int // its offset on the chip
}

func (p pair) Levels() ([2]gpio.Level, error) {
	bits, err := p.Read(0)
	return [2]gpio.Level{bits&1 != 0, bits&2 != 0}, err
}

func (p pair) Edge(timeout time.Duration) (line int, to gpio.Level, err error) {
	offset, edge, err := p.WaitForEdge(timeout)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return parts.NoEdge, false, nil
	}
	if offset == p.second {
		line = 1
	}
	return line, edge == gpio.RisingEdge, err
}
