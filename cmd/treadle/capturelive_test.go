//go:build cgo && linux

package main

import (
	"bufio"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"
)

func TestCaptureThroughTheCardAsksAgainForABadTake(t *testing.T) {
	j := newJackRig(newRig(t))
	if said, err := exec.Command("gcc", "-O1", "-o", j.path("jackwah"), "testdata/jackwah.c", "-ljack", "-lm").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	wah := j.program(j.path("jackwah"))
	foot, _ := wah.StdinPipe()
	answers, _ := wah.StdoutPipe()
	if err := wah.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() {
		foot.Close() // JACK is slow to stop after a client that was killed
		defer time.AfterFunc(20*time.Second, func() { _ = wah.Process.Kill() }).Stop()
		_ = wah.Wait()
	}()
	move := func(hz, gain int) {
		fmt.Fprintln(foot, hz, gain)
		if _, err := answers.Read(make([]byte, 1)); err != nil {
			t.Fatal(err, j.said.String())
		}
	}
	move(400, 10)

	capture := j.command("capture", "--board", "desktop", "--audio", "card", "--takes", "3", "--out", "mine.toml")
	keyboard, _ := capture.StdinPipe()
	asked, _ := capture.StderrPipe()
	if err := capture.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = capture.Process.Kill() }()
	lines := bufio.NewScanner(asked)
	for _, step := range []struct {
		hear     string
		hz, gain int
	}{
		{"at the heel", 400, 10},
		{"halfway", 400, 10},
		{"take 2 sounds the same as take 1", 0, 0},
		{"halfway", 900, 100},
		{"take 2 is clipped", 0, 0},
		{"halfway", 900, 10},
		{"at the toe", 2025, 10},
	} {
		if lines.Scan(); !strings.Contains(lines.Text(), step.hear) {
			t.Fatalf("it says %q, not %q", lines.Text(), step.hear)
		}
		if step.hz > 0 {
			move(step.hz, step.gain)
			fmt.Fprintln(keyboard)
		}
	}
	if lines.Scan() {
		t.Error(lines.Text())
	}
	if err := capture.Wait(); err != nil {
		t.Fatal(err)
	}
	j.cloned("mine.toml", map[string]float64{"min_hz": 400, "max_hz": 2025, "q": 5, "curve": 1})
	j.refuses(1, "no sound card named", "capture", "--board", "desktop", "--audio", "no such card", "--out", "other.toml")
}
