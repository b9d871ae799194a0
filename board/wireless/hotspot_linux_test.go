package wireless

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
)

const (
	nm     = "org.freedesktop.NetworkManager"
	nmRoot = dbus.ObjectPath("/org/freedesktop/NetworkManager")
	saved  = nmRoot + "/Settings/1"
)

type settings = map[string]map[string]dbus.Variant

func (u *unit) startNetworkManager(wifiOn bool) {
	const wired, wifi, active = nmRoot + "/Devices/1", nmRoot + "/Devices/2", nmRoot + "/ActiveConnection/1"
	u.object(wired, nm+".Device", props{"DeviceType": uint32(1)}, nil)
	u.object(wifi, nm+".Device", props{"DeviceType": uint32(2), "State": uint32(100)}, nil)
	u.object(wifi, nm+".Device.Wireless", props{"WirelessCapabilities": uint32(0x7FF)}, nil)
	u.object(saved, nm+".Settings.Connection", props{}, props{"Delete": func() *dbus.Error {
		u.set(saved, nm+".Settings.Connection", "settings", nil)
		u.set(nmRoot, nm, "ActiveConnections", []dbus.ObjectPath{})
		return nil
	}})
	u.object(nmRoot+"/Settings", nm+".Settings", props{}, props{"GetConnectionByUuid": func(id string) (dbus.ObjectPath, *dbus.Error) {
		if u.hotspot()["connection"]["uuid"].Value() != id {
			return "", dbus.NewError(nm+".Settings.InvalidConnection", nil)
		}
		return saved, nil
	}})
	u.object(nmRoot, nm, props{"WirelessEnabled": wifiOn, "ActiveConnections": []dbus.ObjectPath{}}, props{
		"GetDevices": func() ([]dbus.ObjectPath, *dbus.Error) { return []dbus.ObjectPath{wired, wifi}, nil },
		"AddAndActivateConnection": func(s settings, device, _ dbus.ObjectPath) (_, _ dbus.ObjectPath, _ *dbus.Error) {
			if device != wifi || !u.wifiOn() || u.hotspot() != nil {
				return "", "", dbus.NewError(nm+".UnknownDevice", nil)
			}
			u.set(saved, nm+".Settings.Connection", "settings", s)
			if u.refusal("dnsmasq") == nil {
				u.object(active, nm+".Connection.Active", props{"State": uint32(2), "Uuid": s["connection"]["uuid"].Value()}, nil)
				u.set(nmRoot, nm, "ActiveConnections", []dbus.ObjectPath{active})
			}
			return saved, active, nil
		},
	})
	u.own(nm)
}

func (u *unit) hotspot() settings {
	s, _ := u.get(saved, nm+".Settings.Connection", "settings").(settings)
	return s
}

func (u *unit) wifiOn() bool { return u.get(nmRoot, nm, "WirelessEnabled") == true }

// scan reads a QR code as a phone would, with ZBar.
func (u *unit) scan(code []string) string {
	const scale, margin = 4, 4
	size := (len(code) + 2*margin) * scale
	picture := fmt.Appendf(nil, "P5 %d %[1]d 255\n", size)
	for i := range size * size {
		x, y, shade := i%size/scale-margin, i/size/scale-margin, byte(255)
		if min(x, y) >= 0 && max(x, y) < len(code) && code[y][x] == '1' {
			shade = 0
		}
		picture = append(picture, shade)
	}
	path := filepath.Join(u.TempDir(), "code.pgm")
	u.must(os.WriteFile(path, picture, 0o600))
	text, err := exec.Command("zbarimg", "--quiet", "--raw", "--nodbus", path).Output()
	u.must(err)
	return string(bytes.TrimSpace(text))
}

func TestAPhoneJoinsTheHotspotByItsCode(t *testing.T) {
	u, ctx := newUnit(t), t.Context()
	u.startNetworkManager(false)
	first, err := u.boot().Hotspot.Invitation()
	u.must(err)
	hotspot := u.boot().Hotspot
	for range 2 {
		u.must(hotspot.On(ctx))
	}
	s := u.hotspot()
	if got, want := u.scan(first.Code), fmt.Sprintf("WIFI:T:WPA;S:%s;P:%s;;", s["802-11-wireless"]["ssid"].Value(), s["802-11-wireless-security"]["psk"].Value()); got != want {
		t.Errorf("the code says %s, and the network is %s", got, want)
	}
	if status, err := hotspot.Status(ctx); status != (HotspotStatus{On: true, Up: true}) {
		t.Errorf("%+v, %v", status, err)
	}
	if info, err := os.Stat(filepath.Join(u.state, "wireless.toml")); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the password's file: %v, %v", info, err)
	}
	u.fails(hotspot.Renew(ctx), "hotspot off")

	u.must(hotspot.Off(ctx))
	u.must(hotspot.Renew(ctx))
	second, _ := hotspot.Invitation()
	if u.hotspot() != nil || second.Password == first.Password || len(second.Password) < 12 || second.Network != first.Network {
		t.Errorf("%v is left, and %+v follows %+v", u.hotspot(), second, first)
	}
}

func TestAHotspotThatFailsLeavesNothingBehind(t *testing.T) {
	u := newUnit(t)
	hotspot := u.boot().Hotspot
	u.fails(hotspot.On(t.Context()), "install the network-manager package")
	u.startNetworkManager(true)
	u.refuses("dnsmasq", "missing")
	if u.fails(hotspot.On(t.Context()), "dnsmasq-base"); u.hotspot() != nil {
		t.Error("it would be tried at every boot")
	}
}

func TestADamagedFileIsKeptAndLocksNobodyOut(t *testing.T) {
	u := newUnit(t)
	u.startNetworkManager(false)
	path := filepath.Join(u.state, "wireless.toml")
	u.must(os.WriteFile(path, []byte("format = 1\n[silen"), 0o600))
	if warnings := u.boot().Warnings(); !strings.Contains(strings.Join(warnings, ""), "wireless.toml cannot be read") {
		t.Errorf("warnings %q", warnings)
	}
	u.until("Wi-Fi is on and the file is kept", func() bool {
		kept, _ := os.ReadFile(path + ".bad")
		return u.wifiOn() && strings.HasSuffix(string(kept), "[silen")
	})
}
