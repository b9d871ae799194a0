// Package bluez works Bluetooth through BlueZ's Adapter1, Device1 and Agent1 interfaces.
package bluez

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/godbus/dbus/v5"

	"treadle/board/wireless/internal/bus"
)

const (
	adapterFace = "org.bluez.Adapter1"
	deviceFace  = "org.bluez.Device1"
)

var daemon = bus.Daemon{
	Name: "org.bluez", Title: "BlueZ",
	Install: "install the bluez package, and run 'sudo systemctl enable --now bluetooth'",
	Allow:   "add the pedal's user to the bluetooth group, and restart the pedal",
}

type properties = map[string]dbus.Variant

// Radio is the machine's Bluetooth, for as long as a context lasts.
type Radio struct {
	line     *bus.Line
	adapters []dbus.ObjectPath // the first one finds new pedals
	Powered  bool              // any adapter was, at the last look
	Devices  []Device          // as of the last look
}

// Open connects and takes a first look.
func Open(ctx context.Context) (*Radio, error) {
	line, err := daemon.Dial(ctx)
	if err != nil {
		return nil, err
	}
	r := &Radio{line: line}
	return r, r.Look()
}

// Look reads the adapters and the devices that they know.
func (r *Radio) Look() error {
	var objects map[dbus.ObjectPath]map[string]properties
	if err := r.line.Call("/", "org.freedesktop.DBus.ObjectManager.GetManagedObjects", nil, &objects); err != nil {
		return err
	}
	r.adapters, r.Devices, r.Powered = nil, nil, false
	for _, path := range slices.Sorted(maps.Keys(objects)) {
		if adapter, ok := objects[path][adapterFace]; ok {
			r.adapters, r.Powered = append(r.adapters, path), r.Powered || value[bool](adapter, "Powered")
		}
		if device, ok := objects[path][deviceFace]; ok {
			r.Devices = append(r.Devices, deviceOf(path, device))
		}
	}
	if r.adapters == nil {
		return bus.Absent("this machine has no Bluetooth; plug in an adapter, or take disable-bt out of a Pi's config.txt")
	}
	return nil
}

func value[T any](p properties, name string) T {
	v, _ := p[name].Value().(T)
	return v
}

// Power turns every adapter on or off.
func (r *Radio) Power(on bool) error {
	for _, adapter := range r.adapters {
		err := r.line.Set(adapter, adapterFace, "Powered", on)
		if on && bus.Is(err, "Blocked", "Failed") {
			return fmt.Errorf("the Bluetooth radio will not come on (%w); run 'sudo rfkill unblock bluetooth'", err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// Search listens for devices, and looks after each of the waits until found says to stop.
// A look in a full room makes garbage inside the audio process, so they should be few.
func (r *Radio) Search(waits []time.Duration, found func() bool) error {
	if err := r.Power(true); err != nil {
		return err
	}
	adapter := r.adapters[0]
	if err := r.line.Do(adapter, adapterFace+".StartDiscovery"); err != nil {
		return err
	}
	defer func() { _ = r.line.Do(adapter, adapterFace+".StopDiscovery") }() // hanging up stops it too
	for _, wait := range waits {
		if err := r.line.Wait(wait); err != nil {
			return err
		}
		if err := r.Look(); err != nil || found() {
			return err
		}
	}
	return nil
}

// Connect calls a device that is known.
func (r *Radio) Connect(d Device) error {
	if err := r.line.Do(d.Path, deviceFace+".Connect"); !bus.Is(err, "AlreadyConnected") {
		return err
	}
	return nil
}

// Remove disconnects a device and throws its keys away.
func (r *Radio) Remove(d Device) error {
	return r.line.Do(d.adapter, adapterFace+".RemoveDevice", d.Path)
}
