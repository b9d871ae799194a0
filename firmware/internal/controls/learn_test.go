package controls

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"treadle/midi"
)

const ms = time.Millisecond

func sent(kind midi.Kind, number uint8, values ...uint8) (all []midi.Event) {
	for _, value := range values {
		all = append(all, midi.Event{Kind: kind, Channel: 1, Number: number, Value: value})
	}
	return all
}

func cc(number uint8, values ...uint8) []midi.Event {
	return sent(midi.ControlChange, number, values...)
}

func typed(codes ...uint16) (all []midi.Event) {
	for _, value := range []uint8{127, 0} {
		for _, code := range codes {
			all = append(all, midi.Event{Kind: midi.Key, Key: code, Value: value})
		}
	}
	return all
}

// teach plays messages to a lesson, gaps apart in turn.
func teach(name string, messages []midi.Event, gaps ...time.Duration) (Binding, bool) {
	target, _ := FindTarget(name)
	lesson, due := Lesson{Target: target}, time.Duration(0)
	for now, i := time.Duration(0), 0; now < 10*time.Second; now += 10 * ms {
		for ; i < len(messages) && now >= due; i++ {
			lesson.Hear(messages[i], now)
			due += gaps[i%len(gaps)] * ms
		}
		if b, ok := lesson.Learned(now); ok {
			return b, true
		}
	}
	return Binding{}, false
}

