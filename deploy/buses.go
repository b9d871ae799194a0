package deploy

import (
	"errors"
	"slices"
	"strings"
)

// Buses says which of the Pi's ports a board profile needs turned on.
type Buses struct {
	SPI, UART bool
	Skewed    bool // the UART is set to 38400 baud, which only an overlay turns into MIDI's rate
	I2C       bool
	Port      int // which UART: N of /dev/ttyAMAN
}

func (p *plan) buses(need Buses) error {
	if need == (Buses{}) {
		return nil
	}
	if !p.pi.has("config.txt") {
		p.note("The profile needs SPI, I2C or a UART, and there is no /boot/firmware/config.txt to read: turn them on yourself.")
		return nil
	}
	config, model := readBootConfig(p.pi["config.txt"]), generation(p.pi["model"])
	if need.UART && !hasUART(model, need.Port) {
		p.note("This Pi has no /dev/ttyAMA%d on its header: set the profile's uart to /dev/ttyAMA0, on GPIO14 and GPIO15, and flash again.", need.Port)
		need.UART = false
	}
	var changes []string
	if lines := config.lacks(need, model); len(lines) > 0 {
		p.files["config.txt"] = []byte(appendBootConfig(p.pi["config.txt"], lines))
		changes = append(changes, "add "+strings.Join(lines, ", ")+" to config.txt")
		if slices.Contains(lines, "dtoverlay=miniuart-bt") {
			p.add("uart", "move Bluetooth to the mini UART, to free the other for MIDI")
		}
	}
	if cmdline, had := withoutSerialConsole(p.pi["cmdline.txt"]); need.UART && need.Port == 0 && had {
		p.files["cmdline.txt"] = []byte(cmdline)
		changes = append(changes, "take the serial console out of cmdline.txt")
	}
	if skew := uartOverlay("midi-uart", model, need.Port); need.UART && !need.Skewed && config.on(skew) {
		p.note("Remove %s from /boot/firmware/config.txt and reboot: Treadle sets MIDI's rate itself, and the overlay would spoil it.", skew)
	}
	if need.UART && config.on("dtoverlay=disable-bt") {
		p.note("Bluetooth is off. For a wireless pedal, remove dtoverlay=disable-bt from /boot/firmware/config.txt and flash again.")
	}
	if len(changes) == 0 {
		return nil
	}
	if p.pi.readOnly("boot-mount") {
		return errors.New("the Pi's boot partition is read-only; run 'sudo mount -o remount,rw /boot/firmware' there and flash again")
	}
	p.reboot = true
	p.add("boot", "%s", strings.Join(changes, ", and "))
	return nil
}

// generation returns 4 or 5 for those Pis and their kin, and 3 for any before.
func generation(model string) int {
	name := strings.TrimPrefix(strings.TrimPrefix(model, "Raspberry Pi "), "Compute Module ")
	switch {
	case strings.HasPrefix(name, "5"):
		return 5
	case strings.HasPrefix(name, "4"):
		return 4
	}
	return 3
}

func hasUART(model, port int) bool {
	return port == 0 || model == 4 && port >= 2 && port <= 5 || model == 5 && port <= 4
}
