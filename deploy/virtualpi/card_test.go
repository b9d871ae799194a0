//go:build virtualpi

package virtualpi

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"
)

// volume prints the playback level and switch of a USB card.
func volume(card string) string {
	return "amixer -c " + card + ` sget PCM | sed -n 's/.*%\] //p'`
}

// granted prints the frames in a period and in the buffer, as the driver has them.
const granted = "awk '/^(period|buffer)_size/ { print $2 }' /proc/asound/CODEC/pcm0p/sub0/hw_params | xargs"

func (m *machine) awaitCard(name string) status {
	m.Helper()
	return m.awaitStatus("it plays through "+name, func(s status) bool { return s.State == "playing" && strings.Contains(s.Audio.Device, name) })
}

func TestPiUSBCard(t *testing.T) {
	m := flashedPi(t, exactClock)
	m.card = "card"

	m.scene("a new card comes up at -20 dB, and plays at unity with no setting", func() {
		m.run(`systemctl stop treadle; sed -i '/^\[audio\]/,/^$/d' /etc/treadle/board.toml; rig plug card`)
		m.await(volume("CODEC"), "[-20.00dB] [on]")
		m.run("systemctl start treadle")
		if s := m.awaitCard("USB Audio CODEC"); s.Audio.Buffer != 64 || s.Audio.Periods < 3 {
			m.Errorf("it plays with %+v, want 64 frames and at least 3 periods", s.Audio)
		}
		m.expect(volume("CODEC"), "[0.00dB] [on]")
	})

	m.scene("a guitar follows the peak that a USB pedal moves", func() {
		m.run("rig plug foot")
		m.awaitStatus("the controller is open", hasController)
		m.upload(riff(), "/root/riff.raw")
		for _, c := range []struct {
			position  string
			low, high float64
		}{{"00", 300, 600}, {"40", 750, 1300}, {"7F", 1500, 3500}} {
			m.run("rig midi 0 B0 50 7F B0 0B " + c.position)
			m.eventually("the guitar is heard at "+c.position, func() error {
				raw, err := m.try("rig listen card /root/riff.raw")
				hz := brightness(left([]byte(raw)))
				if m.Logf("at %s the guitar centres on %.0f Hz", c.position, hz); err == nil && (math.IsNaN(hz) || hz < c.low || hz > c.high) {
					err = fmt.Errorf("it centres on %.0f Hz, not %g to %g", hz, c.low, c.high)
				}
				return err
			})
		}
	})

	m.scene("it rocks the wah over two tones, and hits the toe switch", func() {
		m.run("rig midi 0 B0 50 7F B0 0B 00")
		m.awaitSound("the heel is dark", heel)
		m.run("rig midi 0 B0 0B 7F")
		m.awaitSound("the toe is bright", toe)
		m.run("rig midi 0 B0 50 00 B0 0B 40")
		m.awaitSound("half travel is a quarter of the volume", flat(64.0*64/127/127))
		m.run("rig midi 0 B0 0B 7F")
	})

	m.scene("two periods starve a full-speed card, so the pedal takes more", func() {
		m.run("treadle config set audio.periods=2")
		m.awaitStatus("it says so", func(s status) bool {
			return s.State == "playing" && s.Audio.Periods > 2 && mentions(s.Warnings, "gave no sound with 64 frames x 2 periods")
		})
	})

	m.scene("the guitar is in input 2, and the settings outlast a restart", func() {
		m.run("treadle config set audio.input=2 audio.periods=5; systemctl restart treadle")
		m.awaitCard("USB Audio CODEC")
		m.expect(granted, "64 320")
		m.run("treadle set mode=volume position=1")
		m.awaitSound("input 2 is heard", flat(0.5))
	})

	m.scene("doctor finds a mute, and its mend works as written", func() {
		var mend []string
		// The pedal sets the levels a second time, soon after it starts.
		m.eventually("doctor names the mute", func() error {
			report := m.run("sleep 1; amixer -q -c CODEC sset PCM -- -20dB mute; treadle doctor || true")
			if mend = regexp.MustCompile(`muted.*\n.*run: (amixer .*)`).FindStringSubmatch(report); mend == nil {
				return errors.New(report)
			}
			return nil
		})
		m.run(mend[1])
		m.expectSaid(m.run(volume("CODEC")), "[on]")
	})

	m.scene("the card dies, and a spare of another make plays", func() {
		m.run("rig pull card; rig plug spare")
		m.card = "spare"
		m.awaitCard("Guitar Link")
		m.awaitSound("the spare is heard", flat(0.5))
		m.await(volume("Link"), "[0.00dB] [on]")
	})
}
