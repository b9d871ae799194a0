package deploy

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The real scripts run against a folder, with nothing on their PATH but these
// plain tools and testdata/standin, which plays ssh, sudo, systemd and apt.
var (
	plainTools = strings.Fields("base64 cat chmod cmp cp date dd env grep gzip head ln mkdir mktemp readlink rm sed seq sh sha256sum tail tar touch tr xargs")
	stoodIn    = strings.Fields("apt-get df dpkg dpkg-query findmnt getconf id journalctl mv runuser sudo systemctl systemd-run systemd-sysusers timeout uname usermod")
)

// laptopPath is the PATH as it was before the stand-ins replaced it.
var laptopPath = os.Getenv("PATH")

func TestMain(m *testing.M) {
	tools, err := os.MkdirTemp("", "treadle-standin")
	if err == nil {
		err = linkTools(tools)
	}
	if err != nil {
		panic(err)
	}
	os.Setenv("PATH", tools)
	status := m.Run()
	os.RemoveAll(tools)
	os.Exit(status)
}

func linkTools(dir string) error {
	standin, err := filepath.Abs("testdata/standin")
	errs := []error{err}
	link := func(tool, as string) {
		path, err := exec.LookPath(tool)
		errs = append(errs, err, os.Symlink(path, filepath.Join(dir, as)))
	}
	for _, tool := range plainTools {
		link(tool, tool)
	}
	link("mv", "real-mv")
	link("true", "sleep")
	link("true", "sync")
	for _, tool := range append(stoodIn, "ssh") {
		link(standin, tool)
	}
	return errors.Join(errs...)
}

// standIn is a Pi in a folder. Its fake/ holds a file for each thing that the
// stand-in tools know.
type standIn struct {
	*testing.T
	root string
}

const (
	plainProfile = "name = \"plain\"\n"
	wiredProfile = "name = \"wired\"\n[adc]\n[midi]\n"
	stockConfig  = "#dtparam=spi=on\ndtparam=audio=on\n[cm4]\notg_mode=1\n"
	stockCmdline = "console=serial0,115200 console=tty1 rootwait\n"
)

func newStandIn(t *testing.T) standIn {
	t.Parallel()
	pi := standIn{t, t.TempDir()}
	for name, text := range map[string]string{
		"fake/arch": "arm64", "fake/machine": "aarch64", "fake/libc": "glibc 2.36", "fake/login": "pi",
		"fake/root-mount": "ext4 rw,noatime", "fake/boot-mount": "vfat rw", "fake/free": "4000000",
		"fake/packages/alsa-utils": "", "fake/ssh-config": "", "run/systemd/system/.keep": "", "tmp/.keep": "",
		"proc/device-tree/model":    "Raspberry Pi 4 Model B Rev 1.4\x00",
		"proc/asound/cards":         "1 [USB]",
		"proc/asound/pcm":           "01-00: USB Audio : USB Audio : playback 1 : capture 1",
		"boot/firmware/config.txt":  stockConfig,
		"boot/firmware/cmdline.txt": stockCmdline,
	} {
		pi.write(name, text)
	}
	return pi
}

// flashed returns a Pi that plays version 1.
func flashed(t *testing.T) standIn {
	pi := newStandIn(t)
	pi.mustFlash("1 healthy", nil)
	return pi
}

func (pi standIn) path(name string) string { return filepath.Join(pi.root, name) }

func (pi standIn) write(name, text string) {
	pi.Helper()
	path := pi.path(name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		pi.Fatal(err)
	}
}

// read returns "" for a missing file.
func (pi standIn) read(name string) string {
	data, _ := os.ReadFile(pi.path(name))
	return string(data)
}

func (pi standIn) remove(name string) {
	pi.Helper()
	if err := os.RemoveAll(pi.path(name)); err != nil {
		pi.Fatal(err)
	}
}

func (pi standIn) expect(name, want string) {
	pi.Helper()
	if got := pi.read(name); got != want {
		pi.Errorf("%s holds %q, want %q", name, got, want)
	}
}

