package deploy

import (
	"debug/elf"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func expectSaid(t *testing.T, out string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(out, phrase) {
			t.Errorf("flash did not say %q:\n%s", phrase, out)
		}
	}
}

func TestFirstFlashMakesAPedalAndTheSecondChangesNothing(t *testing.T) {
	pi := newStandIn(t)
	stock := pi.snapshot()
	out := pi.mustFlash("1 healthy", func(o *Options) { wired(o); o.DryRun = true })
	expectSaid(t, out, "Raspberry Pi 4", "install libportaudio2\n", "treadle-arm64", "dtparam=spi=on", "dry run")
	if pi.snapshot() != stock {
		t.Error("the dry run changed the Pi")
	}

	expectSaid(t, pi.mustFlash("1 healthy", wired), "1 is playing", "A reboot is due")
	pi.expect("etc/treadle/board.toml", wiredProfile)
	pi.expect("fake/groups-treadle", "audio\ndialout\ngpio\nspi\ni2c\ninput\nbluetooth\n")
	pi.expect("etc/modules-load.d/treadle.conf", string(piFile("system/etc/modules-load.d/treadle.conf")))
	pi.expect("fake/groups-pi", "treadle\n")
	pi.expect("boot/firmware/config.txt", stockConfig+"\n# Added by treadle flash\n[all]\ndtparam=spi=on\nenable_uart=1\ndtoverlay=miniuart-bt\ncore_freq=500\ncore_freq_min=500\n")
	pi.expect("boot/firmware/cmdline.txt", "console=tty1 rootwait\n")
	pi.expect("boot/firmware/cmdline.txt.before-treadle", stockCmdline)
	if left, _ := filepath.Glob(pi.path("tmp/tmp.*")); len(left) > 0 {
		t.Errorf("the upload was left behind: %v", left)
	}

	before := pi.snapshot()
	expectSaid(t, pi.mustFlash("1 healthy", wired), "Treadle", "Nothing to change", "A reboot is due")
	if pi.snapshot() != before {
		t.Error("the second flash changed the Pi")
	}

	pi.boot()
	pi.expectPlaying("1 healthy")
	if out := pi.mustFlash("1 healthy", nil); !strings.HasSuffix(out, "Nothing to change.\n") {
		t.Errorf("after the reboot, flash said:\n%s", out)
	}
}

func TestTheBuildFollowsTheUserlandNotTheKernel(t *testing.T) {
	pi := newStandIn(t)
	pi.write("fake/arch", "armhf")
	pi.mustFlash("1 healthy", nil)
	pi.expect("usr/local/bin/treadle", string(fakeBuild(elf.EM_ARM, "libportaudio.so.2", "1 healthy")))
}

func TestAPiThatCannotBeFlashedIsLeftAlone(t *testing.T) {
	for _, c := range []struct{ name, file, text, want string }{
		{"switched off", "fake/unreachable", "", "cannot log in to pi@stand-in"},
		{"a first Pi Zero", "fake/machine", "armv6l", "too old; Treadle needs a Zero 2 W"},
		{"Bullseye", "fake/libc", "glibc 2.31", "Bookworm or later"},
		{"another processor", "fake/arch", "riscv64", "no Treadle for riscv64"},
		{"the overlay is on", "fake/root-mount", "overlay rw,lowerdir=/lower", "root is read-only"},
		{"a read-only root", "fake/root-mount", "ext4 ro,noatime", "root is read-only"},
		{"a read-only boot partition", "fake/boot-mount", "vfat ro", "remount,rw /boot/firmware"},
		{"a full card", "fake/free", "Avail\n2048", "has 2 MiB free"},
		{"installed from the package", "fake/packages/treadle", "", "apt purge treadle"},
		{"another flash is running", "fake/busy", "", "still finishing"},
		{"sudo wants a password and nobody can be asked", "fake/password", "x", "no terminal"},
	} {
		t.Run(c.name, func(t *testing.T) {
			pi := newStandIn(t)
			pi.write(c.file, c.text)
			before := pi.snapshot()
			pi.mustRefuse("1 healthy", wired, c.want)
			if pi.snapshot() != before {
				t.Error("the Pi was changed")
			}
		})
	}
}

