// Package header reaches a Raspberry Pi's pins and SPI ports through periph's
// Linux drivers.
//
// It imports those two drivers alone and not periph's host package, whose
// others map /dev/mem, at a Pi 4's address even on a Pi 5.
package header

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"periph.io/x/conn/v3/driver/driverreg"
	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/spi"
	"periph.io/x/host/v3/gpioioctl"
	"periph.io/x/host/v3/sysfs"
)

// Header lends out lines and takes them back. The zero value is ready to use,
// from any goroutine.
type Header struct {
	// Loss words what goes without a chip or a port, if not the pedal's own parts.
	Loss string

	mu   sync.Mutex
	chip *gpioioctl.GPIOChip
	lent []*gpioioctl.GPIOLine

	missing  error // why there is no chip
	searched time.Time
}

// searchRest lets one search for a missing chip answer every part that asks.
const searchRest = 200 * time.Millisecond

// Pin returns the line with a BCM number. Asking again starts it afresh.
func (h *Header) Pin(number int) (gpio.PinIO, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	line, err := h.line(number)
	if err != nil {
		return nil, err
	}
	if slices.Contains(h.lent, line) {
		line.Close() // after a failure it believes that it has been set up
	} else {
		h.lent = append(h.lent, line)
	}
	return line, nil
}

func (h *Header) line(number int) (*gpioioctl.GPIOLine, error) {
	if h.chip == nil && time.Since(h.searched) > searchRest {
		h.chip, h.missing = findChip(cmp.Or(h.Loss, gpioLoss))
		h.searched = time.Now()
	}
	if h.chip == nil {
		return nil, h.missing
	}
	var names []string
	for _, line := range h.chip.Lines() {
		// periph puts the chip's name in front of a name that sysfs has too.
		names = append(names, strings.TrimPrefix(line.Name(), h.chip.Name()+"-"))
	}
	offset := lineOffset(h.chip.Label(), names, number)
	if offset < 0 {
		return nil, fmt.Errorf("the GPIO chip %s has no line named GPIO%d; choose another pin in the board profile", h.chip.Label(), number)
	}
	return h.chip.Lines()[offset], nil
}

// Close releases the lines. The chip stays open, since periph would close
// descriptor 0 with it and cannot open it a second time.
func (h *Header) Close() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, line := range h.lent {
		line.Close()
	}
	h.lent = nil
}

// SPI opens a port, which the caller closes.
func (h *Header) SPI(bus, chip int) (spi.PortCloser, error) {
	loss := cmp.Or(h.Loss, "so the pots and the expression jack are off")
	path := fmt.Sprintf("/dev/spidev%d.%d", bus, chip)
	switch err := Access(path); {
	case errors.Is(err, fs.ErrNotExist) && h.Loss != "": // flashing knows nothing of a screen that was a setting
		return nil, fmt.Errorf("%s is missing, %s; turn SPI on with: sudo raspi-config nonint do_spi 0", path, loss)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s is missing, %s; turn SPI on ('treadle flash' does) and reboot", path, loss)
	case errors.Is(err, fs.ErrPermission):
		return nil, fmt.Errorf("this user may not open %s, %s; join the spi group and log in again", path, loss)
	}
	port, err := sysfs.NewSPI(bus, chip)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be opened (%w), %s; see 'treadle doctor'", path, err, loss)
	}
	return port, nil
}

// startPeriph can be done once in a process, so it waits until the header's chip is there.
var startPeriph = sync.OnceFunc(func() {
	defer keepStdin()()
	// periph logs each chip that it may not open, and only one matters.
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	// Its verdict says nothing: it succeeds with no hardware at all.
	_, _ = driverreg.Init()
})

func findChip(loss string) (*gpioioctl.GPIOChip, error) {
	label, err := headerLabel(Chips(), loss)
	if err != nil {
		return nil, err
	}
	startPeriph()
	for _, chip := range gpioioctl.Chips {
		if chip.Label() == label {
			return chip, nil
		}
	}
	return nil, fmt.Errorf("the GPIO chip %s cannot be read, %s; restart the pedal", label, loss)
}

const gpioLoss = "so the footswitches, LEDs and relay are off"

func headerLabel(chips []Chip, loss string) (string, error) {
	if i := slices.IndexFunc(chips, func(c Chip) bool { return c.Header }); i >= 0 {
		return chips[i].Label, nil
	}
	if i := slices.IndexFunc(chips, func(c Chip) bool { return os.IsPermission(c.err) }); i >= 0 {
		return "", fmt.Errorf("this user may not open %s, %s; join the gpio group and log in again", chips[i].Path, loss)
	}
	return "", fmt.Errorf("no Raspberry Pi GPIO chip was found, %s; on another computer use --board desktop or virtual", loss)
}
