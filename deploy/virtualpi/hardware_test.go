//go:build virtualpi

package virtualpi

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The pins of testdata/board.toml.
const (
	toePin, nextPin = "17", "23"
	modeLED         = "rig level 5"
	relay           = "rig level 16"
)

func hasController(s status) bool {
	return slices.ContainsFunc(s.MIDI, func(port string) bool { return strings.Contains(port, "Stompbox") })
}

func TestPiHardware(t *testing.T) {
	m := flashedPi(t)
	pid := m.run(mainPID)

	m.scene("a USB controller rocks the wah and hits the toe switch", func() {
		m.awaitStatus("the controller is open", hasController)
		m.run("rig midi B0 50 7F B0 0B 00")
		m.awaitSound("the heel is dark", heel)
		m.run("rig midi B0 0B 7F")
		m.awaitSound("the toe is bright", toe)
		m.run("rig midi B0 50 00")
		m.awaitSound("the volume is full and the wah is out", flat(1))
		m.run("rig midi B0 0B 40")
		m.awaitSound("half travel is a quarter of the volume", flat(64.0*64/127/127))
	})

	m.scene("the controller is replugged", func() {
		for _, position := range []int{0, 127} {
			before := m.awaitStatus("the controller is open", hasController)
			m.run("rig pull_midi")
			m.awaitStatus("it is gone, and the position holds", func(s status) bool { return !hasController(s) && s.Position == before.Position })
			m.run("rig plug_midi")
			m.awaitStatus("it is open again", hasController)
			m.run(fmt.Sprintf("rig midi B0 50 7F B0 0B %02X", position))
			m.awaitStatus("it moves the treadle", func(s status) bool { return s.Position == float64(position)/127 })
		}
		m.awaitSound("the toe is bright", toe)
	})

	m.scene("a DIN controller on the UART rocks it too", func() {
		_, err := m.uart.Write([]byte{0xB0, 11, 0})
		m.check(err)
		m.awaitSound("the heel is dark", heel)
	})

	m.scene("a footswitch changes the mode and its LED", func() {
		m.await(modeLED, "1")
		m.run("rig press " + toePin)
		m.await("treadle get mode; "+modeLED, "volume\n0")
		m.run("rig press " + toePin)
		m.await("treadle get mode; "+modeLED, "wah\n1")
	})

	m.scene("a bouncing footswitch acts once", func() {
		m.stomp(nextPin, "treadle preset load v847")
		second := m.run("treadle preset list | awk 'NR == 3 { print $3 }'")
		m.awaitStatus("the next preset, "+second+", plays", func(s status) bool { return s.Preset == second })
		m.run("treadle preset load v847")
	})

	m.scene("the sound card is pulled out mid-stream and put back", func() {
		m.await(relay, "1")
		m.run("rig pull_card")
		m.awaitStatus("it waits and says why", func(s status) bool { return s.State == "waiting" && s.Reason != "" })
		m.await(relay, "0")
		// Longer than the watchdog, which honest waiting must keep fed.
		m.run("sleep 25; rig plug_card")
		m.awaitPlaying(older)
		m.await(relay, "1")
		m.awaitSound("the wah is back where it was", heel)
		m.expect(mainPID, pid)
	})

	m.scene("the watchdog restarts a hung pedal", func() {
		// From here on the unit has the limits that it ships with.
		m.run("rm /etc/systemd/system/treadle.service.d/emulated.conf; systemctl daemon-reload; systemctl restart treadle")
		m.awaitPlaying(older)
		var hung string
		m.eventually("the pedal is frozen", func() (err error) {
			hung, err = m.try("pid=$(pidof treadle); kill -STOP $pid; printf %s $pid")
			return err
		})
		m.await("test -e /proc/"+hung+" || echo gone", "gone")
		m.expectWah(older)
		m.expectSaid(m.run("journalctl --unit=treadle"), "Watchdog timeout")
	})
}

// stomp presses a footswitch from the state that prepare sets. If the emulator
// stalled within a bounce, that was really two presses, so it starts again.
func (m *machine) stomp(pin, prepare string) {
	m.Helper()
	const longestEdgeUS = 10_000 // half the pedal's settling time
	m.eventually("a stomp is not stretched", func() error {
		gap, err := strconv.Atoi(m.run(fmt.Sprintf("%s >/dev/null; rig stomp %s", prepare, pin)))
		if err == nil && gap > longestEdgeUS {
			err = fmt.Errorf("an edge took %d µs", gap)
			m.Log(err)
		}
		return err
	})
}
