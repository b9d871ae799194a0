package wireless

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func (u *unit) radios() [2]bool { return [2]bool{u.wifiOn(), u.get(hci0, adapter, "Powered") == true} }

func newGig(t *testing.T) *unit {
	u := newUnit(t)
	u.startBlueZ()
	u.startNetworkManager(true)
	return u
}

func TestGigModeSparesTheRadioThatAPedalUses(t *testing.T) {
	for _, c := range []struct {
		story         string
		setUp         func(*unit)
		during, after [2]bool // Wi-Fi and Bluetooth
	}{
		{"cables only", func(u *unit) { u.ports = []string{"FCB1010 (20:0)"} }, [2]bool{}, [2]bool{true, true}},
		{"a page turner that is asleep", func(u *unit) {
			u.set(u.advertise("C0:00:00:00:00:01", "BT200", typesKeys), device, "Trusted", true)
		}, [2]bool{false, true}, [2]bool{true, true}},
		{"earbuds are no pedal", func(u *unit) {
			u.set(u.advertise("C0:00:00:00:00:01", "Earbuds", nil), device, "Trusted", true)
		}, [2]bool{}, [2]bool{true, true}},
		{"MIDI over the network", func(u *unit) { u.ports = []string{"rtpmidid iPad (128:1)"} }, [2]bool{true, false}, [2]bool{true, true}},
		{"what was off stays off", func(u *unit) { u.set(nmRoot, nm, "WirelessEnabled", false) }, [2]bool{}, [2]bool{false, true}},
	} {
		t.Run(c.story, func(t *testing.T) {
			u := newGig(t)
			c.setUp(u)
			gig := u.boot().Gig
			u.must(gig.On(t.Context()))
			u.must(gig.On(t.Context()))
			status := gig.Status()
			if u.radios() != c.during || [2]bool{status.WiFi != off, status.Bluetooth != off} != c.during {
				t.Errorf("during it %v, which it calls %+v", u.radios(), status)
			}
			if u.must(gig.Off(t.Context())); u.radios() != c.after || gig.Status().On {
				t.Errorf("after it %v", u.radios())
			}
		})
	}
}

func TestThereIsAlwaysAWayBackIn(t *testing.T) {
	for story, wayBack := range map[string]func(*unit, *Radios){
		"the same switch":  func(_ *unit, r *Radios) { r.Gig.Toggle() },
		"a held switch":    func(_ *unit, r *Radios) { r.Gig.End() },
		"the pedal stops":  func(_ *unit, r *Radios) { r.Close() },
		"the disk is lost": func(u *unit, r *Radios) { u.must(os.RemoveAll(u.state)); r.Gig.End() },
		"a power cut, and NetworkManager starts late": func(u *unit, r *Radios) {
			cutPower(r)
			_, err := u.conn.ReleaseName(nm)
			u.must(err)
			r = u.boot()
			u.until("it says so", func() bool { return strings.Contains(strings.Join(r.Warnings(), ""), "still off") })
			u.own(nm)
			u.until("the warning goes", func() bool { return r.Warnings() == nil })
		},
	} {
		t.Run(story, func(t *testing.T) {
			u := newGig(t)
			r := u.boot()
			r.Gig.Toggle()
			u.until("gig mode is on", func() bool { return r.Gig.Status().On && u.radios() == [2]bool{} })
			u.fails(r.Hotspot.On(t.Context()), "gig off")
			_, err := r.Pedals.Scan(t.Context())
			u.fails(err, "gig off")
			wayBack(u, r)
			u.until("the radios are on", func() bool { return u.radios() == [2]bool{true, true} })
		})
	}
}

func TestGigModeThatCannotStartChangesNothing(t *testing.T) {
	u := newGig(t)
	r := u.boot()
	u.refuses("WirelessEnabled", nm+".PermissionDenied")
	r.Gig.Toggle()
	u.until("it says why", func() bool { return strings.Contains(strings.Join(r.Warnings(), ""), "polkit") })
	u.until("Bluetooth is back", func() bool { return u.radios() == [2]bool{true, true} })
	if warnings := r.Warnings(); len(warnings) != 1 {
		t.Errorf("warnings %q", warnings)
	}

	u.state = filepath.Join(u.state, "gone")
	if u.fails(u.boot().Gig.On(t.Context()), "cannot save"); u.radios() != [2]bool{true, true} {
		t.Error("radios went off with no record of it")
	}
}

func TestAUnitThatUsesNoRadioWritesNothing(t *testing.T) {
	u := newUnit(t)
	r := u.boot()
	r.Gig.End()
	u.fails(r.Gig.On(t.Context()), "NetworkManager is not running")
	r.Close()
	if files, _ := os.ReadDir(u.state); len(files) > 0 || r.Warnings() != nil {
		t.Errorf("files %v, warnings %q", files, r.Warnings())
	}
}
