//go:build cgo && linux

package main

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

const (
	jackRate   = 48000
	jackPeriod = 256
	// jackWindow is 0.1 s, a whole number of cycles of every multiple of 10 Hz.
	jackWindow = jackRate / 10
)

// jackRig is a private JACK server, and on it a make-believe sound card that
// the pedal opens by name. The test is the card's guitar and its amp.
type jackRig struct {
	*rig
	name   string
	server *exec.Cmd
	said   syncBuffer

	mu   sync.Mutex
	tape []jackFrame
}

// jackFrame is what the card's outputs held while it played frame At of its loop.
type jackFrame struct{ At, Left, Right float32 }

func newJackRig(r *rig) *jackRig {
	j := &jackRig{rig: r}
	// JACK has room for eight names, and frees a killed server's only when it is
	// used again. So the tests share a few, and lock the one they take.
	for n := 0; j.name == ""; n = (n + 1) % 3 {
		name := fmt.Sprintf("treadle-test-%d-%d", os.Getuid(), n)
		lock := flock.New(filepath.Join(os.TempDir(), name+".lock"))
		if mine, err := lock.TryLock(); err != nil {
			r.t.Fatal(err)
		} else if mine {
			j.name = name
			r.t.Cleanup(func() { _ = lock.Unlock() })
		}
		time.Sleep(10 * time.Millisecond)
	}
	r.env = append(r.env, "JACK_DEFAULT_SERVER="+j.name, "JACK_NO_AUDIO_RESERVATION=1")
	j.startServer()
	r.t.Cleanup(func() { j.stopServer(syscall.SIGTERM) })
	return j
}

func (j *jackRig) program(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), j.env...), &j.said
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
	return cmd
}

// startServer runs JACK in step with its clients, so that a loaded machine
// makes the sound late but loses none of it.
func (j *jackRig) startServer() {
	j.server = j.program("jackd", "--name", j.name, "--no-realtime", "--sync", "--timeout", "5000",
		"-d", "dummy", "-r", fmt.Sprint(jackRate), "-p", fmt.Sprint(jackPeriod))
	if err := j.server.Start(); err != nil {
		j.t.Fatalf("%v; 'make test' installs jackd2", err)
	}
}

func (j *jackRig) stopServer(signal syscall.Signal) { _ = halt(j.server, signal) }

// card starts testdata/jackcard.c, and returns once it is running.
func (j *jackRig) card(args ...string) {
	j.t.Helper()
	if said, err := exec.Command("gcc", "-O1", "-o", j.path("jackcard"), "testdata/jackcard.c", "-ljack").CombinedOutput(); err != nil {
		j.t.Fatalf("%v: %s", err, said)
	}
	card := j.program(j.path("jackcard"), args...)
	input, _ := card.StdinPipe()
	output, _ := card.StdoutPipe()
	if err := card.Start(); err != nil {
		j.t.Fatal(err)
	}
	go j.record(bufio.NewReaderSize(output, 1<<16))
	j.t.Cleanup(func() {
		if j.pedal != nil {
			j.stop()
		}
		input.Close()
		defer time.AfterFunc(20*time.Second, func() { _ = card.Process.Kill() }).Stop()
		_ = card.Wait()
	})
	j.hear("the card to start", func([]jackFrame) string { return "" })
}

// play loops two signals of one length into the card's inputs.
func (j *jackRig) play(one, two []float32) {
	j.t.Helper()
	var raw []byte
	for i := range one {
		raw, _ = binary.Append(raw, binary.NativeEndian, []float32{one[i], two[i]})
	}
	if err := os.WriteFile(j.path("inputs.raw"), raw, 0o600); err != nil {
		j.t.Fatal(err)
	}
	j.card("play", j.path("inputs.raw"))
}

// record keeps the last two seconds. It decodes by hand: under the race detector
// on a loaded machine, binary.Read falls ever further behind the sound.
func (j *jackRig) record(from io.Reader) {
	const frameBytes = 12
	raw, frames := make([]byte, jackPeriod*frameBytes), make([]jackFrame, jackPeriod)
	float := func(at int) float32 { return math.Float32frombits(binary.NativeEndian.Uint32(raw[at:])) }
	for {
		if _, err := io.ReadFull(from, raw); err != nil {
			return
		}
		for i := range frames {
			frames[i] = jackFrame{float(i * frameBytes), float(i*frameBytes + 4), float(i*frameBytes + 8)}
		}
		j.mu.Lock()
		j.tape = append(j.tape[max(len(j.tape)-2*jackRate, 0):], frames...)
		j.mu.Unlock()
	}
}

// hear listens to one window after another, from now on, until complain has
// nothing to say about one.
func (j *jackRig) hear(what string, complain func([]jackFrame) string) {
	j.t.Helper()
	j.mu.Lock()
	j.tape = nil
	j.mu.Unlock()
	complaint := "no sound at all"
	for end := time.Now().Add(45 * time.Second); time.Now().Before(end); time.Sleep(5 * time.Millisecond) {
		var window []jackFrame
		j.mu.Lock()
		if len(j.tape) >= jackWindow {
			window, j.tape = slices.Clone(j.tape[:jackWindow]), j.tape[jackWindow:]
		}
		j.mu.Unlock()
		if window == nil {
			continue
		}
		if complaint = complain(window); complaint == "" {
			return
		}
	}
	said := j.said.String()
	j.t.Fatalf("gave up waiting for %s: %s\n%s\n%s", what, complaint, j.log.String(), said[max(len(said)-2000, 0):])
}

// jackAmplitude is the size of one frequency in a window of the left output.
func jackAmplitude(window []jackFrame, hz float64) float64 {
	var sum complex128
	turn, step := complex(1, 0), cmplx.Rect(1, -2*math.Pi*hz/jackRate)
	for _, f := range window {
		sum, turn = sum+complex(float64(f.Left), 0)*turn, turn*step
	}
	return 2 * cmplx.Abs(sum) / float64(len(window))
}
