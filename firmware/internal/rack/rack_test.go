package rack

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/library"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

func costing(name string, loads ...float64) *item {
	it := &item{file: library.File{Name: name}, format: library.Usual}
	for i, load := range loads {
		it.ways = append(it.ways, way{[]string{"full", "lite"}[i], load, new(int)})
	}
	return it
}

func TestACaptureGoesLiveOnlyWhereThereIsRoom(t *testing.T) {
	r := New(library.Library{}, loop.New(), new(notices.Board))
	r.stock.items.Store(&map[key]*item{
		{library.Amp, "clean"}: costing("Clean", 0.25, 0.05),
		{library.Amp, "plexi"}: costing("Plexi", 0.55, 0.1),
		{library.Amp, "wide"}:  costing("Wide", 1.2),
		{library.Amp, "old"}:   costing("Old", 0.6),
		{library.Cab, "hall"}:  costing("Hall", 0.2),
	})
	bank := presets.Factory()
	s, now := stage.New(bank, bank[0], controls.Map{}), time.Duration(0)
	for _, step := range []struct {
		story, set  string
		channels    int
		measured    float64 // for the next two seconds
		plays, says string
	}{
		{"a light capture", "amp.enabled=on amp.model=clean", 1, 0.25, "Clean full", ""},
		{"one that is still being read leaves no gap", "amp.model=slow", 1, 0.25, "Clean full", ""},
		{"the same on two channels has no room to change", "amp.model=Clean.nam", 2, 0.1, "Clean lite", "its full model would take 50%"},
		{"a heavy one", "amp.model=plexi", 1, 0.1, "Plexi lite", `"Plexi" plays its lite model`},
		{"which is said once", "amp.gain_db=3", 1, 0.1, "Plexi lite", ""},
		{"the player insists", "amp.size=full", 1, 0.55, "Plexi full", "may click"},
		{"but not in stereo", "", 2, 0, "", "set amp.size to auto or lite"},
		{"one that could never play", "amp.size=auto amp.model=wide", 1, 0, "", `without its amp: "Wide" would take 120%`},
		{"is no trouble while it is off", "amp.enabled=off", 1, 0.5, "", ""},
		{"other blocks have the room", "amp.enabled=on amp.model=old", 1, 0.5, "", "beside 50% for the rest"},
		{"until they are switched off", "", 1, 0.05, "Old full", "may click"},
		{"a long cab is added", "cab.enabled=on cab.ir=hall", 1, 0.85, "Old full", "the amp and the cab take 80%"},
		{"back to the light one", "cab.enabled=off amp.model=clean", 1, 0.3, "Clean full", ""},
		{"the machine gets hot and slows down", "", 1, 0.85, "Clean lite", "the sound took 85%"},
		{"and does not go back and forth", "", 1, 0.1, "Clean lite", ""},
	} {
		if err := s.Apply(strings.Fields(step.set), now); err != nil {
			t.Fatal(err)
		}
		status := remote.Status{Audio: remote.Audio{Load: step.measured, Inputs: step.channels}}
		for range 3 {
			r.Describe(&status)
			r.Fit(s.Settings.Board(), library.Usual.Rate, step.channels)
			r.Tick(s, now)
			now += time.Second
		}
		r.Fit(s.Settings.Board(), library.Usual.Rate, step.channels)
		status.Amp = nil
		r.Describe(&status)
		plays, said := "", strings.Join(r.notices.AddTo(nil, true), "\n")
		if status.Amp != nil {
			plays = status.Amp.Name + " " + status.Amp.Size
		}
		if plays != step.plays || !strings.Contains(said, step.says) || step.says == "" && said != "" {
			t.Errorf("%s: it plays %q, and says %q", step.story, plays, said)
		}
	}
}

