// Package network works Wi-Fi through NetworkManager's D-Bus interface.
package network

import (
	"context"

	"github.com/godbus/dbus/v5"

	"treadle/board/wireless/internal/bus"
)

const (
	face = "org.freedesktop.NetworkManager"
	root = dbus.ObjectPath("/org/freedesktop/NetworkManager")
)

var daemon = bus.Daemon{
	Name: face, Title: "NetworkManager",
	Install: "install the network-manager package",
	Allow:   "'treadle flash' installs the polkit rule that allows it",
}

// WiFi is the machine's, for as long as a context lasts.
type WiFi struct {
	line    *bus.Line
	Powered bool // when it was opened
}

// Open connects.
func Open(ctx context.Context) (*WiFi, error) {
	line, err := daemon.Dial(ctx)
	if err != nil {
		return nil, err
	}
	w := &WiFi{line: line}
	return w, line.Get(root, face, "WirelessEnabled", &w.Powered)
}

// Power turns the radio on or off. NetworkManager remembers that through a reboot.
func (w *WiFi) Power(on bool) error {
	if on && w.Powered { // which needs no right
		return nil
	}
	return w.line.Set(root, face, "WirelessEnabled", on)
}
