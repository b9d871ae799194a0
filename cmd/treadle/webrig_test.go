package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"treadle/firmware/remote"
)

const webDeadline = 60 * time.Second

// webRig is a rig with `treadle web`, which is only ever reached on 127.0.0.1.
type webRig struct {
	*rig
	editor  *exec.Cmd
	said    *syncBuffer // by the editor
	port    string
	browser webBrowser
}

// newWebRig starts the virtual board and its editor.
func newWebRig(t testing.TB, listen string, pedalFlags ...string) *webRig {
	return startWebRig(newRig(t), listen, pedalFlags...)
}

func startWebRig(r *rig, listen string, pedalFlags ...string) *webRig {
	w := &webRig{rig: r}
	r.t.Cleanup(w.stopEditor)
	w.start(append([]string{"--board", "virtual"}, pedalFlags...)...)
	w.startEditor(listen)
	return w
}

func (w *webRig) eventually(what string, done func() bool) {
	w.t.Helper()
	for end := time.Now().Add(webDeadline); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			w.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (w *webRig) check(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// overhear returns the first group of the first match, once a process has printed one.
func (w *webRig) overhear(output *syncBuffer, pattern string) string {
	w.t.Helper()
	wanted := regexp.MustCompile(pattern)
	for end := time.Now().Add(webDeadline); time.Now().Before(end); time.Sleep(10 * time.Millisecond) {
		if found := wanted.FindStringSubmatch(output.String()); found != nil {
			return found[1]
		}
	}
	w.t.Fatalf("gave up waiting for %s in:\n%s", pattern, output)
	return ""
}

func (w *webRig) startEditor(listen string, flags ...string) {
	w.editor, w.said = w.command(append([]string{"web", "--listen", listen}, flags...)...), new(syncBuffer)
	w.editor.Stdout, w.editor.Stderr = w.said, w.said
	w.check(w.editor.Start())
	w.port = w.overhear(w.said, `:(\d+)[/;]`)
}

func (w *webRig) stopEditor() {
	if editor := w.editor; editor != nil {
		w.editor = nil
		if err := halt(editor, syscall.SIGTERM); err != nil {
			w.t.Errorf("the editor did not stop cleanly: %v\n%s", err, w.said)
		}
	}
}

func (w *webRig) url() string { return "http://127.0.0.1:" + w.port + "/" }

func (w *webRig) secret() string {
	return regexp.MustCompile(`secret=(\w+)`).FindStringSubmatch(w.run("web", "--listen", ":"+w.port, "--link"))[1]
}

// webAsk asks the pedal itself, and not the editor.
func webAsk[T any](w *webRig, op string) (result T) {
	w.t.Helper()
	w.check(w.client.Call(w.t.Context(), remote.Request{Op: op, Keep: true}, &result))
	return result
}

// value is a parameter as the pedal has it.
func (w *webRig) value(name string) any { return webAsk[remote.Values](w, "values").Values[name] }

// awaitFrame waits for the audio thread itself to report something.
func (w *webRig) awaitFrame(what string, wanted func(remote.Frame) bool) (frame remote.Frame) {
	w.t.Helper()
	seen := errors.New("seen")
	w.eventually(what, func() bool {
		frame = remote.Frame{}
		_ = w.client.Stream(w.t.Context(), remote.Request{Op: "watch"}, func(line json.RawMessage) error {
			return errors.Join(seen, json.Unmarshal(line, &frame))
		})
		return wanted(frame)
	})
	return frame
}

// awaitAnswer waits for the JSON of an operation's result to hold a text.
func (w *webRig) awaitAnswer(op, text string) {
	w.t.Helper()
	var got json.RawMessage
	for end := time.Now().Add(webDeadline); !strings.Contains(string(got), text); time.Sleep(20 * time.Millisecond) {
		if got = webAsk[json.RawMessage](w, op); time.Now().After(end) {
			w.t.Fatalf("%s is %s, want %s in it", op, got, text)
		}
	}
}

// launch starts a program with its children, until the test ends, and returns what it prints.
func (w *webRig) launch(env []string, name string, args ...string) *syncBuffer {
	w.t.Helper()
	program, said := exec.Command(name, args...), new(syncBuffer)
	program.Stdout, program.Stderr, program.WaitDelay = said, said, time.Second
	program.Env = append(append(os.Environ(), "TMPDIR="+w.dir), env...)
	program.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	w.check(program.Start())
	w.t.Cleanup(func() {
		// An X server that is only killed leaves its socket behind.
		_ = halt(program, syscall.SIGTERM)
		_ = syscall.Kill(-program.Process.Pid, syscall.SIGKILL)
	})
	return said
}

func (w *webRig) awaitValue(name string, want any) {
	w.t.Helper()
	w.eventually(fmt.Sprintf("the pedal's %s to be %v", name, want), func() bool { return w.value(name) == want })
}
