package deploy

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

func TestUpdatesAndRollbacksKeepThePlayersFiles(t *testing.T) {
	pi := flashed(t)
	pi.write("var/lib/treadle/presets/funk.toml", "my preset")
	pi.write("var/lib/treadle/controls.toml", "my controls")
	pi.mustRefuse("", rollback, "no earlier release")

	pi.mustFlash("2 healthy", wired)
	pi.mustFlash("3 healthy", nil)
	pi.expectPlaying("3 healthy")
	pi.expect("etc/treadle/board.toml", wiredProfile)
	if kept, _ := os.ReadDir(pi.path("opt/treadle/releases")); len(kept) != 2 {
		t.Errorf("%d releases are kept, want the current and the previous", len(kept))
	}

	pi.mustFlash("", rollback)
	pi.boot()
	pi.expectPlaying("2 healthy")
	pi.mustFlash("", rollback)
	pi.expectPlaying("3 healthy")
	pi.expect("var/lib/treadle/presets/funk.toml", "my preset")
	pi.expect("var/lib/treadle/controls.toml", "my controls")
}

func TestARollbackBringsTheOldProfileBack(t *testing.T) {
	pi := flashed(t)
	pi.mustFlash("1 healthy", wired)
	pi.mustFlash("", rollback)
	pi.expect("etc/treadle/board.toml", plainProfile)
}

func TestAnEditedProfileIsNeverTouched(t *testing.T) {
	const mine = "name = \"mine\"\n[adc]\n"
	pi := flashed(t)
	pi.write("etc/treadle/board.toml", mine)

	expectSaid(t, pi.mustFlash("2 healthy", wired), "was edited on the Pi")
	pi.expect("boot/firmware/config.txt", stockConfig+"\n# Added by treadle flash\n[all]\ndtparam=spi=on\n")
	pi.mustRefuse("3 exits", func(o *Options) { o.Board = []byte(mine) }, "went back")
	pi.mustFlash("", rollback)
	pi.expect("etc/treadle/board.toml", mine)

	pi.remove("etc/treadle/board.toml")
	pi.mustFlash("2 healthy", wired)
	pi.expect("etc/treadle/board.toml", wiredProfile)
}

func TestABrokenReleaseIsNotKept(t *testing.T) {
	for nature, want := range map[string]string{
		"foreign": "does not run on this Pi",
		"exits":   "2 did not start, so the Pi went back",
		"crashes": "2 crashed or hung, so the Pi went back",
		"hangs":   "2 crashed or hung, so the Pi went back",
		"deaf":    "2 did not answer",
		"silent":  "2 made no sound",
	} {
		t.Run(nature, func(t *testing.T) {
			pi := flashed(t)
			pi.remove("fake/looks")
			pi.mustRefuse("2 "+nature, nil, want)
			pi.expectPlaying("1 healthy")
			expectSaid(t, pi.mustFlash("1 healthy", nil), "Nothing to change")
		})
	}
}

func TestABrokenFirstReleaseIsRemoved(t *testing.T) {
	pi := newStandIn(t)
	expectSaid(t, pi.mustRefuse("1 exits", wired, "removed again"), "last words")
	pi.expect("boot/firmware/config.txt", stockConfig)
	pi.boot()
	pi.expectPlaying("")
	pi.mustFlash("2 healthy", nil)
	pi.expect("etc/treadle/board.toml", plainProfile)
}

func TestAnUnpluggedCardIsNotTheReleasesFault(t *testing.T) {
	pi := flashed(t)
	expectSaid(t, pi.mustFlash("2 unplugs", nil), "2 is running, but has not been heard")
	expectSaid(t, pi.mustFlash("3 healthy", nil), "3 is running, but has not been heard")
}

func TestACardThatGivesNoSoundIsNeverCalledHealthy(t *testing.T) {
	pi := newStandIn(t)
	out := pi.mustRefuse("1 silent", wired, "1 is installed, but makes no sound: the card gives no buffers")
	// With nothing to go back to, the release stays, so that its doctor can be asked.
	pi.expectPlaying("1 silent")
	expectSaid(t, out, "Changing /boot/firmware/config.txt", "A reboot is due")

	pi.mustRefuse("2 silent", nil, "2 is installed, but makes no sound")
	expectSaid(t, pi.mustFlash("2 silent", nil), "Nothing to change", "makes no sound: the card gives no buffers")
	expectSaid(t, pi.mustFlash("3 healthy", nil), "3 is playing")
}

