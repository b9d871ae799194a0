package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"treadle/firmware/remote"
)

// The tests run this test binary as the treadle command, so the race detector
// watches the real process too.
const asTreadle = "TREADLE_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asTreadle) != "" {
		main()
	}
	os.Exit(m.Run())
}

// rig is one player's machine: a state folder, a socket and a MIDI pipe of its own.
type rig struct {
	t      testing.TB
	dir    string
	env    []string // added to every command's
	client remote.Client
	pedal  *exec.Cmd
	log    syncBuffer
}

func newRig(t testing.TB) *rig {
	// A socket's path is limited to about 100 bytes, which t.TempDir can exceed.
	dir, err := os.MkdirTemp("", "treadle")
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{t: t, dir: dir, client: remote.Client(filepath.Join(dir, "control.sock"))}
	r.env = []string{
		asTreadle + "=1", "GORACE=atexit_sleep_ms=0 halt_on_error=1",
		"TREADLE_STATE=" + r.path("state"), "TREADLE_SOCKET=" + string(r.client),
	}
	if err := syscall.Mkfifo(r.path("midi"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if r.pedal != nil {
			r.stop()
		}
		os.RemoveAll(dir)
	})
	return r
}

func (r *rig) path(name string) string { return filepath.Join(r.dir, name) }

func (r *rig) command(args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		r.t.Fatal(err)
	}
	cmd := exec.Command(self, args...)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), r.env...)
	return cmd
}

// try runs a command to its end.
func (r *rig) try(args ...string) (stdout, stderr string, status int) {
	r.t.Helper()
	var out, errs strings.Builder
	cmd := r.command(args...)
	cmd.Stdout, cmd.Stderr = &out, &errs
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		r.t.Fatal(err)
	}
	return out.String(), errs.String(), cmd.ProcessState.ExitCode()
}

// run runs a command that must succeed, and returns what it printed.
func (r *rig) run(args ...string) string {
	r.t.Helper()
	stdout, stderr, status := r.try(args...)
	if status != 0 {
		r.t.Fatalf("treadle %q: exit %d: %s", args, status, stderr)
	}
	return strings.TrimSpace(stdout)
}

// start begins `treadle run`, listening to the rig's MIDI pipe, and waits for its socket.
func (r *rig) start(flags ...string) {
	r.t.Helper()
	r.pedal = r.command(append([]string{"run", "--midi", r.path("midi")}, flags...)...)
	r.pedal.Stderr = &r.log
	if err := r.pedal.Start(); err != nil {
		r.t.Fatal(err)
	}
	r.await("the pedal to answer", func(remote.Status) bool { return true })
}

// stop ends the pedal as systemd would, and checks that it ends cleanly.
func (r *rig) stop() {
	r.t.Helper()
	pedal := r.pedal
	r.pedal = nil
	_ = pedal.Process.Signal(syscall.SIGTERM)
	defer time.AfterFunc(30*time.Second, func() { _ = pedal.Process.Kill() }).Stop()
	if err := pedal.Wait(); err != nil {
		r.t.Errorf("the pedal did not stop cleanly: %v\n%s", err, r.log.String())
	}
}

// pullThePlug kills the pedal with no chance to tidy up.
func (r *rig) pullThePlug() {
	_ = r.pedal.Process.Kill()
	_ = r.pedal.Wait()
	r.pedal = nil
}

// await polls the status until it satisfies wanted.
func (r *rig) await(what string, wanted func(remote.Status) bool) remote.Status {
	r.t.Helper()
	for end := time.Now().Add(45 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		var s remote.Status
		err := r.client.Call(context.Background(), remote.Request{Op: "status", Keep: true}, &s)
		if err == nil && wanted(s) {
			return s
		}
		if time.Now().After(end) {
			r.t.Fatalf("gave up waiting for %s: %+v, %v\n%s", what, s, err, r.log.String())
		}
	}
}

func playing(s remote.Status) bool { return s.State == "playing" }

// midi sends bytes down the rig's pipe, once the pedal has opened it.
func (r *rig) midi(wire ...byte) {
	r.t.Helper()
	for end := time.Now().Add(45 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		pipe, err := os.OpenFile(r.path("midi"), os.O_WRONLY|syscall.O_NONBLOCK, 0)
		if err == nil {
			_, err = pipe.Write(wire)
			pipe.Close()
		}
		if err == nil {
			return
		}
		if time.Now().After(end) {
			r.t.Fatal(fmt.Errorf("the pedal is not reading its MIDI pipe: %w", err))
		}
	}
}

type syncBuffer struct {
	mu  sync.Mutex
	buf bytes.Buffer
}

func (b *syncBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.Write(p)
}

func (b *syncBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.String()
}
