package controls

import (
	"fmt"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
	"treadle/midi"
)

type row struct {
	CC       *int     `toml:"cc"`
	Note     *int     `toml:"note"`
	Program  *int     `toml:"program"`
	Bend     bool     `toml:"bend"`
	Key      string   `toml:"key"`
	Fine     *int     `toml:"fine"`
	Value    *int     `toml:"value"`
	Channel  *int     `toml:"channel"`
	Target   string   `toml:"target"`
	Heel     *float64 `toml:"heel"`
	Toe      *float64 `toml:"toe"`
	Min      string   `toml:"min"`
	Max      string   `toml:"max"`
	Mode     string   `toml:"mode"`
	Switch   string   `toml:"switch"`
	Relative string   `toml:"relative"`
	Feedback bool     `toml:"feedback"`
}

// Parse reads a controls file.
func Parse(path string, data []byte) (Map, error) {
	var file struct {
		Channel *int  `toml:"channel"`
		MIDI    []row `toml:"midi"`
	}
	var m Map
	err := settings.Decode(path, data, &file, func() error {
		top := checker{}
		within(&top, "channel", file.Channel, 1, 16, &m.Channel)
		if top.err != nil {
			return top.err
		}
		for i, r := range file.MIDI {
			c := checker{prefix: fmt.Sprintf("midi.%d.", i)}
			if m.Bindings = append(m.Bindings, r.binding(&c)); c.err != nil {
				return c.err
			}
		}
		return nil
	})
	return m, err
}

func (r *row) control(c *checker) (control Control) {
	given := 0
	one := func(key string, kind midi.Kind) {
		if given++; given > 1 {
			c.failf(key, "a binding has one of cc, note, program, bend and key; start another with [[midi]]")
		}
		control.Kind = kind
	}
	for _, source := range []struct {
		key    string
		kind   midi.Kind
		number *int
	}{{"cc", midi.ControlChange, r.CC}, {"note", midi.Note, r.Note}, {"program", midi.ProgramChange, r.Program}} {
		if source.number != nil {
			one(source.key, source.kind)
			within(c, source.key, source.number, 0, 127, &control.Number)
		}
	}
	if r.Bend {
		one("bend", midi.Bend)
	}
	if r.Key != "" {
		one("key", midi.Key)
		code, known := midi.KeyCode(r.Key)
		if control.Number = int(code); !known {
			c.failf("key", `%q is not a key's name, such as "pagedown"; 'treadle monitor' shows what the pedal types`, words.Clip(r.Key))
		}
	}
	if given == 0 || r.Target == "" {
		c.failf("cc", `a binding needs a cc, note, program, bend or key, and a target, such as cc = 11 and target = "position"`)
	}
	return control
}

func (r *row) binding(c *checker) Binding {
	control := r.control(c)
	target, err := FindTarget(r.Target)
	if err != nil {
		c.failf("target", "%w", err)
		return Binding{}
	}
	b := newBinding(control, target)
	if within(c, "value", r.Value, 0, 127, &b.Only); r.Value != nil {
		b.Switch = Press
	}
	within(c, "fine", r.Fine, 0, 127, &b.Fine)
	within(c, "channel", r.Channel, 1, 16, &b.Channel)
	within(c, "heel", r.Heel, 0, 127, &b.Heel)
	within(c, "toe", r.Toe, 0, 127, &b.Toe)
	c.oneOf("mode", r.Mode, &b.Mode, params.Wah, params.Volume)
	c.oneOf("switch", r.Switch, &b.Switch, Follow, Press, Any)
	if on, err := words.Switch(r.Relative); err != nil {
		c.oneOf("relative", r.Relative, &b.Relative, encodings...)
	} else if on {
		b.Relative = usualEncoding
	}
	b.Min, b.Max = c.value("min", r.Min, target), c.value("max", r.Max, target)
	b.Feedback = r.Feedback
	b.check(c)
	return b
}

// check finds keys that do not go together.
func (b *Binding) check(c *checker) {
	isCC := b.Kind == midi.ControlChange
	switch {
	case b.Heel == b.Toe:
		c.failf("heel", "heel and toe are both %g, which leaves no travel; run 'treadle calibrate'", b.Heel)
	case b.Min != nil && b.Min == b.Max:
		c.failf("min", "min and max are the same, which leaves no travel")
	case b.Fine != NoFine && (b.Fine == b.Number || !isCC):
		c.failf("fine", "fine is the second controller of a 14-bit pair, usually cc + 32")
	case b.Fine != NoFine && b.Switch != "":
		c.failf("fine", "a switch has no fine half")
	case b.Only != AnyValue && !isCC:
		c.failf("value", "only a cc has a value; remove it")
	case b.Kind == midi.Key && b.Channel != 0:
		c.failf("channel", "a key has no channel; remove it")
	case b.Name == Scene && (!isCC || b.Switch != "" || b.Fine != NoFine):
		c.failf("target", "scene is picked by a plain cc's value; for a switch, use scene.1 to scene.8 or scene.next")
	case b.Relative != "" && (!isCC || b.Param == nil || b.Switch != "" || b.Fine != NoFine):
		c.failf("relative", "relative is for an endless knob on a parameter: a cc with no switch, value or fine")
	case b.Feedback && (b.Switch == "" || b.Only != AnyValue || !isCC && b.Kind != midi.Note):
		c.failf("feedback", "feedback lights a switch that sends a note, or a cc with no value; give it a switch, or remove feedback")
	case b.Feedback && !b.Lights():
		c.failf("feedback", "%s is never on or off, so there is nothing to send back; remove feedback", b.Name)
	}
}
