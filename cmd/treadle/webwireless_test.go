package main

import (
	"errors"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/godbus/dbus/v5"

	"treadle/firmware/remote"
)

const (
	webNM, webAdapter, webTurner = "org.freedesktop.NetworkManager", "org.bluez.Adapter1", "org.bluez.Device1"
	webTurnerPath                = dbus.ObjectPath("/org/bluez/hci0/dev_C0_00_00_00_00_01")
)

// webDaemons is as much of BlueZ and NetworkManager as agrees to everything, on a private bus.
// The tests of board/wireless have the stricter ones.
type webDaemons struct{ values sync.Map }

func (d *webDaemons) get(face, name string) any {
	value, _ := d.values.Load(face + "." + name)
	return value
}

func (d *webDaemons) set(face string, values object) *dbus.Error {
	for name, value := range values {
		d.values.Store(face+"."+name, value)
	}
	return nil
}

func (d *webDaemons) all(face string) map[string]object {
	values := object{}
	for key, value := range d.values.Range {
		if name, ours := strings.CutPrefix(key.(string), face+"."); ours {
			values[name] = value
		}
	}
	return map[string]object{face: values}
}

func startWebDaemons(r *rig) *webDaemons {
	w, d := &webRig{rig: r}, new(webDaemons)
	r.write("bus.xml", `<busconfig><listen>unix:path=`+r.path("bus")+`</listen><auth>EXTERNAL</auth>
<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`)
	address := w.overhear(w.launch(nil, "dbus-daemon", "--config-file", r.path("bus.xml"), "--nofork", "--print-address"), `(unix:\S+)\n`)
	r.env = append(r.env, privateBus+"="+r.path("bus"))
	bus, err := dbus.Connect(address)
	w.check(err)
	r.t.Cleanup(func() { bus.Close() })

	const adapter, anything = dbus.ObjectPath("/org/bluez/hci0"), dbus.ObjectPath("/anything")
	forget := func(dbus.ObjectPath) *dbus.Error {
		return d.set(webTurner, object{"Paired": false, "Trusted": false, "Connected": false})
	}
	stop := func() *dbus.Error {
		return d.set(webNM, object{"ActiveConnections": []dbus.ObjectPath{}, "psk": ""})
	}
	agree := func() *dbus.Error { return nil }
	_, _ = forget(""), stop()
	_ = d.set(webTurner, object{"Address": "C0:00:00:00:00:01", "Alias": webMarkup, "Adapter": adapter, "Icon": "input-keyboard", "RSSI": int16(-60)})
	_ = d.set(webAdapter, object{"Powered": true, "Pairable": false})
	_ = d.set(webNM, object{
		"WirelessEnabled": true, "Device.DeviceType": uint32(2), "Device.State": uint32(100),
		"Device.Wireless.WirelessCapabilities": uint32(0x40), "Connection.Active.State": uint32(2),
	})
	for face, methods := range map[string]object{
		"org.freedesktop.DBus.Properties": {
			"Get": func(face, name string) (dbus.Variant, *dbus.Error) { return dbus.MakeVariant(d.get(face, name)), nil },
			"Set": func(face, name string, v dbus.Variant) *dbus.Error { return d.set(face, object{name: v.Value()}) },
		},
		"org.freedesktop.DBus.ObjectManager": {"GetManagedObjects": func() (map[dbus.ObjectPath]map[string]object, *dbus.Error) {
			return map[dbus.ObjectPath]map[string]object{adapter: d.all(webAdapter), webTurnerPath: d.all(webTurner)}, nil
		}},
		"org.bluez.AgentManager1": {"RegisterAgent": func(dbus.ObjectPath, string) *dbus.Error { return nil }},
		webAdapter:                {"StartDiscovery": agree, "StopDiscovery": agree, "RemoveDevice": forget},
		webTurner: {
			"Pair":    func() *dbus.Error { return d.set(webTurner, object{"Paired": true}) },
			"Connect": func() *dbus.Error { return d.set(webTurner, object{"Connected": true}) },
		},
		webNM: {
			"GetDevices": func() ([]dbus.ObjectPath, *dbus.Error) { return []dbus.ObjectPath{anything}, nil },
			"AddAndActivateConnection": func(s map[string]map[string]dbus.Variant, _, _ dbus.ObjectPath) (_, _ dbus.ObjectPath, _ *dbus.Error) {
				return anything, anything, d.set(webNM, object{
					"ActiveConnections": []dbus.ObjectPath{anything}, "Connection.Active.Uuid": s["connection"]["uuid"].Value(),
					"psk": s["802-11-wireless-security"]["psk"].Value(),
				})
			},
		},
		webNM + ".Settings": {"GetConnectionByUuid": func(string) (dbus.ObjectPath, *dbus.Error) {
			if d.get(webNM, "psk") == "" {
				return "", dbus.NewError(webNM+".Settings.InvalidConnection", nil)
			}
			return anything, nil
		}},
		webNM + ".Settings.Connection": {"Delete": stop},
	} {
		for _, path := range []dbus.ObjectPath{"/", "/org/bluez", adapter, webTurnerPath, anything, "/org/freedesktop/NetworkManager", "/org/freedesktop/NetworkManager/Settings"} {
			w.check(bus.ExportMethodTable(methods, path, face))
		}
	}
	for _, name := range []string{"org.bluez", webNM} {
		_, err := bus.RequestName(name, 0)
		w.check(err)
	}
	return d
}

