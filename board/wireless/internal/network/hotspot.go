package network

import (
	"cmp"
	"errors"
	"time"

	"github.com/godbus/dbus/v5"

	"treadle/board/wireless/internal/bus"
)

// Address is the unit's own on its hotspot.
const Address = "10.42.0.1"

const (
	// hotspotID marks the one connection that is the pedal's to change.
	hotspotID = "5d1c7a0e-3b6f-4e52-9a47-7472656164ce"

	typeWiFi           = 2    // NM_DEVICE_TYPE_WIFI
	canBeAccessPoint   = 0x40 // NM_WIFI_DEVICE_CAP_AP
	deviceDisconnected = 30   // NM_DEVICE_STATE_DISCONNECTED: the first state that can connect
	activated          = 2    // NM_ACTIVE_CONNECTION_STATE_ACTIVATED; later states are on the way down

	askEvery  = 250 * time.Millisecond
	wakeTries = 40
	joinTries = 120
)

func hotspotSettings(name, password string) map[string]map[string]any {
	return map[string]map[string]any{
		// The lowest priority: after a boot it starts only where no known network is in reach.
		"connection": {"id": "Treadle hotspot", "uuid": hotspotID, "type": "802-11-wireless", "autoconnect": true, "autoconnect-priority": int32(-999)},
		// Left to choose, NetworkManager may take channel 12 or 13, which many radios and phones may not use.
		"802-11-wireless": {"ssid": []byte(name), "mode": "ap", "band": "bg", "channel": uint32(6)},
		// Plain WPA2, with protected management frames off (1), is what every Pi's chip can offer.
		"802-11-wireless-security": {
			"key-mgmt": "wpa-psk", "psk": password, "pmf": int32(1),
			"proto": []string{"rsn"}, "pairwise": []string{"ccmp"}, "group": []string{"ccmp"},
		},
		"ipv4": {"method": "shared", "address-data": []map[string]any{{"address": Address, "prefix": uint32(24)}}},
		"ipv6": {"method": "ignore"},
	}
}

// saved is the hotspot's stored connection, or "".
func (w *WiFi) saved() (path dbus.ObjectPath, err error) {
	err = w.line.Call(root+"/Settings", face+".Settings.GetConnectionByUuid", []any{hotspotID}, &path)
	if bus.Is(err, "InvalidConnection") {
		return "", nil
	}
	return path, err
}

// Hotspot reports whether there is one, and whether it is on the air.
func (w *WiFi) Hotspot() (saved, up bool, err error) {
	path, err := w.saved()
	if path == "" {
		return false, false, err
	}
	var actives []dbus.ObjectPath
	err = w.line.Get(root, face, "ActiveConnections", &actives)
	for _, active := range actives {
		var id string
		if w.line.Get(active, face+".Connection.Active", "Uuid", &id) == nil && id == hotspotID {
			up = w.state(active) == activated
		}
	}
	return true, up, err
}

// state takes a connection that has vanished to be past its end.
func (w *WiFi) state(active dbus.ObjectPath) (state uint32) {
	if w.line.Get(active, face+".Connection.Active", "State", &state) != nil {
		return activated + 1
	}
	return state
}

// StartHotspot leaves any other Wi-Fi network. If it fails, the unit goes back to that.
func (w *WiFi) StartHotspot(name, password string) error {
	device, err := w.accessPoint()
	if err != nil {
		return err
	}
	if err := w.wake(device); err != nil {
		return err
	}
	if err := w.RemoveHotspot(); err != nil {
		return err
	}
	var saved, active dbus.ObjectPath
	args := []any{hotspotSettings(name, password), device, dbus.ObjectPath("/")}
	if err := w.line.Call(root, face+".AddAndActivateConnection", args, &saved, &active); err != nil {
		return err
	}
	for range joinTries {
		state := w.state(active)
		if state == activated {
			return nil
		}
		if state > activated || w.line.Wait(askEvery) != nil {
			break
		}
	}
	return cmp.Or(w.RemoveHotspot(), errors.New("the hotspot did not start; install dnsmasq-base, and see 'journalctl -u NetworkManager'"))
}

// RemoveHotspot stops it, and forgets it.
func (w *WiFi) RemoveHotspot() error {
	path, err := w.saved()
	if path == "" {
		return err
	}
	return w.line.Do(path, face+".Settings.Connection.Delete")
}

func (w *WiFi) accessPoint() (dbus.ObjectPath, error) {
	var devices []dbus.ObjectPath
	if err := w.line.Call(root, face+".GetDevices", nil, &devices); err != nil {
		return "", err
	}
	for _, device := range devices {
		var kind, can uint32
		if w.line.Get(device, face+".Device", "DeviceType", &kind) == nil && kind == typeWiFi &&
			w.line.Get(device, face+".Device.Wireless", "WirelessCapabilities", &can) == nil && can&canBeAccessPoint != 0 {
			return device, nil
		}
	}
	return "", errors.New("this machine has no Wi-Fi that can be a hotspot; plug in an adapter that can")
}

// wake turns the radio on, and waits for its driver.
func (w *WiFi) wake(device dbus.ObjectPath) error {
	if err := w.Power(true); err != nil {
		return err
	}
	for range wakeTries {
		var state uint32
		if err := w.line.Get(device, face+".Device", "State", &state); err != nil || state >= deviceDisconnected {
			return err
		}
		if err := w.line.Wait(askEvery); err != nil {
			return err
		}
	}
	return errors.New("the Wi-Fi radio will not come on; set its country with 'sudo raspi-config', and install wpasupplicant")
}
