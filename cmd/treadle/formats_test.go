package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"treadle/board/wav"
	"treadle/firmware/remote"
)

// What a player stored with one release must open in every later one. Never edit testdata/format1.
func TestFormat1StillOpens(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	if err := os.CopyFS(r.dir, os.DirFS("testdata/format1")); err != nil {
		t.Fatal(err)
	}
	r.start("--board", "board.toml")
	s := r.await("sound", playing)
	if s.Preset != "Café funk" || s.Mode != "volume" || s.Board != "fixture" || warned(".toml")(s) || r.userPresets() != "Café funk=20" {
		t.Errorf("it booted as %+v", s)
	}
	r.midi(0xB1, 27, 116)
	r.awaitPosition(1)
	r.work("expression", "rocker", 0.15)
	r.awaitPosition(0)

	r.run("preset", "import", "preset.toml")
	r.run("preset", "load", "Everything")
	var v remote.Values
	r.call(remote.Request{Op: "values"}, &v)
	block, checked := "", 0
	for line := range strings.Lines(r.read("preset.toml")) {
		key, want, isValue := strings.Cut(strings.TrimSpace(line), " = ")
		if strings.HasPrefix(key, "[") {
			block = strings.Trim(key, "[]")
		} else if isValue && block != "" {
			if checked++; fmt.Sprint(v.Values[block+"."+key]) != strings.Trim(want, `"`) {
				t.Errorf("%s.%s is %v, want %s", block, key, v.Values[block+"."+key], want)
			}
		}
	}
	if checked != 46 {
		t.Errorf("%d values were checked", checked)
	}

	r.writeSound("in.wav", wav.F32, sine(220, 0.1, 4800))
	r.write("in.mid", midiFile(0, 0xB2, 7, 13, 0, 0xB1, 21, 127))
	r.run("render", "in.wav", "out.wav", "--controls", "controls.toml", "--midi", "in.mid", "--trace", "trace.csv")
	if trace := r.read("trace.csv"); !strings.HasSuffix(trace, ",0.500000,volume\n") {
		t.Errorf("the trace ends %q", trace[len(trace)-60:])
	}
}

// The folder was saved by a pedal, but for its capture and its cabinet. Never edit testdata/format2.
func TestFormat2StillOpens(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	if err := os.CopyFS(r.dir, os.DirFS("testdata/format2")); err != nil {
		t.Fatal(err)
	}
	r.start("--board", "virtual")
	s := r.await("sound, without the capture", func(s remote.Status) bool { return playing(s) && warned("Plexi")(s) })
	if s.Setlist != "Friday" || s.Song != "Encore" || s.Scene != "Solo" || s.Tempo != 96 || s.Audio.Periods != 4 || warned(".toml")(s) {
		t.Errorf("it booted as %+v", s)
	}
	var v remote.Values
	r.call(remote.Request{Op: "values"}, &v)
	for name, want := range map[string]any{
		"fuzz.transistors": "germanium", "circuit.q_kohm": 68.0, "amp.model": "Plexi", "cab.ir": "V30", "delay.sync": "1/8d",
		"assign1.target": "delay.level", "chain.order": "reverb delay", "output.level_db": 3.0, "tuner.a4_hz": 442.0,
	} {
		if v.Values[name] != want {
			t.Errorf("%s is %v, want %v", name, v.Values[name], want)
		}
	}

	r.run("setlist", "use", "Friday")
	r.midi(0x90, 60, 127, 0x80, 60, 0)
	r.await("the second song, by a note", func(s remote.Status) bool { return s.Preset == "funk-rhythm" })
	r.midi(0xB0, 32, 2, 0xC0, 21)
	r.await("the preset in bank 2", func(s remote.Status) bool { return s.Scene == "Verse" })
	r.midi(0xC0, 5)
	r.await("the next scene, by a program", func(s remote.Status) bool { return s.Scene == "Solo" })
	if shown := r.run("preset", "show", "Big song"); !strings.Contains(shown, "{ channel = 2, cc = 20, value = 127 }") {
		t.Errorf("the scene's message is not in %s", shown)
	}
}
