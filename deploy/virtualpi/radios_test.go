//go:build virtualpi

package virtualpi

import (
	"fmt"
	"regexp"
)

// The radios' scenes share TestPiControllers' boot.

const (
	wifiPower      = "nmcli radio wifi"
	bluetoothPower = "busctl get-property org.bluez /org/bluez/hci0 org.bluez.Adapter1 Powered"
)

func hasAirwah(s status) bool { return mentions(s.MIDI, "Airwah") }

// rockAirwah keeps sending, as BlueZ makes the port before it asks the pedal for messages.
func (m *machine) rockAirwah(to int) {
	m.Helper()
	m.await(fmt.Sprintf("rig airwah B00B%02X; treadle get position", 127*to), fmt.Sprint(to))
}

func (m *machine) radioScenes() {
	m.scene("a phone joins the hotspot and opens the editor", func() {
		m.run("rig wifi; systemctl start treadle-web")
		said := m.run("treadle hotspot on >/tmp/said; tail -n 3 /tmp/said")
		m.expect("iw dev wlan0 info | grep -o 'channel [0-9]*'", "channel 6")
		code := regexp.MustCompile(`join "(.+)" with the password (\w+)`).FindStringSubmatch(said)
		if code == nil {
			m.Fatalf("there is no network and password in:\n%s", said)
		}
		m.expectSaid(m.run(fmt.Sprintf("rig join %q %q", code[1], code[2])), "10.42.0.")
		secret := m.secretIn(m.run("runuser -u treadle -- treadle web --state /var/lib/treadle --listen 10.42.0.1:8080 --link") + "\n")
		m.await("rig phone "+fetch("10.42.0.1", secret), "HTTP/1.1 200")
		m.run("systemctl stop treadle-web")
	})

	m.scene("a Bluetooth pedal is paired, and rocks the treadle", func() {
		m.uploadFile("../../bin/virtualpi/blepedal", "/usr/local/bin/blepedal")
		m.run("rig bluetooth; rig airwah on")
		m.await("treadle pair | grep -o 'Airwah.*' | awk '{ print $1, $3 }'", "Airwah midi")
		m.expectSaid(m.run("treadle pair airwah"), "paired, connected")
		m.expect("busctl get-property org.bluez /org/bluez/hci0/dev_00_AA_01_01_00_01 org.bluez.Device1 Bonded Trusted | xargs", "b true b true")
		m.awaitStatus("its port is open", hasAirwah)
		m.rockAirwah(1)
	})

	m.scene("it comes back by itself after losing power", func() {
		m.run("rig airwah off")
		m.awaitStatus("it is missed", func(s status) bool { return !hasAirwah(s) })
		m.run("rig airwah on")
		m.rockAirwah(0)
	})

	m.scene("gig mode spares the pedal's radio, and a held footswitch ends it", func() {
		m.expectSaid(m.run("treadle gig on"), "on for Airwah")
		m.expect(wifiPower+"; "+bluetoothPower, "disabled\nb true")
		m.rockAirwah(1)
		m.run("rig hold " + toePin)
		m.await(wifiPower, "enabled")
		m.run("rig release " + toePin)
		m.await("treadle hotspot", "The hotspot is on the air.")
	})

	m.scene("with the pedal forgotten both go off, and a crash brings them back", func() {
		m.run("treadle pair --forget airwah; treadle hotspot off; treadle gig on")
		m.expect(wifiPower+"; "+bluetoothPower, "disabled\nb false")
		m.run("kill -KILL $(" + mainPID + ")")
		m.await(wifiPower+"; "+bluetoothPower, "enabled\nb true")
	})
}
