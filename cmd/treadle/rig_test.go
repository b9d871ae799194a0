package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"treadle/board/wav"
	"treadle/firmware/remote"
)

// The tests run this test binary as the treadle command, so the race detector
// watches the real process too.
const asTreadle = "TREADLE_TEST_AS_COMMAND"

// roles are the programs that this binary can be, by the value of asTreadle.
var roles = map[string]func(){"treadle": main}

func TestMain(m *testing.M) {
	if role := roles[os.Getenv(asTreadle)]; role != nil {
		role()
	}
	// Under nohup, or in the background, every command would inherit a deafness to
	// these. A signal that is caught here is back to its default there.
	for _, sig := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(sig) {
			signal.Notify(make(chan os.Signal, 1), sig)
		}
	}
	os.Exit(m.Run())
}

// rig is one player's machine: a state folder, a socket and a MIDI pipe of its own.
type rig struct {
	t      testing.TB
	dir    string
	binary string   // the treadle command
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
	if r.binary, err = os.Executable(); err != nil {
		t.Fatal(err)
	}
	r.env = []string{
		asTreadle + "=treadle", "GORACE=atexit_sleep_ms=0 halt_on_error=1",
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
	cmd := exec.Command(r.binary, args...)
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

// refuses runs a command that must fail with one line that holds some words.
func (r *rig) refuses(status int, words string, args ...string) {
	r.t.Helper()
	_, said, got := r.try(args...)
	if got != status || !strings.Contains(said, words) || strings.Count(said, "\n") != 1 {
		r.t.Errorf("treadle %q: exit %d: %s; want exit %d and %q", args, got, said, status, words)
	}
}

func (r *rig) write(name, content string) {
	r.t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(r.path(name)), 0o700), os.WriteFile(r.path(name), []byte(content), 0o600)); err != nil {
		r.t.Fatal(err)
	}
}

// read returns "" for a file that is missing.
func (r *rig) read(name string) string {
	content, _ := os.ReadFile(r.path(name))
	return string(content)
}

// writeSound makes a mono 48 kHz WAV file, unless more channels are given.
func (r *rig) writeSound(name string, encoding wav.Encoding, channels ...[]float32) {
	r.t.Helper()
	var file bytes.Buffer
	w, err := wav.NewWriter(&file, wav.Format{Rate: 48000, Channels: len(channels), Encoding: encoding})
	if err = errors.Join(err, w.Write(channels), w.Close()); err != nil {
		r.t.Fatal(err)
	}
	r.write(name, file.String())
}

// readSound returns the first channel of a WAV file.
func (r *rig) readSound(name string) ([]float32, wav.Format) {
	r.t.Helper()
	content := r.read(name)
	reader, err := wav.NewReader(strings.NewReader(content), name)
	if err != nil {
		r.t.Fatal(err)
	}
	planes := make([][]float32, reader.Format().Channels)
	for c := range planes {
		planes[c] = make([]float32, len(content))
	}
	frames, _ := reader.Read(planes)
	return planes[0][:frames], reader.Format()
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
	if err := halt(pedal, syscall.SIGTERM); err != nil {
		r.t.Errorf("the pedal did not stop cleanly: %v\n%s", err, r.log.String())
	}
}

// halt signals a command and waits for it. One that takes no notice is killed, and so fails.
func halt(cmd *exec.Cmd, sig os.Signal) error {
	_ = cmd.Process.Signal(sig)
	defer time.AfterFunc(30*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
	return cmd.Wait()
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

func warned(words string) func(remote.Status) bool {
	return func(s remote.Status) bool { return strings.Contains(strings.Join(s.Warnings, "\n"), words) }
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
