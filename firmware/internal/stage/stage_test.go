package stage

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"treadle/dsp"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/midi"
)

const ms = time.Millisecond

func newStage(t testing.TB, bindings string, set ...string) *Stage {
	m, err := controls.Open(bindings)
	if strings.Contains(bindings, "=") {
		m, err = controls.Parse("controls.toml", []byte(bindings))
	}
	s := New(presets.Factory(), presets.Factory()[0], m)
	if err == nil {
		err = s.Apply(set, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func cc(number, value uint8) midi.Event {
	return midi.Event{Kind: midi.ControlChange, Channel: 1, Number: number, Value: value}
}

func program(number uint8) midi.Event {
	return midi.Event{Kind: midi.ProgramChange, Channel: 1, Number: number}
}

func on(channel uint8, e midi.Event) midi.Event {
	e.Channel = channel
	return e
}

func (s *Stage) show(name string) string {
	switch name {
	case "preset":
		return s.Preset.Name
	case "tuner":
		return fmt.Sprint(s.Tuning)
	}
	p, _ := params.Find(name)
	if n, ok := p.Get(&s.Settings).(float64); ok {
		return fmt.Sprintf("%.5g", n)
	}
	return params.Text(p.Get(&s.Settings))
}

func TestControllers(t *testing.T) {
	bind := func(keys string) string { return "midi = [{cc = 20, " + keys + "}]" }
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
		{"stepping wraps round", bind(`target = "preset.previous"`), all{cc(20, 127), cc(20, 0), cc(20, 127)}, "preset", "voice-tremolo voice-tremolo voice-flanger"},
		{"an unknown program is ignored", "default", all{program(4), program(99)}, "preset", "auto-wah auto-wah"},
		{"the position outlives a preset", "default", all{cc(11, 40), program(1)}, "position", "0.31496 0.31496"},
		{"another channel's pedal", "channel = 1\n" + bind(`target = "position"`), all{on(2, cc(20, 0)), cc(20, 0)}, "position", "0.5 0"},
		{"another channel's program", "channel = 1", all{on(2, program(5)), program(5)}, "preset", "v847 auto-wah-down"},
		{"a binding's own channel", "channel = 1\n" + bind(`target = "position", channel = 3`), all{cc(20, 0), on(3, cc(20, 0))}, "position", "0.5 0"},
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

func TestAutoEngage(t *testing.T) {
	for end, flip := range map[string]uint8{"heel": 0, "toe": 127} {
		s := newStage(t, "default", "wah.auto_engage="+end, "wah.auto_off_ms=400")
		if !s.Resting(0) {
			t.Errorf("%s: the wah is in before the treadle has moved", end)
		}
		for _, step := range []struct {
			at      time.Duration
			value   uint8
			resting bool
		}{
			{10, 2, true}, {20, 6, true}, {30, 7, false}, // it comes in past 5%
			{1000, 0, false}, {1300, 90, false}, // passing through the end does not count
			{1500, 0, false}, {1899, 3, false}, {1900, 1, true},
			{2000, 127, false}, {9000, 127, false}, // the other end is no rest
		} {
			if s.MIDI(cc(11, step.value^flip), step.at*ms); s.Resting(step.at*ms) != step.resting {
				t.Errorf("%s: at %d ms resting is %v", end, step.at, !step.resting)
			}
		}
	}
}

func TestAPotPicksUpOnCrossing(t *testing.T) {
	s := newStage(t, "default", "wah.mix=0.8")
	mix, _ := params.Find("wah.mix")
	turn := func(story string, want float64, readings ...float64) {
		for _, travel := range readings {
			s.Turn("mix", mix, travel, 0)
		}
		if got := s.Settings.Wah.Mix; got != want {
			t.Errorf("%s: %g, want %g", story, got, want)
		}
	}
	turn("below the preset's value it holds", 0.8, 0.2, 0.25)
	turn("crossing takes over", 0.95, 0.95)
	turn("and then it follows", 0.1, 0.1)
	s.MIDI(program(8), 0)
	turn("a preset arms it again", 0.5, 0.2, 0.3)
	turn("until it crosses", 0.6, 0.6)
	s.Set(mix, 0.9, 0)
	turn("so does a phone", 0.9, 0.61)
	s.MIDI(program(0), 0)
	turn("a value at the very end can be caught", 0.7, 1, 0.7)
}

func TestAWrongAssignmentChangesNothing(t *testing.T) {
	s := newStage(t, "default")
	if err := s.Apply([]string{"wah.q=9", "wah.mix=2"}, 0); err == nil || s.Modified() {
		t.Errorf("%v; q is %g", err, s.Settings.Wah.Q)
	}
}

func TestASyncedLFOLandsOnTheClocksBeats(t *testing.T) {
	s := newStage(t, "default", "wah.source=lfo", "lfo.sync=1/2", "lfo.depth=1")
	e := engine.New(48000, 1, false, new(engine.Taps))
	s.Attach(e, 0)
	dice := rand.New(rand.NewPCG(1, 1))
	in, out := [][]float32{make([]float32, 1500)}, [][]float32{make([]float32, 1500)} // a tick at 80 bpm
	e.Process(in, out, nil)
	s.MIDI(midi.Event{Kind: midi.Start}, 0)
	var shot dsp.Snapshot
	for tick := range 64 * 24 {
		now := time.Duration(tick)*31250*time.Microsecond + time.Duration(dice.Float64()*float64(4*ms))
		s.MIDI(midi.Event{Kind: midi.Clock}, now)
		s.Publish(now)
		e.Process(in, out, nil)
		e.Look(&shot)
		// The sine's steepest slope is 2.1 a second, so this is 15 ms.
		if want := 0.5 + 0.5*math.Sin(math.Pi*float64(tick+1)/24); tick > 30 && math.Abs(shot.Sweep-want) > 0.032 {
			t.Fatalf("the sweep is %.3f at tick %d, want %.3f", shot.Sweep, tick, want)
		}
	}
	if s.beat.marks > 3 {
		t.Errorf("jitter moved the phase: %d marks", s.beat.marks)
	}
}

func TestTheTempoHoldsWhenTheClockStops(t *testing.T) {
	s := newStage(t, "default")
	s.MIDI(midi.Event{Kind: midi.Start}, 0)
	for tick := range 96 {
		s.MIDI(midi.Event{Kind: midi.Clock}, time.Duration(tick)*25*ms)
	}
	s.MIDI(midi.Event{Kind: midi.Stop}, 3*time.Second)
	s.MIDI(midi.Event{Kind: midi.Clock}, time.Minute)
	if fmt.Sprintf("%.3f", s.Tempo) != "100.000" || s.beat.marks > 2 {
		t.Errorf("%g bpm after %d marks", s.Tempo, s.beat.marks)
	}
}