func TestAWrongBuildNeverLeavesTheLaptop(t *testing.T) {
	good := string(fakeBuild(elf.EM_AARCH64, "libportaudio.so.2", "1 healthy"))
	for _, c := range []struct{ name, file, text, sums, want string }{
		{"none", "treadle-armhf", good, "", "there is no treadle-arm64"},
		{"the laptop's own", "treadle-arm64", string(fakeBuild(elf.EM_X86_64, "libportaudio.so.2", "")), "", "not a Linux program for arm64"},
		{"cut short", "treadle-arm64", good[:100], "", "not a Linux program for arm64"},
		{"without cgo", "treadle-arm64", string(fakeBuild(elf.EM_AARCH64, "libc.so.6", "")), "", "without sound card support"},
		{"damaged in copying", "treadle-arm64", good, strings.Repeat("0", 64) + "  treadle-arm64\n", "does not match the SHA256SUMS"},
	} {
		t.Run(c.name, func(t *testing.T) {
			pi := newStandIn(t)
			pi.write("laptop/"+c.file, c.text)
			pi.write("laptop/SHA256SUMS", c.sums)
			pi.mustRefuse("", func(o *Options) { o.Builds = []string{pi.path("laptop")} }, c.want)
		})
	}
}

func TestAPiWithNoInternetSaysSo(t *testing.T) {
	pi := newStandIn(t)
	pi.write("fake/offline", "")
	expectSaid(t, pi.mustRefuse("1 healthy", nil, "connect the Pi to the internet"), "Temporary failure resolving")
}

func TestAHostNeverBecomesAnOptionOrShellCode(t *testing.T) {
	pi := newStandIn(t)
	for _, host := range []string{
		"", "-v", "pi@-v", "-l@host", "pi@", "@host", "a@b@c", "my pedal", "host\n", "host;true", "$(true)", "`true`@host", "it's", "host:22", "ssh://host",
	} {
		if _, err := pi.flash("", func(o *Options) { o.Host = host }); !errors.Is(err, ErrHost) {
			t.Errorf("%q gave %v, want ErrHost", host, err)
		}
	}
	pi.expect("fake/ssh-args", "")

	for _, host := range []string{"stand-in", "jo.anne_2@stand-in.test", "pi@127.0.0.1", "::1", "pi@::1%lo"} {
		pi.remove("fake/ssh-args")
		pi.mustFlash("1 healthy", func(o *Options) { o.Host, o.Port, o.DryRun = host, 2222, true })
		args := pi.read("fake/ssh-args")
		if !strings.HasSuffix(args, "\n-p\n2222\n--\n"+host+"\nsh -s\n") || strings.Contains(args, "HostKey") {
			t.Errorf("ssh was given:\n%s", args)
		}
	}
}

func TestSudoWithAPassword(t *testing.T) {
	const password = ` it's $(a) "long" \n one %s `
	typing := func(tries ...string) func(*Options) {
		return func(o *Options) {
			o.Password = func(string) (string, error) {
				try := tries[0]
				tries = tries[1:]
				return try, nil
			}
		}
	}
	pi := newStandIn(t)
	pi.write("fake/password", password)
	pi.mustRefuse("1 healthy", typing("a", "b", "c"), "sudo refused pi")
	pi.expectPlaying("")

	out := pi.mustFlash("1 healthy", typing("a slip", password))
	pi.expectPlaying("1 healthy")
	if strings.Contains(out+pi.read("fake/ssh-args"), "long") {
		t.Error("the password was shown, or put on a command line")
	}
}

func TestTheEditorIsTurnedOnAndOffOnlyWhenAsked(t *testing.T) {
	pi := flashed(t)
	web := func(on bool) func(*Options) { return func(o *Options) { o.Web = &on } }
	enabled := func() bool {
		_, err := os.Stat(pi.path("fake/enabled-treadle-web.service"))
		return err == nil
	}
	if enabled() {
		t.Error("the editor is on unasked")
	}
	expectSaid(t, pi.mustFlash("1 healthy", web(true)), "the-secret")
	expectSaid(t, pi.mustFlash("1 healthy", web(true)), "the-secret")
	pi.mustFlash("2 healthy", nil)
	if !enabled() {
		t.Error("the editor did not outlast an update")
	}
	pi.mustFlash("2 healthy", web(false))
	if enabled() {
		t.Error("the editor is still on")
	}
}