func TestLearnWorksOutTheKindOfControl(t *testing.T) {
	then := slices.Concat[[]midi.Event]
	turns := func(up, down uint8) []midi.Event { return cc(16, up, up, up, up, down, down, down) }
	bend := []midi.Event{{Kind: midi.Bend, Channel: 1}, {Kind: midi.Bend, Channel: 1, Bend: 4000}, {Kind: midi.Bend, Channel: 1, Bend: 16383}}
	type gaps = []time.Duration
	for _, c := range []struct {
		story, target string
		messages      []midi.Event
		gaps          gaps // 200 ms if none
		want          string
	}{
		{"a momentary switch", "mode", cc(20, 127, 0, 127, 0), nil, "cc=20 switch=press"},
		{"a latching switch", "mode", cc(20, 127, 0), nil, "cc=20 switch=follow"},
		{"a trigger", "mode", cc(20, 127, 127), nil, "cc=20 switch=any"},
		{"a switch that opens when pressed", "bypass", cc(20, 0, 127, 0, 127), nil, "cc=20 heel=127 toe=0 switch=press"},
		{"a switch that sends 1 and 0", "bypass", cc(20, 1, 0), nil, "cc=20 heel=0 toe=1 switch=follow"},
		{"a latching switch acts on each stomp", "preset.next", cc(20, 127, 0), gaps{600}, "cc=20 switch=any"},
		{"a pedal", "position", cc(27, 3, 9, 30, 60), nil, "cc=27"},
		{"a pedal that repeats itself", "position", cc(27, 1, 1, 2, 2, 9, 9, 20, 20, 40, 40), gaps{20}, "cc=27"},
		{"a 14-bit pedal", "position", then(cc(4, 1), cc(36, 100), cc(4, 5), cc(36, 7), cc(4, 20), cc(36, 55)), nil, "cc=4 fine=36"},
		{"a knob, past a trembling pedal", "wah.q", then(cc(11, 64, 65, 64, 63, 64), cc(21, 0, 10, 20)), nil, "cc=21"},
		{"a switch, past a brushed treadle", "tap", then(cc(11, 0, 30, 60), cc(22, 127, 0, 127, 0)), nil, "cc=22 switch=press"},
		{"a toe switch, under the treadle that presses it", "mode", then(cc(11, 90, 110, 120, 127), cc(80, 127, 0)), nil, "cc=80 switch=follow"},
		{"one stomp of a momentary switch", "tap", cc(20, 127, 0), nil, "cc=20 switch=press"},
		{"a tremble alone", "mode", cc(11, 64, 65, 64, 65), nil, ""},
		{"a switch is no treadle", "position", cc(80, 127, 0), nil, ""},
		{"Bank Select", "mode", cc(0, 0, 0), nil, ""},

		{"a soft note, twice", "mode", sent(midi.Note, 60, 9, 0, 40, 0), nil, "note=60 switch=press"},
		{"a note, once", "mode", sent(midi.Note, 60, 9, 0), nil, "note=60 switch=press"},
		{"a note that is never released", "mode", sent(midi.Note, 60, 99, 80), nil, "note=60 switch=press"},
		{"a note that latches", "mode", sent(midi.Note, 60, 127, 0), gaps{700}, "note=60 switch=follow"},
		{"an FCB1010 from the factory", "mode", then(cc(0, 0), sent(midi.ProgramChange, 5, 0, 0)), nil, "program=5 switch=press"},
		{"a bend pedal", "position", bend, nil, "bend=true"},
		{"which is no switch", "mode", bend[1:], nil, ""},
		{"a page turner, held", "song.next", typed(109), gaps{700}, "key=pagedown switch=press"},
		{"a pedal that types Ctrl-C", "tuner", typed(29, 46), gaps{10}, "key=c switch=press"},

		{"Line 6's CC43", "mode", then(cc(11, 125, 127), cc(43, 0), cc(11, 126, 127), cc(43, 127)), gaps{10}, "cc=43 switch=follow"},
		{"which is no fine half of the treadle", "position", then(cc(11, 3, 60, 127), cc(43, 127)), gaps{50}, "cc=11"},
		{"a fine half that is always 0", "mode", then(cc(11, 90), cc(43, 0), cc(11, 99), cc(43, 0), cc(11, 127), cc(43, 0), cc(80, 127, 0)), gaps{0, 100}, "cc=80 switch=follow"},
		{"a latching switch tapped at 120", "tap", cc(20, 127, 0, 127, 0), gaps{500}, "cc=20 switch=any"},
		{"and loosely at 200", "tap", cc(20, 127, 0, 127, 0), gaps{280, 320}, "cc=20 switch=any"},
		{"a momentary one at 60", "tap", cc(20, 127, 0, 127, 0), gaps{300, 700}, "cc=20 switch=press"},
		{"a panic", "mode", then(cc(64, 0), cc(120, 0), cc(123, 0, 0), cc(1, 0), sent(midi.Note, 60, 0, 0), cc(127, 0)), gaps{0}, ""},

		{"an endless knob", "output.level_db", turns(1, 127), nil, "cc=16 relative=true"},
		{"one that sends 65 and 63", "output.level_db", turns(65, 63), nil, "cc=16 relative=true"},
		{"1 and 65", "wah.q", turns(1, 65), nil, "cc=16 relative=sign"},
		{"65 and 1", "wah.q", turns(65, 1), nil, "cc=16 heel=127 toe=0 relative=sign"},
		{"17 and 15", "wah.q", turns(17, 15), nil, "cc=16 relative=offset16"},
		{"one that speeds up", "wah.q", cc(16, 1, 1, 2, 4, 9, 3, 1, 127, 124, 127), gaps{50}, "cc=16 relative=true"},
		{"one with 0 between clicks", "wah.q", slices.Repeat(cc(16, 0, 65), 8), gaps{0, 50}, "cc=16 relative=true"},
		{"one turned only down", "wah.q", slices.Repeat(cc(16, 127), 9), gaps{50}, "cc=16 relative=true"},
		{"a boost switch is no knob", "output.level_db", cc(20, 127, 127, 127), gaps{500}, "cc=20 switch=any"},

		{"snapshot switches", "scene", cc(69, 0, 2), nil, "cc=69"},
		{"one of them", "scene.2", cc(69, 1, 1), nil, "cc=69 value=1 switch=press"},
		{"a plain switch for a scene", "scene.2", cc(20, 127, 0, 127, 0), nil, "cc=20 switch=press"},
	} {
		if c.gaps == nil {
			c.gaps = gaps{200}
		}
		var keys []string
		if b, ok := teach(c.target, c.messages, c.gaps...); ok {
			b.Channel = 0
			text := (&Map{Bindings: []Binding{b}}).TOML()
			if _, err := Parse("c.toml", text); err != nil {
				t.Errorf("%s: %v", c.story, err)
			}
			keys = strings.Fields(strings.NewReplacer(" = ", "=", `"`, "").Replace(string(text)))[2:]
			keys = slices.DeleteFunc(keys, func(key string) bool { return key == "target="+c.target })
		}
		if got := strings.Join(keys, " "); got != c.want {
			t.Errorf("%s: learned %q, want %q", c.story, got, c.want)
		}
	}
}

