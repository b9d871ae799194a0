package midi

import (
	"treadle/midi/internal/keys"
	"treadle/midi/internal/seq"
)

// Device is something that events come from or go to.
type Device struct {
	Name string // as its maker wrote it; it stays the same when the path changes
	Path string // of a file; Inputs and Outputs also give sequencer addresses, such as "20:0"
}

// String gives the name and the path.
func (d Device) String() string {
	if d.Name == "" {
		return d.Path
	}
	return d.Name + " (" + d.Path + ")"
}

// Devices lists the raw ALSA MIDI inputs that are plugged in.
func Devices() (devices []Device) {
	for _, d := range systemCards().devices() {
		if d.inputs > 0 {
			devices = append(devices, d.Device)
		}
	}
	return devices
}

// Inputs lists the sequencer's ports that can be heard, and the raw devices that it lacks.
func Inputs() []Device { return list(seq.Source) }

// Outputs lists the sequencer's ports that can be sent to, and the raw devices that it lacks.
func Outputs() []Device { return list(seq.Sink) }

func list(role seq.Role) (devices []Device) {
	var ports []seq.Port
	if client, err := seq.Open(clientName, seq.Private); err == nil {
		ports = client.Ports()
		client.Close()
	}
	for _, j := range offered(role, ports, systemCards().devices(), nil) {
		devices = append(devices, j.Device)
	}
	return devices
}

// Keyboards lists the input devices that type, without opening any.
func Keyboards() (devices []Device) {
	for _, d := range keys.System().Devices() {
		if d.Types {
			devices = append(devices, Device{Name: d.Name, Path: d.Path})
		}
	}
	return devices
}