// playing returns the version and nature of the build that systemd last started.
func (pi standIn) playing() string { return strings.TrimSpace(pi.read("fake/running")) }

func (pi standIn) expectPlaying(want string) {
	pi.Helper()
	if got := pi.playing(); got != want {
		pi.Errorf("the pedal runs %q, want %q", got, want)
	}
}

// flash sends a build, such as "2 crashes", and returns what the player reads.
func (pi standIn) flash(build string, change func(*Options)) (string, error) {
	builds := pi.TempDir()
	for arch, machine := range machines {
		program := fakeBuild(machine, "libportaudio.so.2", build)
		if err := os.WriteFile(filepath.Join(builds, "treadle-"+arch), program, 0o644); err != nil {
			pi.Fatal(err)
		}
	}
	var out, errs bytes.Buffer
	o := Options{
		Host: "pi@stand-in", SSHConfig: pi.path("fake/ssh-config"), Builds: []string{builds},
		DefaultBoard: []byte(plainProfile), Stdout: &out, Stderr: &errs,
		Password: func(string) (string, error) { return "", errors.New("no terminal") },
		Buses: func(p []byte) (Buses, error) {
			return Buses{SPI: bytes.Contains(p, []byte("[adc]")), UART: bytes.Contains(p, []byte("[midi]"))}, nil
		},
	}
	if change != nil {
		change(&o)
	}
	err := Flash(pi.Context(), o)
	return out.String() + errs.String(), err
}

func (pi standIn) mustFlash(build string, change func(*Options)) string {
	pi.Helper()
	out, err := pi.flash(build, change)
	if err != nil {
		pi.Fatalf("flash: %v\n%s", err, out)
	}
	return out
}

func (pi standIn) mustRefuse(build string, change func(*Options), want string) string {
	pi.Helper()
	out, err := pi.flash(build, change)
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
		pi.Fatalf("flash gave %v, want one line with %q\n%s", err, want, out)
	}
	return out
}

func wired(o *Options)    { o.Board = []byte(wiredProfile) }
func rollback(o *Options) { o.Rollback = true }

// boot starts the enabled units, as after a power cut.
func (pi standIn) boot() {
	pi.Helper()
	cmd := exec.Command("systemctl", "boot")
	cmd.Env = append(os.Environ(), "TREADLE_ROOT="+pi.root)
	if out, err := cmd.CombinedOutput(); err != nil {
		pi.Fatalf("boot: %v\n%s", err, out)
	}
}

// snapshot changes whenever a file on the Pi is written or the pedal restarts.
func (pi standIn) snapshot() string {
	var all strings.Builder
	err := filepath.WalkDir(pi.root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.Contains(path, "/fake/ssh-") {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			all.WriteString(path + " " + info.ModTime().String() + "\n")
		}
		return err
	})
	if err != nil {
		pi.Fatal(err)
	}
	return all.String()
}

// fakeBuild is the least ELF file that needs a library, followed by a line that
// tells the stand-in how the program behaves.
func fakeBuild(machine elf.Machine, library, nature string) []byte {
	const sections, dynamic, names = 64, 64 + 3*64, 64 + 3*64 + 16
	var file bytes.Buffer
	for _, part := range []any{
		elf.Header64{
			Ident: [16]byte{0x7f, 'E', 'L', 'F', byte(elf.ELFCLASS64), byte(elf.ELFDATA2LSB), 1},
			Type:  uint16(elf.ET_EXEC), Machine: uint16(machine), Version: 1, Shoff: sections, Shentsize: 64, Shnum: 3,
		},
		elf.Section64{},
		elf.Section64{Type: uint32(elf.SHT_DYNAMIC), Off: dynamic, Size: 16, Link: 2},
		elf.Section64{Type: uint32(elf.SHT_STRTAB), Off: names, Size: uint64(len(library) + 1)},
		elf.Dyn64{Tag: int64(elf.DT_NEEDED)},
		[]byte(library + "\x00\n" + nature + "\n"),
	} {
		if err := binary.Write(&file, binary.LittleEndian, part); err != nil {
			panic(err)
		}
	}
	return file.Bytes()
}