func TestWhatALessonLeavesBound(t *testing.T) {
	type lesson struct {
		target   string
		messages []midi.Event
	}
	rock := func(number uint8) lesson { return lesson{"position", cc(number, 0, 60, 127)} }
	for _, c := range []struct {
		story, start string
		lessons      []lesson
		watch, want  string
		said         string
	}{
		{"a treadle drops the default's guesses", "default", []lesson{rock(4)}, "position", "CC4", "CC4 works position, in place of CC11 and CC1"},
		{"the one that it is not", "default", []lesson{rock(11)}, "position", "CC11", "CC11 works position, in place of CC1"},
		{"after CC43 became a switch too", "default", []lesson{{"mode", cc(43, 127, 0)}, rock(4)}, "position", "CC4", "in place of CC11 and CC1"},
		{"but no treadle of the player's", "default", []lesson{rock(11), rock(4)}, "position", "CC11 CC4", "CC4 works position"},
		{"nor another map's", "ev-1-wl", []lesson{rock(4)}, "position", "CC1 CC11 CC4", "CC4 works position"},
		{"a switch leaves them", "default", []lesson{{"mode", cc(20, 127, 0)}}, "position", "CC11 CC1", "works mode"},
		{"a note keeps to its channel, and CC80 to its job", "default", []lesson{{"mode", sent(midi.Note, 80, 1, 1)}}, "mode", "CC80 note 80", `note 80 on channel 1, as switch = "press", works mode`},
		{"scene switches share a controller", "default", []lesson{{"scene.1", cc(69, 0, 0)}, {"scene.2", cc(69, 1, 1)}}, "scene.1", "CC69", "works scene.2"},
	} {
		m, _ := Open(c.start)
		var said string
		for _, l := range c.lessons {
			b, _ := teach(l.target, l.messages, 200)
			m, said = m.Learn(b, 0)
		}
		var got []string
		for _, b := range m.Bindings {
			if b.Name == c.watch {
				got = append(got, b.Control.String())
			}
		}
		if strings.Join(got, " ") != c.want || !strings.HasSuffix(said, c.said) {
			t.Errorf("%s: %s has %v, and it said %s", c.story, c.watch, got, said)
		}
	}
}

func TestALearnedControlGivesUpItsOldJob(t *testing.T) {
	m, _ := Parse("c.toml", []byte(`channel = 2
midi = [{cc = 11, fine = 43, target = "position", heel = 9}, {cc = 80, target = "mode"}]`))
	learn := func(cc, channel int, name string) {
		target, _ := FindTarget(name)
		b := newBinding(Control{Number: cc}, target)
		b.Channel = channel
		m, _ = m.Learn(b, 0)
	}
	learn(80, 2, "wah.q")
	learn(43, 2, "wah.mix")
	learn(11, 2, "position")
	learn(11, 5, "volume.floor")
	want := "[CC80 works wah.q CC43 works wah.mix CC11 works position CC11 on channel 5 works volume.floor]"
	if got := fmt.Sprint(m.Bindings); got != want || m.Bindings[2].Heel != 9 {
		t.Errorf("got %s with the heel at %g", got, m.Bindings[2].Heel)
	}
}

func TestTwoControllersMaySendTheSameNumber(t *testing.T) {
	m, _ := Parse("c.toml", []byte(`midi = [{cc = 11, target = "position"}]`))
	target, _ := FindTarget("wah.q")
	b := newBinding(Control{Number: 11}, target)
	b.Channel = 2
	m, _ = m.Learn(b, 1)
	if got := fmt.Sprint(m.Bindings); got != "[CC11 on channel 1 works position CC11 on channel 2 works wah.q]" {
		t.Error(got)
	}
}
