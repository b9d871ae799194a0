package controls

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"treadle/midi"
)

const ms = time.Millisecond

func TestMistakesInAControlsFile(t *testing.T) {
	const pedal = "[[midi]]\ncc = 11\ntarget = 'position'\n"
	for text, want := range map[string]string{
		"channel = 0":                                     "line 1: channel 0 is out of range; it takes 1 to 16",
		pedal + "heel = 64\ntoe = 64":                     "line 4: heel and toe are both 64",
		pedal + "toe = 200":                               "line 4: toe 200 is out of range",
		pedal + "switch = 'latch'":                        "it takes follow, press, any",
		pedal + "fine = 11":                               "line 4: fine is the second controller",
		pedal + "max = 2":                                 "line 4: position: 2 is out of range",
		pedal + "[[midi]]\ncc = 128\ntarget = 'tap'":      "line 5: cc 128 is out of range",
		pedal + "[[midi]]\ntarget = 'tap'":                "line 4: a binding needs a cc",
		"[[midi]]\ncc = 1\ntarget = 'postion'":            "line 3: \"postion\" is neither a parameter nor an action; did you mean position?",
		"[[midi]]\ncc = 1\ntarget = 'tap'\nmin = 1":       "tap is an action and has no min",
		"[[midi]]\ncc = 1\ntarget = 'tap'\nchanel = 1":    "did you mean channel?",
		"[[midi]]\ncc = 1\ntarget = 'tap'\nmode = 'loud'": "it takes wah, volume",
	} {
		if _, err := Parse("c.toml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if _, err := Open("fcb101"); err == nil || !strings.Contains(err.Error(), "default, ev-1-wl, fbv, fcb1010") {
		t.Errorf("an unknown name: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range Builtins() {
		data, _ := builtin.ReadFile("builtin/" + name + ".toml")
		f.Add(data)
	}
	f.Add([]byte("channel = 3\n[[midi]]\ncc = 1\nchannel = 4\ntarget = 'WAH.model'\nmin = 'classic'\nheel = 99.5\nswitch = 'Any'"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := Parse("c.toml", data); err == nil {
			if again, err := Parse("c.toml", m.TOML()); !reflect.DeepEqual(again, m) {
				t.Errorf("%+v came back as %+v, %v", m, again, err)
			}
		}
	})
}

func TestLearnWorksOutTheKindOfControl(t *testing.T) {
	type sent struct{ cc, value uint8 }
	from := func(cc uint8, values ...uint8) (all []sent) {
		for _, value := range values {
			all = append(all, sent{cc, value})
		}
		return all
	}
	for _, c := range []struct {
		story, target string
		messages      []sent
		want          string
	}{
		{"a momentary switch", "mode", from(20, 127, 0, 127, 0), "20/-1 press {0 127}"},
		{"a latching switch", "mode", from(20, 127, 0), "20/-1 follow {0 127}"},
		{"a trigger", "mode", from(20, 127, 127), "20/-1 any {0 127}"},
		{"a switch that opens when pressed", "bypass", from(20, 0, 127, 0, 127), "20/-1 press {127 0}"},
		{"a switch that sends 1 and 0", "bypass", from(20, 1, 0), "20/-1 follow {0 1}"},
		{"a latching switch acts on each stomp", "preset.next", []sent{{20, 127}, {0, 0}, {0, 0}, {20, 0}}, "20/-1 any {0 127}"},
		{"a pedal", "position", from(27, 3, 9, 30, 60), "27/-1  {0 127}"},
		{"a 14-bit pedal", "position", []sent{{4, 1}, {36, 100}, {4, 5}, {36, 7}, {4, 20}, {36, 55}}, "4/36  {0 127}"},
		{"a knob, past a trembling pedal", "wah.q", append(from(11, 64, 65, 64, 63, 64), from(21, 0, 10, 20)...), "21/-1  {0 127}"},
		{"a switch, past a brushed treadle", "tap", append(from(11, 0, 30, 60), from(22, 127, 0, 127, 0)...), "22/-1 press {0 127}"},
		{"a toe switch, under the treadle that presses it", "mode", append(from(11, 90, 110, 120, 127), from(80, 127, 0)...), "80/-1 follow {0 127}"},
		{"one stomp of a momentary switch", "tap", from(20, 127, 0), "20/-1 press {0 127}"},
		{"a tremble alone", "mode", from(11, 64, 65, 64, 65), "nothing"},
		{"a switch is no treadle", "position", from(80, 127, 0), "nothing"},
		{"Bank Select", "mode", from(0, 0, 0), "nothing"},
	} {
		target, _ := FindTarget(c.target)
		lesson, got := Lesson{Target: target}, "nothing"
		for now, sent := time.Duration(0), 0; now < 10*time.Second && got == "nothing"; now += 50 * ms {
			if sent < len(c.messages) && now%(200*ms) == 0 {
				lesson.Hear(midi.Event{Channel: 1, Number: c.messages[sent].cc, Value: c.messages[sent].value}, now)
				sent++
			}
			if b, ok := lesson.Learned(now); ok {
				got = fmt.Sprintf("%d/%d %s %v", b.CC, b.Fine, b.Switch, b.Ends)
			}
		}
		if got != c.want {
			t.Errorf("%s: learned %s, want %s", c.story, got, c.want)
		}
	}
}

func TestALearnedControlGivesUpItsOldJob(t *testing.T) {
	m, _ := Parse("c.toml", []byte(`channel = 2
midi = [{cc = 11, fine = 43, target = "position", heel = 9}, {cc = 80, target = "mode"}]`))
	learn := func(cc, channel int, name string) {
		target, _ := FindTarget(name)
		b := newBinding(cc, target)
		b.Channel = channel
		m, _ = m.With(b, 0)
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
	b := newBinding(11, target)
	b.Channel = 2
	m, _ = m.With(b, 1)
	if got := fmt.Sprint(m.Bindings); got != "[CC11 on channel 1 works position CC11 on channel 2 works wah.q]" {
		t.Error(got)
	}
}

func TestCalibration(t *testing.T) {
	for story, c := range map[string]struct {
		heel, toe [2]float64
		refused   bool
	}{
		"13 to 127":           {heel: [2]float64{13, 13}, toe: [2]float64{127, 127}},
		"0 to 116":            {heel: [2]float64{0, 0}, toe: [2]float64{116, 116}},
		"62 to 99":            {heel: [2]float64{62, 62}, toe: [2]float64{99, 99}},
		"backwards":           {heel: [2]float64{120, 125}, toe: [2]float64{2, 4}},
		"a wobbling toe":      {heel: [2]float64{0, 1}, toe: [2]float64{118, 127}},
		"the same both times": {heel: [2]float64{64, 64}, toe: [2]float64{64, 64}, refused: true},
		"never held still":    {heel: [2]float64{0, 90}, toe: [2]float64{40, 127}, refused: true},
	} {
		ends, err := Calibrate(Hold{Low: c.heel[0], High: c.heel[1]}, Hold{Low: c.toe[0], High: c.toe[1]})
		if (err != nil) != c.refused {
			t.Errorf("%s: %v", story, err)
		}
		if err != nil {
			continue
		}
		inward := math.Copysign(0.5, c.toe[0]-c.heel[0])
		for i := range 2 {
			if heel, toe := ends.Travel(c.heel[i]+inward), ends.Travel(c.toe[i]-inward); heel != 0 || toe != 1 {
				t.Errorf("%s: runs from %g to %g", story, heel, toe)
			}
		}
		if middle := ends.Travel((c.heel[1] + c.toe[0]) / 2); math.Abs(middle-0.5) > 0.03 {
			t.Errorf("%s: the middle is %g", story, middle)
		}
	}
	if _, err := Calibrate(Hold{Pedal: Pedal{CC: 7}}, Hold{Pedal{CC: 11}, 127, 127}); err == nil {
		t.Error("two pedals made one calibration")
	}
}

func TestTapTempo(t *testing.T) {
	for story, c := range map[string]struct {
		taps []time.Duration
		want float64
	}{
		"one tap is no tempo":   {[]time.Duration{100}, 0},
		"loose taps average":    {[]time.Duration{0, 480, 1020, 1490, 2000}, 120},
		"a bounce is ignored":   {[]time.Duration{0, 500, 520, 1000}, 120},
		"a pause starts afresh": {[]time.Duration{0, 500, 9000, 9600}, 100},
		"so does a new tempo":   {[]time.Duration{0, 1000, 2000, 2400, 2800}, 150},
	} {
		var taps Taps
		got := 0.0
		for _, at := range c.taps {
			if bpm, ok := taps.Tap(at * ms); ok {
				got = bpm
			}
		}
		if math.Abs(got-c.want) > 1e-6 {
			t.Errorf("%s: %g, want %g", story, got, c.want)
		}
	}
}

func TestClockJitterDoesNotWobbleTheTempo(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 3))
	var clock Clock
	now := 0.0
	for _, part := range []struct {
		bpm, pause float64
		settle     int // beats
	}{{120, 0, 4}, {90, 0, 6}, {91, 0, 12}, {174, 5, 6}} {
		now += part.pause
		readings := 0
		for tick := range 64 * TicksPerBeat {
			now += 60 / part.bpm / TicksPerBeat
			jitter := 0.004 * (dice.Float64() - 0.5)
			bpm, ok := clock.Tick(time.Duration((now + jitter) * 1e9))
			if ok && tick >= part.settle*TicksPerBeat {
				if readings++; math.Abs(bpm/part.bpm-1) > 0.001 {
					t.Errorf("%g bpm with 2 ms of jitter reads %.3f at beat %d", part.bpm, bpm, tick/TicksPerBeat)
				}
			}
		}
		if readings != 64-part.settle {
			t.Errorf("%g bpm: %d readings", part.bpm, readings)
		}
	}
}
