//go:build virtualpi

package virtualpi

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// The laptop's program, and the two releases that make test-pi builds.
const (
	treadle = "../../bin/treadle"
	older   = "1.0.0"
	newer   = "1.1.0"
)

func builds(version string) string { return "--builds=../../bin/virtualpi/" + version }

// flashedCard is a folder for the SD card as the first flash leaves it. One test
// makes it, holding firstFlash, and the others start from a copy.
var (
	flashedCard string
	firstFlash  sync.Mutex
)

func TestMain(m *testing.M) {
	var err error
	if flashedCard, err = os.MkdirTemp("", "virtual-pi"); err != nil {
		panic(err)
	}
	status := m.Run()
	os.RemoveAll(flashedCard)
	os.Exit(status)
}

// stockPi boots a Pi that has its hardware and no Treadle.
func stockPi(t *testing.T) *machine {
	m := newMachine(t, fromMake(t, "PI_IMAGE"), coarseClock)
	m.uploadFile("testdata/rig", "/usr/local/bin/rig")
	m.upload(chord(), "/root/guitar.raw")
	m.upload(floatBytes(left(chord())), "/root/guitar.float")
	m.run("rig fit; sync")
	return m
}

// flashedPi boots a Pi that plays the older release, beside the other tests.
func flashedPi(t *testing.T, c clock) *machine {
	t.Parallel()
	t.Run("the first flash", func(t *testing.T) {
		firstFlash.Lock()
		defer firstFlash.Unlock()
		if _, err := os.Stat(filepath.Join(flashedCard, disks[0])); err != nil {
			m := stockPi(t)
			m.mustFlash(builds(older), "--board=testdata/board.toml")
			m.keepCard()
		}
	})
	m := newMachine(t, flashedCard, c)
	m.awaitPlaying(older)
	return m
}

// keepCard pulls the plug, with no sync, and keeps the card for the later tests.
func (m *machine) keepCard() {
	m.cutPower()
	copyCard(m.T, m.dir, flashedCard)
}

func (m *machine) flashCommand(user string, args ...string) *exec.Cmd {
	return exec.Command(treadle, append([]string{"flash", user + "@virtual-pi", "--ssh-config", m.path("ssh_config")}, args...)...)
}

func (m *machine) mustFlash(args ...string) string {
	m.Helper()
	out, err := m.flashCommand("pi", args...).CombinedOutput()
	if err != nil {
		m.Fatalf("flash %q: %v\n%s", args, err, out)
	}
	return string(out)
}

func (m *machine) mustRefuse(cmd *exec.Cmd, want string) {
	m.Helper()
	if out, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(out), want) {
		m.Fatalf("%v: %v, want a failure with %q:\n%s", cmd, err, want, out)
	}
}

func (m *machine) expectSaid(out string, phrases ...string) {
	m.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(out, phrase) {
			m.Fatalf("want %q in:\n%s", phrase, out)
		}
	}
}

// flashUntil starts a flash, and returns it still running once it says phrase.
func (m *machine) flashUntil(phrase string, args ...string) *exec.Cmd {
	m.Helper()
	cmd := m.flashCommand("pi", args...)
	stdout, err := cmd.StdoutPipe()
	m.check(err)
	cmd.Stderr = cmd.Stdout
	m.launch(cmd)
	m.Cleanup(func() { kill(cmd) })
	defer time.AfterFunc(patience, func() { stdout.Close() }).Stop()
	var said strings.Builder
	for lines := bufio.NewScanner(stdout); !strings.Contains(said.String(), phrase) && lines.Scan(); {
		fmt.Fprintln(&said, lines.Text())
	}
	m.expectSaid(said.String(), phrase)
	return cmd
}

// secretIn finds the secret in the editor's link.
func (m *machine) secretIn(out string) string {
	m.Helper()
	link := regexp.MustCompile(`http://\S+:8080/\S*?([\w-]{16,})\s`).FindStringSubmatch(out)
	if link == nil {
		m.Fatalf("there is no link in:\n%s", out)
	}
	return link[1]
}

// fetch is a script that prints the status line of the editor's page.
func fetch(address, secret string) string {
	return fmt.Sprintf("busybox wget -S -O /dev/null http://%s:8080/ --header 'Authorization: Bearer %s' 2>&1 | grep -o -m 1 'HTTP/1.1 ...'", address, secret)
}

type status struct {
	Version, State, Reason, Mode, Preset string
	Song                                 string
	Position                             float64
	MIDI, Warnings                       []string
	Audio                                struct {
		Device           string
		Buffer, Periods  int
		Realtime, Locked bool
	}
}

func (m *machine) awaitStatus(what string, wanted func(status) bool) (s status) {
	m.Helper()
	m.eventually(what, func() error {
		out, err := m.try("treadle status --json")
		if s = (status{}); err == nil {
			err = json.Unmarshal([]byte(out), &s)
		}
		if err == nil && !wanted(s) {
			err = fmt.Errorf("the status is %+v", s)
		}
		return err
	})
	return s
}

func (m *machine) awaitPlaying(version string) status {
	m.Helper()
	return m.awaitStatus(version+" plays", func(s status) bool { return s.State == "playing" && s.Version == version })
}

const mainPID = "systemctl show --value --property=MainPID treadle"

func mentions(lines []string, phrase string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, phrase) })
}

func (m *machine) awaitPosition(what string, position float64) {
	m.Helper()
	m.awaitStatus(what, func(s status) bool { return s.Position == position })
}
