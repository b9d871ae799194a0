package stage

import (
	"slices"
	"strings"
	"testing"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/presets"
	"treadle/midi"
)

func TestControllers(t *testing.T) {
	bind := func(keys string) string { return "midi = [{cc = 20, " + keys + "}]" }
	bound := func(keys string) string { return "midi = [{" + keys + "}]" }
	bend := func(value uint16) midi.Event { return midi.Event{Kind: midi.Bend, Channel: 1, Bend: value} }
	key := func(code uint16, value uint8) midi.Event { return midi.Event{Kind: midi.Key, Key: code, Value: value} }
	knob := func(values ...uint8) (turns []midi.Event) {
		for _, value := range values {
			turns = append(turns, cc(20, value))
		}
		return turns
	}
	type all = []midi.Event
	for _, c := range []struct {
		story, bindings string
		events          all
		watch, want     string // want has the value after each event
	}{
		{"a 7-bit pedal reaches both ends", "default", all{cc(11, 127), cc(11, 0), on(9, cc(1, 127))}, "position", "1 0 1"},
		{"so does a 14-bit one", "default", all{cc(43, 5), cc(11, 64), cc(43, 0), cc(11, 127), cc(43, 127)}, "position", "0.5 0.50394 0.50003 1 1"},
		{"the toe switch", "default", all{cc(80, 0), cc(80, 64), cc(80, 63)}, "mode", "volume wah volume"},
		{"bypass", "default", all{cc(81, 127), cc(81, 0)}, "bypass", "true false"},
		{"the tuner", "default", all{cc(83, 127), cc(83, 127), cc(83, 0)}, "tuner", "true true false"},
		{"an FCB1010", "fcb1010", all{cc(27, 127), cc(11, 0)}, "position", "1 1"},
		{"an FBV", "fbv", all{cc(7, 9), cc(11, 9)}, "mode", "volume wah"},
		{"an EV-1-WL", "EV-1-WL", all{cc(1, 9), cc(11, 9)}, "mode", "volume wah"},
		{"a momentary switch", bind(`target = "bypass", switch = "press"`), all{cc(20, 127), cc(20, 0), cc(20, 127), cc(20, 0)}, "bypass", "true true false false"},
		{"a latching switch", bind(`target = "bypass", switch = "follow"`), all{cc(20, 127), cc(20, 0)}, "bypass", "true false"},
		{"a trigger", bind(`target = "bypass", switch = "any"`), all{cc(20, 127), cc(20, 127)}, "bypass", "true false"},
		{"a short pedal, backwards", bind(`target = "position", heel = 100, toe = 20`), all{cc(20, 127), cc(20, 60), cc(20, 3)}, "position", "0 0.5 1"},
		{"part of a range, in its taper", bind(`target = "wah.q", min = 2, max = 8, toe = 100`), all{cc(20, 0), cc(20, 50), cc(20, 127)}, "wah.q", "2 4 8"},
		{"a boost switch", bind(`target = "output.level_db", min = 0, max = 6, switch = "any"`), all{cc(20, 0), cc(20, 0)}, "output.level_db", "6 0"},
		{"a switch steps through choices", bind(`target = "lfo.shape", switch = "any"`), all{cc(20, 0), cc(20, 0)}, "lfo.shape", "triangle sine"},
		{"stepping wraps round", bind(`target = "preset.previous"`), all{cc(20, 127), cc(20, 0), cc(20, 127)}, "preset", "woolly-wah woolly-wah wah-into-screamer"},
		{"an unknown program is ignored", "default", all{program(4), program(99)}, "preset", "auto-wah auto-wah"},
		{"the position outlives a preset", "default", all{cc(11, 40), program(1)}, "position", "0.31496 0.31496"},
		{"another channel's pedal", "channel = 1\n" + bind(`target = "position"`), all{on(2, cc(20, 0)), cc(20, 0)}, "position", "0.5 0"},
		{"another channel's program", "channel = 1", all{on(2, program(5)), program(5)}, "preset", "v847 auto-wah-down"},
		{"a binding's own channel", "channel = 1\n" + bind(`target = "position", channel = 3`), all{cc(20, 0), on(3, cc(20, 0))}, "position", "0.5 0"},

		{"a note, however soft", bound(`note = 60, target = "bypass"`), all{note(60, 1), note(60, 0), note(61, 99), cc(60, 127), note(60, 127)}, "bypass", "true true true true false"},
		{"a held note", bound(`note = 60, target = "bypass", switch = "follow"`), all{note(60, 1), note(60, 0)}, "bypass", "true false"},
		{"a panic's note off", bound(`note = 60, target = "bypass", switch = "any"`), all{note(60, 0), note(60, 9), note(60, 0), note(60, 0)}, "bypass", "false true false false"},
		{"a panic's controllers", "default", all{cc(11, 127), cc(120, 0), cc(121, 0), cc(123, 0), bend(8192)}, "position", "1 1 1 1 1"},
		{"a program is one press", bound(`program = 5, target = "mode"`), all{program(5), program(5), program(4)}, "mode", "volume wah wah"},
		{"and loads no preset", bound(`program = 5, channel = 1, target = "mode"`), all{program(5), program(4), on(2, program(5))}, "preset", "v847 auto-wah auto-wah-down"},
		{"a bend pedal", bound(`bend = true, target = "position"`), all{bend(0), bend(1), bend(16383)}, "position", "0 6.1039e-05 1"},
		{"one that bends only up", bound(`bend = true, target = "position", heel = 64`), all{bend(8192), bend(16383)}, "position", "0 1"},
		{"a key, whatever the channel", "channel = 3\n" + bound(`key = "pagedown", target = "preset.next"`), all{key(109, 127), key(109, 0), key(104, 127)}, "preset", "classic classic classic"},
		{"one value of a controller", bind(`value = 0, target = "bypass"`), knob(0, 127, 0), "bypass", "true true false"},

		{"an endless knob", bind(`target = "wah.mix", relative = true`), knob(1, 127, 0, 124, 2), "wah.mix", "1 0.99 0.99 0.95 0.97"},
		{"one about 64", bind(`target = "wah.mix", relative = true`), knob(63, 60, 64, 65), "wah.mix", "0.99 0.95 0.95 0.96"},
		{"one with a sign", bind(`target = "wah.mix", relative = "sign"`), knob(65, 68, 1), "wah.mix", "0.99 0.95 0.96"},
		{"one about 16", bind(`target = "wah.mix", relative = "offset16"`), knob(15, 13, 17), "wah.mix", "0.99 0.96 0.97"},
		{"backwards, in a range", bind(`target = "output.level_db", relative = true, min = -9, max = 1, heel = 127, toe = 0`), knob(1, 110, 127), "output.level_db", "-0.1 1 1"},
		{"a choice a click", bind(`target = "wah.source", relative = true`), knob(127, 5, 1, 127), "wah.source", "pedal envelope lfo envelope"},

		{"an HX Stomp's treadle", "hx", all{cc(1, 127), cc(2, 0)}, "position", "1 0"},
		{"its All Bypass", "hx", all{cc(70, 63), cc(70, 64)}, "bypass", "true false"},
		{"its third footswitch", "hx", all{cc(51, 127), cc(51, 127)}, "delay.enabled", "true false"},
		{"its tuner", "hx", all{cc(68, 0), cc(68, 0)}, "tuner", "true false"},
		{"its presets", "hx", all{cc(72, 64), cc(72, 127), cc(72, 63)}, "preset", "classic boutique classic"},
	} {
		s := newStage(t, c.bindings)
		var got []string
		for _, e := range c.events {
			s.MIDI(e, 0)
			got = append(got, s.show(c.watch))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: %s goes %v, want %s", c.story, c.watch, got, c.want)
		}
	}
}

