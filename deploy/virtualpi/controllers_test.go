//go:build virtualpi

package virtualpi

import (
	"fmt"
	"strings"
	"testing"
)

func hasController(s status) bool { return mentions(s.MIDI, "Stompbox") }

// overhear runs a command in the background, and returns a script that prints its output so far.
func (m *machine) overhear(name, command string) string {
	m.Helper()
	m.run(fmt.Sprintf("systemd-run --quiet --unit=%s --property=StandardOutput=file:/tmp/%[1]s %s", name, command))
	return "cat /tmp/" + name
}

func TestPiControllers(t *testing.T) {
	m := flashedPi(t, coarseClock)

	m.scene("each port of a controller is heard, once", func() {
		m.run("rig plug foot")
		m.awaitStatus("both ports are open", func(s status) bool { return mentions(s.MIDI, "MIDI 1") && mentions(s.MIDI, "MIDI 2") })
		heard := m.overhear("monitor", "treadle monitor")
		m.await("rig midi 0 B0 70 01; "+heard+" | grep -m 1 -o CC112", "CC112")
		m.run("rig midi 0 B0 71 01; rig midi 1 B0 72 01 B0 0B 00 B0 73 01")
		m.await(heard+" | grep -o 'CC11[345]' | xargs", "CC113 CC114 CC115")
		m.awaitPosition("the second port moves the treadle", 0)
		m.run("systemctl stop monitor")
	})

	m.scene("a pedal is heard after a dump of 64 KiB", func() {
		m.upload([]byte("\xF0"+strings.Repeat("\x55", 64<<10)+"\xF7\xB0\x0B\x7F"), "/tmp/dump")
		m.run("cat /tmp/dump >/dev/snd/midiC$(rig far_end foot)D0")
		m.awaitPosition("the treadle moves", 1)
	})

	m.scene("a program plays a MIDI file to the pedal's port", func() {
		m.upload(midiFile([]byte{0, 0xB0, 11, 0}), "/tmp/heel.mid")
		m.run("aplaymidi --delay=0 --port=Treadle /tmp/heel.mid")
		m.awaitPosition("the treadle moves", 0)
	})

	m.scene("the controller is lost at the heel in volume mode, and found again", func() {
		m.run("rig midi 0 B0 50 00 B0 0B 40")
		m.awaitSound("half travel is a quarter of the volume", flat(64.0*64/127/127))
		m.run("rig midi 0 B0 0B 00")
		m.awaitPosition("it is silent", 0)
		m.run("rig pull foot")
		m.awaitSound("the volume comes back", flat(1))
		m.run("rig plug foot")
		m.awaitStatus("it is open again", hasController)
		m.run("rig midi 0 B0 50 7F B0 0B 00")
		m.awaitSound("the heel is dark", heel)
	})

	m.scene("a preset sends its messages down the USB cable, once", func() {
		sent := m.overhear("sent", "stdbuf -o0 amidi --port=hw:Foot,0,0 --dump") + " | tr -d ' ' | xargs"
		m.run(`treadle config set "midi_out=Stompbox MIDI 1"`)
		m.await("grep -o Owner /proc/asound/Foot/midi0; treadle status | grep -o 'midi out *Stompbox' | xargs", "Owner\nmidi out Stompbox")
		m.run(`treadle preset send "channel=2 program=14" "channel=2 cc=20 value=127"; treadle preset save Sender
			treadle preset send "channel=3 program=1"; treadle preset save Marker
			treadle preset load Sender; treadle preset load Marker`)
		m.await(sent, "C10E B1147F C201")
	})

	m.scene("a USB page turner is learned, and switches the bypass", func() {
		const pageDown = "rig key 4e"
		m.run("rig plug keys")
		m.awaitStatus("it is open", func(s status) bool { return mentions(s.MIDI, "Page Turner") })
		m.run("timeout 200 treadle learn bypass >/dev/null & while kill -0 $! 2>/dev/null; do " + pageDown + "; sleep 1; done; wait $!")
		m.run("treadle set bypass=false; " + pageDown)
		m.await("treadle get bypass", "true")
	})

	m.radioScenes()

	m.scene("treadle config picks a controller's map, and takes back a card that is not there", func() {
		m.awaitStatus("the controller is open", hasController)
		m.run("treadle config set controls=fcb1010; treadle set position=1; rig midi 0 B0 1B 00")
		m.awaitPosition("CC27 is the treadle", 0)
		m.expectSaid(m.run("treadle config set audio.device=Nonesuch 2>&1 || true"), "was taken back")
		m.awaitCard("Loopback")
	})

	m.scene("a switch that sends a note is learned", func() {
		const stomp = "rig midi 0 90 3C 7F 80 3C 00"
		m.run("timeout 200 treadle learn delay.enabled >/dev/null & while kill -0 $! 2>/dev/null; do " + stomp + "; sleep 1; done; wait $!")
		before := m.run("treadle get delay.enabled")
		m.run(stomp)
		m.await("[ $(treadle get delay.enabled) = "+before+" ] || echo toggled", "toggled")
	})

	m.scene("midi's own tests pass on the real sequencer and uinput", func() {
		m.uploadFile("../../bin/virtualpi/midi.test", "/tmp/midi.test")
		out := m.run("systemctl stop treadle; rig pull foot; rig pull keys; modprobe uinput; /tmp/midi.test -test.v -test.run '^TestKernel'")
		m.expectSaid(out, "PASS: TestKernel")
	})
}
