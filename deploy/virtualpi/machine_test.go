//go:build virtualpi

package virtualpi

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// patience is how long anything may take. Emulation says nothing about speed.
const patience = 5 * time.Minute

const root = "root@virtual-pi"

// A clock says how a machine's time passes, as options of QEMU and of the kernel. On both,
// an instruction takes 1 ns, so that a busy host slows the Pi down and does not overload it.
type clock struct{ icount, kernel string }

var (
	// Idle time is real. Timers are coarse, which spares the Go runtime's 20 µs naps.
	coarseClock = clock{"shift=0,sleep=on", "highres=off"}
	// Idle time is skipped, so that a 1 ms deadline is met or missed whatever else the
	// host is doing. It always takes a whole core.
	exactClock = clock{"shift=0,sleep=off", ""}
)

// quickBoot leaves out work that takes seconds under emulation.
const quickBoot = "mitigations=off cryptomgr.notests init_on_alloc=0 audit=0 norandmaps nokaslr lsm=capability initcall_blacklist=btf_module_init"

// seats limits how many machines run at once. One more than the cores, as they often wait.
var seats = make(chan struct{}, min(runtime.NumCPU()+1, 6))

var disks = []string{"root.img", "boot.img"}

// machine is one virtual Pi, with its own copy of the SD card.
type machine struct {
	*testing.T
	clock clock
	card  string // the rig's name for the sound card in use, if it is not the loopback
	dir   string
	qemu  *exec.Cmd
	uart  io.Writer // into the Pi's serial port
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
func newMachine(t *testing.T, card string, c clock) *machine {
	seats <- struct{}{}
	t.Cleanup(func() { <-seats })
	// The path of a socket is limited to about 100 bytes, which t.TempDir can exceed.
	dir, err := os.MkdirTemp("", "virtual-pi")
	if err != nil {
		t.Fatal(err)
	}
	m := &machine{T: t, clock: c, dir: dir}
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
		"-icount", m.clock.icount, "-kernel", image + "/kernel", "-initrd", image + "/initramfs",
		"-append", "console=ttyAMA0 quiet panic=-1 " + quickBoot + " " + m.clock.kernel,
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

	// The tests' own commands share this connection, which ends with the machine.
	m.eventually("the Pi lets us in", func() error {
		return m.ssh(context.Background(), "-o", "ConnectTimeout=20", "-M", "-N", "-f", root).Run()
	})
	m.run("systemctl is-system-running --wait || true")
	// Missing hardware would otherwise show minutes later, as a fault of the pedal's.
	m.run("if systemctl --quiet is-failed rig; then journalctl --boot --unit=rig; exit 1; fi")
}

// cutPower loses whatever the Pi has not yet written to its card.
func (m *machine) cutPower() {
	kill(m.qemu)
	m.qemu = nil
	os.Remove(m.path("ssh"))
}
