package bluez

import (
	"slices"

	"github.com/godbus/dbus/v5"
)

// The kinds of device that can be a pedal.
const (
	MIDI = "midi"
	Keys = "keys"
)

const (
	midiService  = "03b80e5a-ede8-4b33-a751-6ce34ec4c700"
	lowEnergyHID = "00001812-0000-1000-8000-00805f9b34fb"
	classicHID   = "00001124-0000-1000-8000-00805f9b34fb"
	keyboardIcon = "input-keyboard"
	mouseIcon    = "input-mouse"
)

// Device is one that an adapter has heard or remembers.
type Device struct {
	Path, adapter dbus.ObjectPath
	Address, Name string
	Kind          string // "" for what does not say that it could be a pedal
	Known         bool   // paired or trusted
	Connected     bool
	Near          bool // heard in this search
}

func deviceOf(path dbus.ObjectPath, p properties) Device {
	d := Device{
		Path: path, adapter: value[dbus.ObjectPath](p, "Adapter"),
		Address: value[string](p, "Address"), Name: value[string](p, "Alias"),
		Known: value[bool](p, "Paired") || value[bool](p, "Trusted"), Connected: value[bool](p, "Connected"),
	}
	_, d.Near = p["RSSI"]
	switch services, icon := value[[]string](p, "UUIDs"), value[string](p, "Icon"); {
	case slices.Contains(services, midiService):
		d.Kind = MIDI
	case icon == mouseIcon:
	case slices.Contains(services, lowEnergyHID), slices.Contains(services, classicHID), icon == keyboardIcon:
		d.Kind = Keys
	}
	return d
}
