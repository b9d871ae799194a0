//go:build virtualpi

package virtualpi

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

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
	return m.command(strings.NewReader(script), root, "sh -es")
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
	_, err := m.command(bytes.NewReader(data), root, "install /dev/stdin "+path)
	m.check(err)
}

func (m *machine) uploadFile(from, to string) {
	m.Helper()
	data, err := os.ReadFile(from)
	m.check(err)
	m.upload(data, to)
}

func (m *machine) eventually(what string, attempt func() error) {
	m.Helper()
	deadline := time.Now().Add(patience)
	for err := attempt(); err != nil; err = attempt() {
		if time.Now().After(deadline) {
			m.Fatalf("gave up waiting until %s: %v", what, err)
		}
		time.Sleep(time.Second)
	}
}

var hold = flag.Bool("hold", false, "keep a Pi running when a scene fails, to be looked at")

// scene runs one part of a story, and ends the story if it fails.
func (m *machine) scene(name string, play func()) {
	story := m.T
	passed := story.Run(name, func(t *testing.T) {
		m.T = t
		play()
	})
	if m.T = story; passed {
		return
	}
	if !*hold {
		story.FailNow()
	}
	held := m.path("held")
	m.check(os.WriteFile(held, nil, 0o600))
	m.Logf("Look with: ssh -F %s %s\nGo on with: rm %s", m.path("ssh_config"), root, held)
	for _, err := os.Stat(held); err == nil; _, err = os.Stat(held) {
		time.Sleep(time.Second)
	}
}
