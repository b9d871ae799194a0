package wireless

import (
	"slices"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
)

const (
	hci0    = dbus.ObjectPath("/org/bluez/hci0")
	adapter = "org.bluez.Adapter1"
	device  = "org.bluez.Device1"
)

var (
	sendsMIDI = props{"UUIDs": []string{"03b80e5a-ede8-4b33-a751-6ce34ec4c700"}}
	typesKeys = props{"Icon": "input-keyboard"}
)

func (u *unit) startBlueZ() {
	discover := func(on bool) func() *dbus.Error {
		return func() *dbus.Error {
			if u.get(hci0, adapter, "Powered") == false {
				return dbus.NewError("org.bluez.Error.NotReady", nil)
			}
			u.set(hci0, adapter, "Discovering", on)
			return nil
		}
	}
	u.object(hci0, adapter, props{"Powered": true, "Pairable": false, "Discovering": false}, props{
		"StartDiscovery": discover(true), "StopDiscovery": discover(false),
		"RemoveDevice": func(path dbus.ObjectPath) *dbus.Error {
			for _, name := range []string{"Paired", "Trusted", "Connected"} {
				u.set(path, device, name, false)
			}
			return nil
		},
	})
	u.object("/org/bluez", "agents", props{}, nil)
	u.object("/org/bluez", "org.bluez.AgentManager1", props{}, props{
		"RegisterAgent": func(from dbus.Sender, path dbus.ObjectPath, _ string) *dbus.Error {
			u.set("/org/bluez", "agents", string(from), path)
			return nil
		},
	})
	u.object("/", "org.freedesktop.DBus.ObjectManager", props{}, props{"GetManagedObjects": u.managedObjects})
	u.own("org.bluez")
}

// managedObjects shows a stranger, and anyone's signal strength, only during a search.
func (u *unit) managedObjects() (all map[dbus.ObjectPath]map[string]map[string]dbus.Variant, _ *dbus.Error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	all = map[dbus.ObjectPath]map[string]map[string]dbus.Variant{}
	searching := u.objects[hci0][adapter]["Discovering"] == true
	for path, faces := range u.objects {
		for _, face := range []string{adapter, device} {
			if faces[face] == nil || face == device && !searching && faces[face]["Trusted"] == false {
				continue
			}
			all[path] = map[string]map[string]dbus.Variant{face: {}}
			for name, value := range faces[face] {
				if name != "RSSI" || searching {
					all[path][face][name] = dbus.MakeVariant(value)
				}
			}
		}
	}
	return all, nil
}

func (u *unit) advertise(address, name string, about props) dbus.ObjectPath {
	path := hci0 + dbus.ObjectPath("/dev_"+strings.ReplaceAll(address, ":", "_"))
	values := props{"Address": address, "Alias": name, "Adapter": hci0, "RSSI": int16(-60), "Paired": false, "Trusted": false, "Connected": false}
	for key, value := range about {
		values[key] = value
	}
	u.object(path, device, values, props{
		"Pair": func(from dbus.Sender) *dbus.Error {
			if err := u.refusal("Pair"); err != nil {
				return err
			}
			agent, _ := u.get("/org/bluez", "agents", string(from)).(dbus.ObjectPath)
			confirms := func(device dbus.ObjectPath) bool {
				return u.conn.Object(string(from), agent).Call("org.bluez.Agent1.RequestConfirmation", 0, device, uint32(1)).Err == nil
			}
			if !confirms(path) || confirms(hci0+"/dev_stranger") {
				return dbus.NewError("org.bluez.Error.Failed", nil)
			}
			u.set(path, device, "Paired", u.get(hci0, adapter, "Pairable"))
			return nil
		},
		"Connect": func() *dbus.Error {
			err := u.refusal("Connect")
			u.set(path, device, "Connected", err == nil && u.get(hci0, adapter, "Powered") == true)
			return err
		},
	})
	return path
}