func TestALatchingSwitchBesideTheBoardsOwn(t *testing.T) {
	for kind, want := range map[string]string{"any": "volume wah volume wah", "follow": "volume wah wah volume"} {
		s := newStage(t, "midi = [{cc = 80, target = 'mode', switch = '"+kind+"'}]")
		var got []string
		for _, stomp := range []func(){
			func() { s.MIDI(cc(80, 0), 0) }, func() { s.do("mode") }, func() { s.MIDI(cc(80, 127), 0) }, func() { s.MIDI(cc(80, 0), 0) },
		} {
			stomp()
			got = append(got, s.Settings.Mode)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: %v, want %s", kind, got, want)
		}
	}
}

func TestBankSelect(t *testing.T) {
	s := newStage(t, "default")
	s.Bank = append(slices.Clone(s.Bank), presets.Preset{Name: "Far", Slot: presets.Slot{Bank: 2, Program: 1}, Values: s.Preset.Values})
	for _, step := range []struct {
		story  string
		events []midi.Event
		want   string
	}{
		{"the coarse half", []midi.Event{cc(0, 2), cc(32, 0), program(1)}, "Far"},
		{"a bank holds, and lacks a program", []midi.Event{program(2)}, "Far"},
		{"it is one channel's", []midi.Event{on(2, program(1))}, "classic"},
		{"the fine half", []midi.Event{cc(0, 0), cc(32, 2), program(1)}, "Far"},
		{"one half alone leads back", []midi.Event{cc(0, 0), program(1)}, "classic"},
		{"a maker's fixed coarse half", []midi.Event{cc(0, 121), cc(32, 2), program(1)}, "Far"},
		{"an empty bank is bank 0", []midi.Event{cc(32, 9), program(2)}, "boutique"},
	} {
		for _, e := range step.events {
			s.MIDI(e, 0)
		}
		if s.Preset.Name != step.want {
			t.Errorf("%s: %s, want %s", step.story, s.Preset.Name, step.want)
		}
	}
}

func TestWhatIsBeingLearnedDoesNothingElse(t *testing.T) {
	s := newStage(t, "midi = [{note = 60, target = 'output.level_db'}, {cc = 81, target = 'bypass'}]")
	target, _ := controls.FindTarget("tap")
	s.Lesson = &controls.Lesson{Target: target}
	for _, e := range []midi.Event{program(5), note(60, 127), cc(81, 127)} {
		if s.MIDI(e, 0); s.Preset.Name != "v847" || s.Modified() || s.Settings.Bypass {
			t.Fatalf("%v changed the sound", e)
		}
	}
}

func TestAnHXStompsLooperSwitches(t *testing.T) {
	s, e := newStage(t, "hx"), engine.New(48000, 1, false, new(engine.Taps))
	s.Attach(e, 0)
	in, out := [][]float32{make([]float32, 24000)}, [][]float32{make([]float32, 24000)}
	var shot engine.Snapshot
	for _, step := range []struct {
		stomp midi.Event
		want  string
	}{{cc(60, 127), "recording"}, {cc(61, 127), "playing"}, {cc(60, 0), "overdubbing"}, {cc(61, 0), "stopped"}, {cc(61, 64), "playing"}} {
		s.MIDI(step.stomp, 0)
		s.Publish(0)
		e.Process(in, out, nil)
		if e.Look(&shot); shot.Light("looper").State != step.want {
			t.Errorf("after %v it is %q, want %s", step.stomp, shot.Light("looper").State, step.want)
		}
	}
}