// scan reads the QR code that is on the screen, as a phone's camera would, with ZBar.
func (p *webPage) scan(selector, want string) {
	p.t.Helper()
	p.find(selector)
	p.eventually("a code that holds "+want, func() bool {
		p.write("screen.png", string(p.picture()))
		text, err := exec.Command("zbarimg", "--quiet", "--raw", "--nodbus", p.path("screen.png")).Output()
		if errors.Is(err, exec.ErrNotFound) {
			p.t.Fatal(err)
		}
		return strings.Contains(string(text), want)
	})
}

func TestPageWorksTheRadios(t *testing.T) {
	t.Parallel() // the search is a wait of 8 s
	r := newRig(t)
	daemons := startWebDaemons(r)
	w := startWebRig(r, "0.0.0.0:0")
	phone := w.phone(w.url() + "?secret=" + w.secret())
	phone.visit("health", "wireless")

	phone.pressText("#bluetooth", "Find")
	phone.reads("#devices", webMarkup)
	phone.pressText("#devices", "Pair")
	phone.reads("#devices", "Keys · Connected")
	if daemons.get(webTurner, "Trusted") != true {
		t.Error("the pedal is not trusted")
	}

	phone.pressText("#hotspot", "Start…")
	phone.pressText("#hotspot", "Start the hotspot")
	phone.reads("#hotspot-state", "On the air")
	password := daemons.get(webNM, "psk").(string)
	phone.reads(".password", password)
	phone.scan("figure:first-child .code", "P:"+password+";")
	phone.look("phone-hotspot")
	phone.scan("figure:nth-child(2) .code", ":"+w.port+"/?secret="+w.secret())
	phone.pressText("#hotspot", "Stop…")
	phone.answer()
	w.awaitAnswer("hotspot", `"on":false`)

	phone.pressText("#gig", "Start…")
	phone.reads("dialog", "hold any footswitch")
	phone.answer()
	phone.reads("#gig-state", "Wi-Fi: off")
	w.await("gig mode", func(s remote.Status) bool { return s.Gig })
	if daemons.get(webNM, "WirelessEnabled") != false || daemons.get(webAdapter, "Powered") != true {
		t.Error("gig mode should leave only the pedal's radio on")
	}
	phone.pressText("#gig", "End")
	w.eventually("Wi-Fi", func() bool { return daemons.get(webNM, "WirelessEnabled") == true })

	phone.pressText("#devices", "Forget…")
	phone.answer()
	if daemons.get(webTurner, "Trusted") != false {
		t.Error("the pedal was not forgotten")
	}
	phone.shows(`$("b")`, "null")
}