func TestAPlayerFindsPairsAndForgetsPedals(t *testing.T) {
	u, ctx := newUnit(t), t.Context()
	u.startBlueZ()
	u.set(hci0, adapter, "Powered", false)
	u.advertise("C0:00:00:00:00:01", "EV-1-WL", sendsMIDI)
	turner := u.advertise("C0:00:00:00:00:02", "BT200", typesKeys)
	u.advertise("C0:00:00:00:00:03", "BT200", typesKeys)
	u.advertise("C0:00:00:00:00:04", "The drummer's earbuds", nil)
	pedals := u.boot().Pedals

	found, err := pedals.Scan(ctx)
	if want := (Pedal{Address: "C0:00:00:00:00:01", Name: "EV-1-WL", Kind: "midi"}); err != nil || len(found) != 3 || found[0] != want {
		t.Fatalf("found %v, %v", found, err)
	}
	_, err = pedals.Pair(ctx, "bt200")
	u.fails(err, "say C0:00:00:00:00:02")
	_, err = pedals.Pair(ctx, "earbuds")
	u.fails(err, "no Bluetooth pedal is named")

	got, err := pedals.Pair(ctx, "c0:00:00:00:00:02")
	want := Pedal{Address: "C0:00:00:00:00:02", Name: "BT200", Kind: "keys", Paired: true, Connected: true}
	if got != want || u.get(turner, device, "Paired") != true || u.get(turner, device, "Trusted") != true {
		t.Fatalf("paired %v, %v", got, err)
	}
	if u.get(hci0, adapter, "Discovering") == true || u.get(hci0, adapter, "Pairable") == true {
		t.Error("the adapter is left open to strangers")
	}

	u.SetPaired()
	pedals = u.boot().Pedals
	if list, err := pedals.List(ctx); !slices.Equal(list, []Pedal{want}) || !slices.Equal(u.paired, []string{want.Address}) {
		t.Errorf("after a boot the list is %v, %v, and the keys of %v are read", list, err, u.paired)
	}
	_, err = pedals.Forget(ctx, "bt2")
	u.must(err)
	if list, _ := pedals.List(ctx); len(list)+len(u.paired) > 0 || u.get(turner, device, "Paired") == true {
		t.Errorf("%v and %v are left", list, u.paired)
	}
}

func TestPairingThatGoesBadly(t *testing.T) {
	for _, c := range []struct {
		story, call, refusal string
		about                props
		mend                 string
	}{
		{"a MIDI pedal that will not bond is trusted", "Pair", "org.bluez.Error.AuthenticationFailed", sendsMIDI, ""},
		{"a page turner must bond", "Pair", "org.bluez.Error.AuthenticationFailed", typesKeys, "pairing mode"},
		{"it goes out of reach", "Connect", "org.bluez.Error.Failed", sendsMIDI, "pairing mode"},
		{"the radio is blocked", "Powered", "org.bluez.Error.Blocked", sendsMIDI, "rfkill unblock"},
		{"the user has no right", "Powered", "org.freedesktop.DBus.Error.AccessDenied", sendsMIDI, "bluetooth group"},
	} {
		t.Run(c.story, func(t *testing.T) {
			u := newUnit(t)
			u.startBlueZ()
			path := u.advertise("C0:00:00:00:00:01", "Pedal", c.about)
			u.refuses(c.call, c.refusal)
			if _, err := u.boot().Pedals.Pair(t.Context(), "pedal"); c.mend == "" {
				u.must(err)
			} else {
				u.fails(err, c.mend)
			}
			if trusted := u.get(path, device, "Trusted"); trusted != (c.mend == "") {
				t.Errorf("trusted is %v", trusted)
			}
		})
	}
}

func TestAPedalIsCalledBackAfterEitherSideLosesPower(t *testing.T) {
	u := newUnit(t)
	u.startBlueZ()
	path := u.advertise("C0:00:00:00:00:01", "EV-1-WL", sendsMIDI)
	r := u.boot()
	_, err := r.Pedals.Pair(t.Context(), "ev-1")
	u.must(err)
	connected := func() bool { return u.get(path, device, "Connected") == true }
	u.set(path, device, "Connected", false)
	u.until("the pedal is back", connected)

	cutPower(r)
	u.set(path, device, "Connected", false)
	u.set(hci0, adapter, "Powered", false)
	u.boot()
	u.until("the unit has it again", connected)
}
