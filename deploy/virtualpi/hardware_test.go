//go:build virtualpi

package virtualpi

import (
	"fmt"
	"strconv"
	"testing"
)

// The pins of testdata/board.toml.
const (
	toePin, nextPin = "17", "23"
	modeLED         = "rig level 5"
	relay           = "rig relay"
)

func TestPiHardware(t *testing.T) {
	m := flashedPi(t, coarseClock)
	pid := m.run(mainPID)
	second := m.run("treadle preset list | awk 'NR == 3 { print $3 }'")

	m.scene("a DIN controller on the UART rocks the wah", func() {
		_, err := m.uart.Write([]byte{0xB0, 80, 127, 0xB0, 11, 0})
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
		m.awaitStatus("the next preset, "+second+", plays", func(s status) bool { return s.Preset == second })
		m.run("treadle preset load v847")
	})

	m.scene("a screen that is declared but missing is a warning, and the sound goes on", func() {
		m.await("systemctl is-active treadle-screen || true", "inactive")
		m.run("treadle config set screen=ssd1306 encoder=20,21,24; treadle set mode=wah position=0")
		m.awaitStatus("it is missed", func(s status) bool { return mentions(s.Warnings, "/dev/i2c-1 is missing") })
		m.awaitSound("the heel is dark", heel)
	})

	m.scene("the screen is found, and its encoder loads the next preset", func() {
		m.run("rig plug screen")
		m.await("[ $(rig drawn) = 0 ] || echo lit", "lit")
		m.awaitStatus("the warning is gone", func(s status) bool { return !mentions(s.Warnings, "i2c") })
		m.run("rig turn 20 21; rig press 24")
		m.awaitStatus(second+" plays", func(s status) bool { return s.Preset == second })
		m.run("treadle config unset screen encoder; treadle preset load v847; treadle set position=0")
		m.await("systemctl is-active treadle-screen || true", "inactive")
	})

	m.scene("the sound card is pulled out mid-stream and put back", func() {
		m.await(relay, "in")
		m.run("rig pull loopback")
		m.awaitStatus("it waits and says why", func(s status) bool { return s.State == "waiting" && s.Reason != "" })
		m.await(relay, "bypass")
		// Longer than the watchdog, which honest waiting must keep fed.
		m.run("sleep 8; rig plug loopback")
		m.awaitPlaying(older)
		m.await(relay, "in")
		m.awaitSound("the wah is back where it was", heel)
		m.expect(mainPID, pid)
	})

	m.scene("the pedal is killed with the relay in, and cannot start again", func() {
		m.run("cp /etc/treadle/board.toml /tmp; echo '[nonsense]' >>/etc/treadle/board.toml; kill -KILL " + pid)
		m.await(relay, "bypass")
		m.run("cp /tmp/board.toml /etc/treadle")
		m.await(relay, "in")
	})

	m.scene("the watchdog restarts a hung pedal", func() {
		m.awaitPlaying(older)
		var hung string
		m.eventually("the pedal is frozen", func() (err error) {
			hung, err = m.try("pid=$(" + mainPID + "); [ $pid != 0 ]; kill -STOP $pid; printf %s $pid")
			return err
		})
		m.await("test -e /proc/"+hung+" || echo gone", "gone")
		m.expectWah(older)
		m.expectSaid(m.run("journalctl --unit=treadle"), "Watchdog timeout")
		m.await("grep -m 1 -o 'the pedal hung' /var/log/treadle/last-failure", "the pedal hung")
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
