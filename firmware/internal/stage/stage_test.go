package stage

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"treadle/firmware/internal/controls"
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

func note(number, velocity uint8) midi.Event {
	return midi.Event{Kind: midi.Note, Channel: 1, Number: number, Value: velocity}
}

func from(port uint8, e midi.Event) midi.Event {
	e.Port = port
	return e
}

func (s *Stage) do(action string) {
	target, _ := controls.FindTarget(action)
	s.Stomp(target, time.Minute)
}

func on(channel uint8, e midi.Event) midi.Event {
	e.Channel = channel
	return e
}

func (s *Stage) show(name string) string {
	switch name {
	case "preset":
		return s.Preset.Name
	case "scene":
		return s.Scene()
	case "song":
		_, title := s.Song()
		return title
	case "tuner":
		return fmt.Sprint(s.Tuning)
	}
	p, _ := params.Find(name)
	if n, ok := p.Get(&s.Settings).(float64); ok {
		return fmt.Sprintf("%.5g", n)
	}
	return params.Text(p.Get(&s.Settings))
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
			{10, 7, true}, {20, 6, true}, {25, 12, true}, {30, 13, false}, // a tremble is no move; it comes in past 10%
			{40, 7, false}, {900, 7, false}, // and rests only within 5%
			{1000, 0, false}, {1300, 90, false}, // passing through the end does not count
			{1500, 0, false}, {1700, 8, false}, {1899, 3, false}, {1900, 1, true},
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
		if got := s.number("wah.mix"); got != want {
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
	for _, wrong := range []string{"wah.mix=2", "chain.order=wah,wah", "assign1.target=wah.model", "assign1.target=wah.mix assign1.toe=3"} {
		if err := s.Apply(strings.Fields("wah.q=9 "+wrong), 0); err == nil || s.Modified() {
			t.Errorf("%s: %v; q is %g", wrong, err, s.number("wah.q"))
		}
	}
}