func TestAnAmpIsJudgedBesideItsOwnSongsBlocks(t *testing.T) {
	r := New(library.Library{}, loop.New(), new(notices.Board))
	r.stock.items.Store(&map[key]*item{{library.Amp, "stack"}: costing("Stack", 0.62)})
	bank := presets.Factory()
	s, now := stage.New(bank, bank[0], controls.Map{}), time.Duration(0)
	for _, step := range []struct {
		story, set   string
		others       float64
		atOnce, then bool // whether the amp plays
	}{
		{"a heavy song with no amp", "fuzz.enabled=on reverb.enabled=on", 0.3, false, false},
		{"a light one has its amp from the first note", "fuzz.enabled=off reverb.enabled=off amp.enabled=on amp.model=stack", 0.02, true, true},
		{"the heavy one again", "fuzz.enabled=on reverb.enabled=on amp.model=none", 0.3, false, false},
		{"is known to have no room, with a delay or without", "delay.enabled=on amp.model=stack", 0.31, false, false},
		{"a cooler machine has nearly enough", "", 0.1, false, false},
		{"and then enough", "", 0.07, false, true},
	} {
		if err := s.Apply(strings.Fields(step.set), now); err != nil {
			t.Fatal(err)
		}
		r.Fit(s.Settings.Board(), library.Usual.Rate, 1)
		atOnce := r.amp.playing() > 0
		for range 100 {
			r.Describe(&remote.Status{Audio: remote.Audio{Load: step.others + r.amp.playing()}})
			r.Tick(s, now)
			r.Fit(s.Settings.Board(), library.Usual.Rate, 1)
			now += 20 * time.Millisecond
		}
		if then := r.amp.playing() > 0; atOnce != step.atOnce || then != step.then {
			t.Errorf("%s: the amp plays at once: %v, and after 2 s: %v", step.story, atOnce, then)
		}
	}
}

func TestAnImportBeforeTheFirstTickDropsNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := New(library.Library{}, loop.New(), new(notices.Board))
		r.stock.items.Store(&map[key]*item{{library.Amp, "stack"}: costing("Stack", 0.1)})
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		go r.Run(ctx)
		r.Reload()
		if synctest.Wait(); len(r.stock.all()) != 1 {
			t.Error("the capture that was made ready for the start is gone")
		}
	})
}

func TestTheNextPresetsFilesAreKeptReadyWithinTheLimit(t *testing.T) {
	var read []string
	s := stock{library: library.Library{Folder: store.Open(t.TempDir())}}
	s.library.ReadWAV = func(file io.Reader, _ string, _ float64) (int, [][]float32, string, error) {
		text, err := io.ReadAll(file)
		read = append(read, string(text))
		return 48000, [][]float32{{1, 0.5}}, "", err
	}
	var bank presets.Bank
	for _, name := range strings.Fields("a b c d e") {
		text := "name = '" + name + "'\n[cab]\nir = '" + name + "'\n"
		if name == "a" {
			text += "[[scene]]\nname = 'Solo'\nset = { 'cab.ir' = 'e' }\n"
		}
		p, err := presets.Parse(name, []byte(text))
		if bank = append(bank, p); err != nil || s.library.Folder.Put("cabs/"+name+".wav", []byte(name)) != nil {
			t.Fatal(err)
		}
	}
	s.mostBytes = 3 * s.fetch(library.Cab, "a", library.Usual).bytes
	for _, step := range []struct {
		story                 string
		preset                int
		rewrite, ready, reads string
	}{
		{"a preset's scenes come before the next preset", 0, "", "a b e", "e b"},
		{"a step on reads only what is new", 1, "", "b c d", "c d"},
		{"and again", 2, "", "c d e", "e"},
		{"a file is replaced", 2, "d", "c d e", "new"},
	} {
		if read = nil; step.rewrite != "" {
			_ = s.library.Folder.Put("cabs/"+step.rewrite+".wav", []byte("new"))
		}
		s.fill(&wish{preset: bank[step.preset], bank: bank, format: library.Usual}, func() bool { return false })
		var ready []string
		for k := range s.all() {
			ready = append(ready, k.name)
		}
		if slices.Sort(ready); strings.Join(ready, " ") != step.ready || strings.Join(read, " ") != step.reads {
			t.Errorf("%s: %v are ready, after reading %v", step.story, ready, read)
		}
	}
}
