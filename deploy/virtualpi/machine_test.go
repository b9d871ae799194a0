//go:build virtualpi

package virtualpi

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience is how long anything may take. Emulation says nothing about speed.
const patience = 5 * time.Minute

var disks = []string{"root.img", "boot.img"}

// machine is one virtual Pi, with its own copy of the SD card.
type machine struct {
	*testing.T
	dir    string
	qemu   *exec.Cmd
	master *exec.Cmd // the SSH connection that the test's own commands share
	uart   io.Writer // into the Pi's serial port
}

// fromMake returns a setting that only make knows.
func fromMake(t *testing.T, name string) string {
	value := os.Getenv(name)
	if value == "" {
		t.Fatalf("%s is not set; run these tests with make test-pi or make test-arm", name)
	}
	return value
}

// newMachine boots a copy of the SD card in the folder card.
func newMachine(t *testing.T, card string) *machine {
	// The path of a socket is limited to about 100 bytes, which t.TempDir can exceed.
	dir, err := os.MkdirTemp("", "virtual-pi")
	if err != nil {
		t.Fatal(err)
	}
	m := &machine{T: t, dir: dir}
	t.Cleanup(func() {
		if t.Failed() && m.qemu != nil {
			journal, _ := m.try("journalctl --boot --lines=60 --output=short-monotonic --unit='treadle*' --unit=rig")
			console, _ := os.ReadFile(m.path("console"))
			t.Logf("journal:\n%s\nconsole:\n%s", journal, console[max(0, len(console)-4000):])
		}
		m.cutPower()
		os.RemoveAll(dir)
	})
	copyCard(t, card, dir)
	m.powerOn()
	return m
}

func copyCard(t *testing.T, from, to string) {
	for _, disk := range disks {
		onLaptop(t, "cp", "--sparse=always", filepath.Join(from, disk), to)
	}
}

func onLaptop(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.Command(name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func (m *machine) path(name string) string { return filepath.Join(m.dir, name) }

func (m *machine) check(err error) {
	m.Helper()
	if err != nil {
		m.Fatal(err)
	}
}

// launch starts a process, in a group of its own, that cannot outlive the tests.
func (m *machine) launch(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
	m.check(cmd.Start())
}

// kill ends what launch started, and its children.
func kill(cmd *exec.Cmd) {
	if cmd != nil && cmd.ProcessState == nil {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		_ = cmd.Wait()
	}
}

// powerOn returns when the Pi has booted. It can reach no network, and only this
// machine can reach it.
func (m *machine) powerOn() {
	image := fromMake(m.T, "PI_IMAGE")
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	m.check(err)
	port := listener.Addr().(*net.TCPAddr).Port
	listener.Close()
	m.check(os.WriteFile(m.path("ssh_config"), fmt.Appendf(nil, `Host virtual-pi
	HostName 127.0.0.1
	Port %d
	HostKeyAlias virtual-pi
	StrictHostKeyChecking yes
	UserKnownHostsFile "%s/known_hosts"
	IdentityFile "%[2]s/key"
	IdentitiesOnly yes
	BatchMode yes
	KexAlgorithms curve25519-sha256
`, port, image), 0o600))

	args := []string{
		// One core: on a busy machine, two spend their time waiting for each other.
		"-M", "virt", "-cpu", "cortex-a72", "-m", "512", "-display", "none", "-monitor", "none", "-no-reboot",
		"-kernel", image + "/kernel", "-initrd", image + "/initramfs",
		// With fine timers, the Go runtime's 20 µs naps would take a whole emulated core.
		"-append", "console=ttyAMA0 quiet panic=-1 mitigations=off highres=off",
		"-chardev", "stdio,id=uart,signal=off", "-serial", "chardev:uart", "-device", "virtio-rng-pci",
		"-netdev", fmt.Sprintf("user,id=lan,restrict=on,hostfwd=tcp:127.0.0.1:%d-:22", port),
		"-device", "virtio-net-pci,netdev=lan,romfile=",
	}
	for _, disk := range disks {
		args = append(args, "-drive", "format=raw,if=virtio,cache=unsafe,file="+m.path(disk))
	}
	console, err := os.Create(m.path("console"))
	m.check(err)
	defer console.Close()
	m.qemu = exec.Command("qemu-system-aarch64", args...)
	m.qemu.Stdout, m.qemu.Stderr = console, console
	m.uart, err = m.qemu.StdinPipe()
	m.check(err)
	m.launch(m.qemu)

	m.eventually("the Pi lets us in", func() error {
		return m.ssh(context.Background(), "-o", "ConnectTimeout=5", "pi@virtual-pi", "true").Run()
	})
	m.master = m.ssh(context.Background(), "-M", "-N", "pi@virtual-pi")
	m.launch(m.master)
	m.eventually("the shared connection is up", func() error { return m.ssh(context.Background(), "-O", "check", "pi@virtual-pi").Run() })
	m.run("systemctl is-system-running --wait || true")
}

// cutPower loses whatever the Pi has not yet written to its card.
func (m *machine) cutPower() {
	kill(m.qemu)
	kill(m.master)
	m.qemu, m.master = nil, nil
	os.Remove(m.path("ssh"))
}

func (m *machine) ssh(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "ssh", append([]string{"-F", m.path("ssh_config"), "-S", m.path("ssh")}, args...)...)
	cmd.WaitDelay = time.Second
	return cmd
}

func (m *machine) command(stdin io.Reader, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var stderr bytes.Buffer
	cmd := m.ssh(ctx, args...)
	cmd.Stdin, cmd.Stderr = stdin, &stderr
	out, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%w: %s", err, stderr.String())
	}
	return string(out), err
}

// try runs a script as root on the Pi.
func (m *machine) try(script string) (string, error) {
	return m.command(strings.NewReader(script), "pi@virtual-pi", "sudo sh -es")
}

func (m *machine) run(script string) string {
	m.Helper()
	out, err := m.try(script)
	if err != nil {
		m.Fatalf("%s: %v\n%s", script, err, out)
	}
	return strings.TrimSpace(out)
}

func (m *machine) expect(script, want string) {
	m.Helper()
	if got := m.run(script); got != want {
		m.Fatalf("%s: got %q, want %q", script, got, want)
	}
}

// await waits until a script prints want.
func (m *machine) await(script, want string) {
	m.Helper()
	m.eventually(script, func() error {
		got, err := m.try(script)
		if got = strings.TrimSpace(got); got != want {
			return errors.Join(err, fmt.Errorf("got %q, want %q", got, want))
		}
		return nil
	})
}

func (m *machine) upload(data []byte, path string) {
	m.Helper()
	_, err := m.command(bytes.NewReader(data), "pi@virtual-pi", "sudo install /dev/stdin "+path)
	m.check(err)
}

func (m *machine) eventually(what string, attempt func() error) {
	m.Helper()
	deadline := time.Now().Add(patience)
	for err := attempt(); err != nil; err = attempt() {
		if time.Now().After(deadline) {
			m.Fatalf("gave up waiting until %s: %v", what, err)
		}
		time.Sleep(500 * time.Millisecond)
	}
}

// scene runs one part of a story, and ends the story if it fails.
func (m *machine) scene(name string, play func()) {
	story := m.T
	passed := story.Run(name, func(t *testing.T) {
		m.T = t
		play()
	})
	if m.T = story; !passed {
		story.FailNow()
	}
}
