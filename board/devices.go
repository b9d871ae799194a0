package board

import (
	"fmt"
	"os"
	"path/filepath"

	"treadle/board/internal/header"
	"treadle/midi"
)

// Device is something on this machine that a board can use.
type Device struct {
	Kind    string // midi, midi-out, keys, serial, gpio or spi
	Name    string // a MIDI device's name, a GPIO chip's label, or a port such as "SPI0.0"
	Path    string // or a MIDI port's address in the sequencer, such as "20:0"
	Header  bool   // the GPIO chip that has the header's pins
	Problem string // why this user cannot open it, and the mend
}

// Devices lists MIDI ports, keyboards, serial ports, GPIO chips and SPI ports. It
// disturbs nothing that a running pedal holds.
func Devices() (devices []Device) {
	for _, d := range midi.Inputs() {
		devices = append(devices, Device{Kind: "midi", Name: d.Name, Path: d.Path, Problem: denied(d.Path, "audio")})
	}
	for _, d := range midi.Outputs() {
		devices = append(devices, Device{Kind: "midi-out", Name: d.Name, Path: d.Path})
	}
	for _, d := range midi.Keyboards() {
		devices = append(devices, Device{Kind: "keys", Name: d.Name, Path: d.Path})
	}
	// Not ttyS*, which a PC has whether or not there are ports behind them.
	for _, path := range glob("/dev/serial[0-9]", "/dev/ttyAMA*", "/dev/ttyACM*", "/dev/ttyUSB*") {
		target, _ := filepath.EvalSymlinks(path)
		devices = append(devices, Device{Kind: "serial", Name: filepath.Base(target), Path: path, Problem: denied(path, "dialout")})
	}
	for _, chip := range header.Chips() {
		devices = append(devices, Device{Kind: "gpio", Name: chip.Label, Path: chip.Path, Header: chip.Header, Problem: denied(chip.Path, "gpio")})
	}
	for _, path := range glob("/dev/spidev*") {
		var port spiPort
		if port.UnmarshalText([]byte(path)) == nil {
			devices = append(devices, Device{Kind: "spi", Name: string(port), Path: path, Problem: denied(path, "spi")})
		}
	}
	return devices
}

// SendOut sends to the midi-out devices that were chosen, and never blocks.
func (b *Board) SendOut(e midi.Event) { b.MIDI().Send(e) }

func glob(patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob(pattern) // only a malformed pattern fails
		paths = append(paths, found...)
	}
	return paths
}

func denied(path, group string) string {
	if os.IsPermission(header.Access(path)) {
		return fmt.Sprintf("this user may not open it; join the %s group and log in again", group)
	}
	return ""
}
