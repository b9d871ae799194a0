//go:build virtualpi

package virtualpi

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

// brokenBuild returns the flag for a release that starts and then hangs.
func brokenBuild(t *testing.T) string {
	program := filepath.Join(t.TempDir(), "broken")
	sysroot := fromMake(t, "CACHE") + "/sysroot-bookworm-arm64"
	lib := sysroot + "/usr/lib/aarch64-linux-gnu"
	onLaptop(t, "aarch64-linux-gnu-gcc", "--sysroot="+sysroot, "-o", program, "testdata/broken.c",
		"-Wl,--no-as-needed,--allow-shlib-undefined", lib+"/libportaudio.so.2")
	return "--builds=" + program
}

const (
	playersFiles = "cd /var/lib/treadle; sha256sum presets/*.toml controls.toml /etc/treadle/board.toml"
	// trial prints "on" from the switch to a new release until it is kept or dropped.
	trial = "cd /opt/treadle; [ $(readlink current) = $(readlink good) ] && echo off || echo on"
	// flashing prints "inactive" once the Pi has finished what flash began.
	flashing = "systemctl is-active treadle-flash || true"
)

func TestPiUpdates(t *testing.T) {
	m := flashedPi(t, coarseClock)
	broken := brokenBuild(t)
	m.run(`treadle set wah.q=7; treadle preset save "Funk rhythm"
		printf '[[midi]]\ncc = 27\ntarget = "position"\n' >/var/lib/treadle/controls.toml
		echo '# rewired on tour' >>/etc/treadle/board.toml`)
	mine := m.run(playersFiles)

	m.scene("an update with the sound card unplugged is kept", func() {
		m.run("rig pull loopback")
		m.expectSaid(m.mustFlash(builds(newer), "--board=reference"), newer+" is running, but has not been heard", "was edited on the Pi")
		m.run("rig plug loopback")
		m.expectWah(newer)
		m.expect("treadle get wah.q", "7")
	})

	m.scene("a broken release rolls itself back with the laptop gone", func() {
		kill(m.flashUntil("Starting 6.6.6", broken))
		m.await(flashing, "inactive")
		m.expectSaid(m.run("cat /run/treadle-flash.log"), "6.6.6 crashed or hung, so the Pi went back")
		m.expectWah(newer)
	})

	m.scene("a rollback on request", func() {
		m.mustFlash("--rollback")
		m.expectWah(older)
	})

	m.scene("an update finishes with the laptop gone", func() {
		m.run("sed -i /spi=on/d /boot/firmware/config.txt")
		kill(m.flashUntil("Writing /opt/treadle", builds(newer)))
		m.await(flashing, "inactive")
		m.expect(trial+"; tail -n 1 /boot/firmware/config.txt", "off\ndtparam=spi=on")
		m.awaitPlaying(newer)
		m.expect(playersFiles, mine)
	})
}

func TestPiPowerCuts(t *testing.T) {
	m := flashedPi(t, coarseClock)
	cycle := func() {
		m.cutPower()
		m.powerOn()
	}

	m.scene("while a release is being written", func() {
		m.flashUntil("Writing /opt/treadle", builds(newer))
		cycle()
		m.expectWah(older)
	})

	m.scene("while a broken release is on trial", func() {
		m.flashUntil("Starting 6.6.6", brokenBuild(m.T))
		// The update is frozen, or it might end the trial before the cut.
		m.run(`until [ "$(` + trial + `)" = on ]; do sleep 0.2; done; systemctl kill --signal=STOP treadle-flash; sync`)
		cycle()
		m.expectWah(older)
		m.expect(trial, "off")
	})

	m.scene("just after an update", func() {
		m.mustFlash(builds(newer))
		cycle()
		m.expectWah(newer)
		m.expect("ls /opt/treadle/releases | wc -l; cd /opt/treadle/current; sha256sum --check --quiet SHA256SUMS", "2")
	})

	m.scene("during a save, at the second song of a setlist", func() {
		m.run(`treadle setlist new Friday; treadle setlist add Friday title=Opener preset=auto-wah
			treadle setlist add Friday title=Ballad preset=v847; treadle setlist use Friday; treadle stomp song.next`)
		m.await("grep -o Ballad /var/lib/treadle/song.toml", "Ballad")
		last := m.saveUntilCut(20)
		m.powerOn()
		if s := m.awaitPlaying(newer); mentions(s.Warnings, "/var/lib/treadle") || s.Song != "Ballad" {
			m.Errorf("the song is %q, want Ballad and no damaged file in %q", s.Song, s.Warnings)
		}
		hz, _ := strconv.Atoi(m.run("treadle preset load Gig >/dev/null; treadle get wah.min_hz"))
		if hz != last && hz != last+1 {
			m.Errorf("the preset holds save %d, but %d was confirmed", hz, last)
		}
	})
}

// saveUntilCut saves a preset without pause, each time with the next wah.min_hz,
// and cuts the power some saves in. It returns the last value confirmed as saved.
// It speaks to the socket directly, as starting a command takes longer than a save.
func (m *machine) saveUntilCut(saves int) int {
	socket := m.path("control")
	_, err := m.command(nil, "-O", "forward", "-L", socket+":/run/treadle/control.sock", root)
	m.check(err)
	call := func(format string, args ...any) error {
		conn, err := net.Dial("unix", socket)
		if err != nil {
			return err
		}
		defer conn.Close()
		_ = conn.SetDeadline(time.Now().Add(patience))
		fmt.Fprintf(conn, format+"\n", args...)
		var reply struct{ Error string }
		if err := json.NewDecoder(conn).Decode(&reply); err != nil || reply.Error == "" {
			return err
		}
		return errors.New(reply.Error)
	}

	first := 10 * saves
	var took time.Duration
	for hz := first; ; hz++ {
		err := call(`{"op":"set","set":["wah.min_hz=%d"]}`, hz)
		if qemu := m.qemu.Process; hz == first+saves {
			time.AfterFunc(took/2, func() { _ = qemu.Kill() })
		}
		began := time.Now()
		if err == nil {
			err = call(`{"op":"preset.save","name":"Gig"}`)
		}
		if took = time.Since(began); err != nil {
			if hz < first+saves {
				m.Fatalf("save %d: %v", hz, err)
			}
			m.cutPower()
			return hz - 1
		}
	}
}
