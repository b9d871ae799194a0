package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"treadle/firmware/remote"
)

func (r *rig) userPresets() string {
	r.t.Helper()
	var all []remote.Preset
	if err := json.Unmarshal([]byte(r.run("preset", "list", "--json")), &all); err != nil {
		r.t.Fatal(err)
	}
	var names []string
	for _, p := range all {
		if p.Source == "user" && p.Program != nil {
			names = append(names, fmt.Sprint(p.Name, "=", *p.Program))
		} else if p.Source == "user" {
			names = append(names, p.Name)
		}
	}
	return strings.Join(names, ", ")
}

func TestAPlayersPresets(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	expect := func(want string) {
		t.Helper()
		if got := r.userPresets(); got != want {
			t.Errorf("the user presets are %q, want %q", got, want)
		}
	}
	r.start("--board", "virtual")
	r.run("set", "wah.q=9")
	r.run("preset", "save", "AC/DC ../Café", "--program", "20")
	r.run("set", "wah.q=11")
	r.run("preset", "save", "ac/dc ../café")
	expect("ac/dc ../café=20")
	r.run("preset", "rename", "AC/DC ../CAFÉ", "Lead")
	if s := r.await("a status", func(remote.Status) bool { return true }); s.Preset != "Lead" || s.Modified {
		t.Errorf("after a rename: %q, modified %v", s.Preset, s.Modified)
	}
	r.run("preset", "load", "bass")
	r.midi(0xC0, 20)
	r.await("program 20", func(s remote.Status) bool { return s.Preset == "Lead" })
	if got := r.run("get", "wah.q"); got != "11" {
		t.Errorf("wah.q is %s", got)
	}
	r.run("preset", "export", "Lead", "lead.toml")
	r.refuses(1, "factory", "preset", "delete", "v847")
	r.refuses(1, "0 to 127", "preset", "program", "Lead", "128")
	r.stop()

	// With no pedal running, the same commands work on the state folder.
	r.refuses(1, "no pedal is running", "preset", "load", "Lead")
	r.write("other.toml", strings.Replace(r.read("lead.toml"), "q = 11", "q = 2", 1))
	r.refuses(1, "--replace", "preset", "import", "other.toml")
	r.run("preset", "import", "other.toml", "--name", "Rhythm")
	expect("Lead=20, Rhythm")
	r.run("preset", "delete", "lead")
	r.run("preset", "program", "rhythm", "3")
	r.run("preset", "import", "lead.toml")
	expect("Rhythm=3, Lead=20")
	r.write("auto-wah.toml", "[wah]\nq = 2")
	r.run("preset", "import", "auto-wah.toml")
	expect("Rhythm=3, auto-wah=4, Lead=20")

	r.start("--board", "virtual", "--preset", "other.toml") // a different sound that is also named Lead
	r.refuses(1, "would replace", "preset", "save")
	if said := r.run("preset", "load", "4"); said != `loaded "auto-wah"` {
		t.Error(said)
	}
}

func TestPullingThePlugDuringSavesLosesNoPreset(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	dice := rand.New(rand.NewPCG(4, 4))
	names := []string{"one", "two", "three"}
	saved, trying := map[string]int{}, map[string]int{}
	count := 0
	for range 15 {
		r.start("--board", "virtual")
		for name, last := range saved {
			var text string
			r.call(remote.Request{Op: "preset.show", Name: name}, &text)
			holds := func(n int) bool { return strings.Contains(text, fmt.Sprintf("max_hz = %d\n", 200+n)) }
			if holds(trying[name]) {
				saved[name] = trying[name]
			} else if !holds(last) {
				t.Fatalf("%s was saved as %d, and is now\n%s", name, 200+last, text)
			}
		}
		if s := r.await("a status", func(remote.Status) bool { return true }); warned(".toml")(s) {
			t.Fatalf("a file is damaged: %q", s.Warnings)
		}
		begun := make(chan struct{})
		var saving sync.WaitGroup
		saving.Go(func() {
			announce := sync.OnceFunc(func() { close(begun) })
			defer announce()
			for {
				count = (count + 1) % 4800
				name := names[count%len(names)]
				trying[name] = count
				if r.client.Call(context.Background(), remote.Request{Op: "set", Set: []string{fmt.Sprint("wah.max_hz=", 200+count)}}, nil) != nil ||
					r.client.Call(context.Background(), remote.Request{Op: "preset.save", Name: name}, nil) != nil {
					return
				}
				saved[name] = count
				announce()
			}
		})
		<-begun
		time.Sleep(time.Duration(dice.IntN(40_000)) * time.Microsecond)
		r.pullThePlug()
		saving.Wait()
	}
	if len(saved) != len(names) {
		t.Errorf("only %v were ever saved", saved)
	}
}

func TestADamagedStateFolderStillPlays(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("state/controls.toml", "[[midi]]\ncc = 27\ntarget = 'position'\n")
	r.start("--board", "virtual", "--set", "wah.q=13")
	r.run("preset", "save", "Mine")
	r.stop()
	r.write("state/presets/mine.toml", r.read("state/presets/mine.toml")[:60])
	r.write("state/state.toml", "")
	r.write("state/controls.toml", "[[midi]]\ncc = 27\ntarg")
	r.write("state/calibration.toml", "\x00\x00\x00")

	r.start("--board", "virtual")
	s := r.await("sound", playing)
	for _, file := range []string{"mine.toml", "state.toml", "controls.toml", "calibration.toml"} {
		if !warned(file)(s) {
			t.Errorf("no warning names %s: %q", file, s.Warnings)
		}
	}
	if q := r.run("get", "wah.q"); s.Preset != "Mine" || q != "13" || len(r.read("state/presets/mine.toml")) != 60 {
		t.Errorf("it booted into %s with q %s", s.Preset, q)
	}
	r.midi(0xB0, 27, 127)
	r.awaitPosition(1)
}

func TestAStateFolderThatCannotBeWrittenStillPlays(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("file", "nothing can be made inside a file, even by root")
	r.start("--board", "virtual", "--state", "file/state")
	r.await("sound, and a warning", func(s remote.Status) bool { return playing(s) && warned("nothing can be saved")(s) })
	r.refuses(1, "not a directory", "preset", "save", "Mine")
	r.run("stomp", "save")
	r.await("the footswitch's failure", warned("v847.toml"))
	r.run("status")
	r.await("it to be forgotten once read", func(s remote.Status) bool { return !warned("v847.toml")(s) })
}
