//go:build virtualpi

package virtualpi

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// written changes whenever a file that flash owns does, or the pedal restarts.
const written = "find /opt /etc /boot /usr/local -printf '%p %C@\n' | sha256sum; " + mainPID

func TestPiFirstFlash(t *testing.T) {
	firstFlash.Lock()
	cardIsKept := sync.OnceFunc(firstFlash.Unlock)
	defer cardIsKept()
	t.Parallel()
	m := stockPi(t)
	args := []string{builds(older), "--board=testdata/board.toml"}
	asRoadie := func(password string, more ...string) *exec.Cmd {
		cmd := m.flashCommand("roadie", append(more, args...)...)
		cmd.Stdin = strings.NewReader(password + "\n")
		return cmd
	}

	m.scene("a dry run, an unknown host key and a wrong password change nothing", func() {
		before := m.run(written)
		m.expectSaid(m.mustFlash(append(args, "--dry-run")...), "arm64, not flashed before", "install libportaudio2", "dry run")

		config, err := os.ReadFile(m.path("ssh_config"))
		m.check(err)
		m.check(os.WriteFile(m.path("stranger"), append([]byte("HostKeyAlias another-pi\n"), config...), 0o600))
		m.mustRefuse(m.flashCommand("pi", append(args, "--ssh-config", m.path("stranger"))...), "Host key verification failed")

		m.mustRefuse(asRoadie(""), "wants a password")
		m.mustRefuse(asRoadie("a guess", "--password-stdin"), "sudo refused roadie")
		m.expect(written, before)
	})

	m.scene("one command makes a pedal", func() {
		out, err := asRoadie("gaffer $tape 'n' wire", "--password-stdin").CombinedOutput()
		m.Logf("%s", out)
		m.check(err)
		m.expectSaid(string(out), older+" is playing", "A reboot is due")
	})

	m.scene("it outlasts the plug being pulled at once", func() {
		m.keepCard()
		cardIsKept()
		m.powerOn()
		m.expectWah(older)
		m.expect("tail -n 6 /boot/firmware/config.txt | xargs", "[all] dtparam=spi=on enable_uart=1 dtoverlay=miniuart-bt core_freq=250 core_freq_min=250")
		m.expect("cat /boot/firmware/cmdline.txt", "console=tty1 root=PARTUUID=0badcafe-02 rootwait")
		m.expectSaid(m.run("runuser -l roadie -c 'treadle status'"), "v847")
	})

	m.scene("the pedal is unprivileged, locked in memory and real-time in every thread", func() {
		pid := m.run(mainPID)
		m.expect("stat -c %U /proc/"+pid, "treadle")
		m.expectSaid(m.run("cat /proc/"+pid+"/status"), "CapEff:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2")
		// Fields 40 and 41 are the priority and the policy. On one core, a thread above the rest
		// could hang the pedal, so all are SCHED_FIFO (1) at 40 but the audio thread, which takes turns (2).
		m.expect("cut -d ' ' -f 40,41 /proc/"+pid+"/task/*/stat | sort -u", "40 1\n40 2")
		m.awaitStatus("it says so", func(s status) bool { return s.Audio.Realtime && s.Audio.Locked })
		m.expect("systemd-analyze verify --man=no /etc/systemd/system/treadle*.service 2>&1", "")
	})

	m.scene("flashing again changes nothing", func() {
		m.mustFlash(args...) // lets a second user, pi, control the pedal
		before := m.run(written)
		m.expectSaid(m.mustFlash(args...), "Nothing to change")
		m.expect(written, before)
	})

	m.scene("the editor opens to its secret, which stays out of the logs", func() {
		secret := m.secretIn(m.mustFlash(append(args, "--web")...))
		m.await(fetch("127.0.0.1", secret), "HTTP/1.1 200")
		m.expect(fetch("127.0.0.1", "another"), "HTTP/1.1 401")
		m.expect("cut -d ' ' -f 19 /proc/$("+mainPID+"-web)/stat", "15") // its niceness
		if strings.Contains(m.run("journalctl --all; cat /run/treadle-flash.log"), secret) {
			m.Error("the secret was logged")
		}
	})

	m.scene("after a crash and a power cut, it plays before cloud-init has finished", func() {
		m.run("kill -KILL $(" + mainPID + ")")
		m.await("grep -m 1 -o 'playing on' /var/log/treadle/last-failure", "playing on")
		m.run("rig hold_boot; sed -i 's/defaults,noatime/ro,noatime/' /etc/fstab; sync")
		m.cutPower()
		m.powerOn()
		m.expect("systemctl is-active cloud-init-network || true", "active")
		m.expectSaid(m.run("treadle doctor || true"), "the pedal was ended by signal KILL")
	})

	m.scene("it plays from a read-only root", func() {
		m.expectWah(older)
		m.expectSaid(m.run("treadle preset save Encore 2>&1 || true"), "read-only")
		m.await("systemctl is-active treadle-web", "active")
		m.mustRefuse(m.flashCommand("pi", builds(newer)), "root is read-only")
	})
}

func TestPiPackage(t *testing.T) {
	t.Parallel()
	m := stockPi(t)
	debs, _ := filepath.Glob("../../bin/virtualpi/" + older + "/treadle_*_arm64.deb")
	if len(debs) != 1 {
		t.Fatalf("make left %q, want one package for arm64", debs)
	}
	m.uploadFile(debs[0], "/tmp/treadle.deb")

	m.run("apt-get -qq update; apt-get -qq install -y /tmp/treadle.deb")
	m.awaitStatus("the pedal waits for a USB card", func(s status) bool { return s.State == "waiting" && s.Version == older })
	m.expect("systemctl is-enabled treadle treadle-screen treadle-screen.path treadle-web | xargs", "enabled enabled enabled disabled")
	m.mustRefuse(m.flashCommand("pi", builds(older)), "apt purge treadle")

	m.run("treadle preset save Keeper; apt-get -qq purge -y treadle")
	m.expect("systemctl is-active treadle || true; find /etc /usr/bin /usr/sbin -name '*treadle*'", "inactive")

	// This flash is by a treadle that make has installed, run away from the checkout.
	prefix := t.TempDir()
	onLaptop(t, "make", "-C", "../..", "-o", "build", "-o", "pi", "install-pi", "PREFIX="+prefix, "PI_BUILDS=bin/virtualpi/"+older+"/treadle-arm64")
	board, err := filepath.Abs("testdata/board.toml")
	m.check(err)
	m.expectSaid(onLaptop(t, "env", "--chdir=/", "PATH="+prefix+"/bin:"+os.Getenv("PATH"),
		"treadle", "flash", "pi@virtual-pi", "--ssh-config", m.path("ssh_config"), "--board", board), older+" is playing")
	m.expectSaid(m.run("treadle preset list"), "Keeper")
}