func TestFlashPutsBackASystemFileAndLeavesThePedalPlaying(t *testing.T) {
	const tend = "usr/local/sbin/treadle-tend"
	pi := flashed(t)
	run := pi.read("fake/invocation")
	pi.remove(tend)
	pi.mustFlash("1 healthy", nil)
	pi.expect(tend, string(piFile("system/"+tend)))
	pi.expect("fake/invocation", run)
}

func TestADamagedReleaseIsMendedButNeverGoneBackTo(t *testing.T) {
	pi := flashed(t)
	pi.mustFlash("2 healthy", nil)
	pi.write("opt/treadle/previous/treadle", "worn\n1 healthy\n")
	pi.mustRefuse("", rollback, "does not match its hash")
	pi.expectPlaying("2 healthy")

	whole := pi.read("opt/treadle/current/treadle")
	pi.write("opt/treadle/current/treadle", "worn\n2 healthy\n")
	pi.mustFlash("2 healthy", nil)
	pi.expect("opt/treadle/current/treadle", whole)
}

func TestTheScreensUnitsComeAndGoWithTheRelease(t *testing.T) {
	const unit = "etc/systemd/system/treadle-screen.service"
	pi := flashed(t)
	pi.expect(unit, string(piFile("treadle-screen.service")))
	pi.expect("fake/screen", "restart\n")
	pi.mustFlash("2 healthy", nil)

	// The release before is made one from before there was a screen.
	pi.remove("opt/treadle/previous/treadle-screen.service")
	pi.remove("opt/treadle/previous/treadle-screen.path")
	pi.write("opt/treadle/previous/SHA256SUMS", string(checksums(release{"treadle": []byte(pi.read("opt/treadle/previous/treadle"))})))
	pi.mustFlash("", rollback)
	pi.expectPlaying("1 healthy")
	pi.expect(unit, "")
	pi.expect("fake/screen", "stop\n")
}

func TestAConnectionLostDuringTheUploadChangesNothing(t *testing.T) {
	pi := flashed(t)
	for _, size := range []int{0, 1, 500, 3000} {
		pi.write("fake/drop-after", strconv.Itoa(size))
		before := pi.snapshot()
		pi.mustRefuse("2 healthy", nil, "the connection was lost")
		if pi.snapshot() != before {
			t.Errorf("a loss after %d bytes changed the Pi", size)
		}
	}
}

// The power fails before each rename and each change to a unit in turn. Writes
// that were never synced are for the virtual Pi to lose.
func TestAPowerCutAtAnyStepLeavesAPedalThatPlays(t *testing.T) {
	for _, c := range []struct {
		name, before, build string
		profiles            map[string]string // by what may be playing afterwards
	}{
		{"an update", "1 healthy", "2 healthy", map[string]string{"1 healthy": plainProfile, "2 healthy": wiredProfile}},
		{"a broken update", "1 healthy", "2 crashes", map[string]string{"1 healthy": plainProfile}},
		{"the first flash", "", "2 healthy", map[string]string{"": "", "2 healthy": wiredProfile}},
	} {
		t.Run(c.name, func(t *testing.T) {
			pi := newStandIn(t)
			if c.before != "" {
				pi.mustFlash(c.before, nil)
			}
			folder := t.TempDir()
			pi.write("fake/cuts", folder+"\n")
			out, err := pi.flash(c.build, wired)
			cuts, _ := filepath.Glob(filepath.Join(folder, "*"))
			if len(cuts) < 7 {
				t.Fatalf("the flash ended after only %d steps: %v\n%s", len(cuts), err, out)
			}
			for step, cut := range cuts {
				pi.remove(".")
				if err := os.Rename(cut, pi.root); err != nil {
					t.Fatal(err)
				}
				pi.boot()
				profile := pi.read("etc/treadle/board.toml")
				if want, ok := c.profiles[pi.playing()]; !ok || want != "" && profile != want {
					t.Fatalf("after a cut at step %d the pedal runs %q with %q", step, pi.playing(), profile)
				}
				if c.build != "2 healthy" {
					continue
				}
				// Flashing again finishes the job.
				pi.mustFlash(c.build, wired)
				pi.expectPlaying(c.build)
				pi.expect("etc/treadle/board.toml", wiredProfile)
				pi.expect("boot/firmware/cmdline.txt", "console=tty1 rootwait\n")
			}
		})
	}
}
