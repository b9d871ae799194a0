package controls

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestMistakesInAControlsFile(t *testing.T) {
	const pedal = "[[midi]]\ncc = 11\ntarget = 'position'\n"
	for text, want := range map[string]string{
		pedal + "note = 60":                                  "line 4: a binding has one of cc, note, program, bend and key",
		pedal + "relative = 'spin'":                          "line 4: relative \"spin\" is not a choice",
		pedal + "feedback = true":                            "line 4: feedback lights a switch",
		"midi = [{key = 'pgdn', target = 'tap'}]":            "\"pgdn\" is not a key's name",
		"midi = [{key = 'a', channel = 2, target = 'tap'}]":  "a key has no channel",
		"midi = [{note = 1, target = 'scene'}]":              "use scene.1 to scene.8",
		"midi = [{note = 1, value = 3, target = 'tap'}]":     "only a cc has a value",
		"midi = [{cc = 1, relative = true, target = 'tap'}]": "relative is for an endless knob",
		"midi = [{cc = 1, feedback = true, target = 'tap'}]": "nothing to send back",
		"midi = [{bend = false, target = 'position'}]":       "a binding needs a cc, note",
		"midi = [{cc = 1, target = 'chain.order'}]":          "not for a knob or a switch",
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

func TestControlsAreWrittenInTheLowestFormatThatHoldsThem(t *testing.T) {
	for keys, format := range map[string]string{
		"cc = 11, fine = 43, target = 'position', heel = 9": "1",
		"cc = 20, target = 'preset.next', switch = 'any'":   "1",
		"cc = 20, target = 'wah.q', relative = false":       "1",
		"cc = 20, target = 'wah.q', relative = true":        "2",
		"cc = 20, target = 'wah.q', relative = 'sign'":      "2",
		"cc = 20, target = 'song.next'":                     "2",
		"cc = 20, value = 3, target = 'tap'":                "2",
		"cc = 20, target = 'tuner', feedback = true":        "2",
		"cc = 20, target = 'delay.enabled'":                 "2",
		"cc = 20, target = 'wah.model', max = 'fir'":        "1",
		"cc = 20, target = 'wah.model', max = 'circuit'":    "2",
		"note = 0, target = 'mode'":                         "2",
		"program = 5, channel = 2, target = 'mode'":         "2",
		"bend = true, target = 'position', heel = 63.5":     "2",
		"key = 'Page Down', target = 'tap'":                 "2",
		"key = 1, target = 'tap'":                           "2",
	} {
		m, err := Parse("c.toml", []byte("midi = [{"+keys+"}]"))
		again, _ := Parse("c.toml", m.TOML())
		if err != nil || !strings.HasPrefix(string(m.TOML()), "format = "+format) || !reflect.DeepEqual(again, m) {
			t.Errorf("%s: %v; written as\n%s", keys, err, m.TOML())
		}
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
	if _, err := Calibrate(Hold{Pedal: Pedal{Control: Control{Number: 7}}}, Hold{Pedal{Control: Control{Number: 11}}, 127, 127}); err == nil {
		t.Error("two pedals made one calibration")
	}
}
