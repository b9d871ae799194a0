package controls

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

// Map is a set of bindings. It is never changed once made.
type Map struct {
	Channel  int // 1 to 16, or 0 for every channel
	Bindings []Binding
}

// Hears reports whether a Program Change on a channel is for this pedal.
func (m *Map) Hears(channel int) bool { return m.Channel == 0 || m.Channel == channel }

// Reaches reports whether a message on a channel is for a binding.
func (m *Map) Reaches(b *Binding, channel int) bool {
	return b.Channel == channel || b.Channel == 0 && m.Hears(channel)
}

//go:embed builtin/*.toml
var builtin embed.FS

// Builtins names the built-in maps.
func Builtins() []string {
	entries, _ := builtin.ReadDir("builtin")
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	return names
}

// Open returns a built-in map by name, or reads a controls file.
func Open(nameOrPath string) (Map, error) {
	if name := words.Fold(nameOrPath); slices.Contains(Builtins(), name) {
		data, _ := builtin.ReadFile("builtin/" + name + ".toml")
		return Parse(name, data)
	}
	data, err := settings.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return Map{}, fmt.Errorf("the controls %q are neither a file nor one of %s", nameOrPath, strings.Join(Builtins(), ", "))
	}
	if err != nil {
		return Map{}, err
	}
	return Parse(nameOrPath, data)
}

type row struct {
	CC      *int     `toml:"cc"`
	Fine    *int     `toml:"fine"`
	Channel *int     `toml:"channel"`
	Target  string   `toml:"target"`
	Heel    *float64 `toml:"heel"`
	Toe     *float64 `toml:"toe"`
	Min     string   `toml:"min"`
	Max     string   `toml:"max"`
	Mode    string   `toml:"mode"`
	Switch  string   `toml:"switch"`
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

// checker keeps the first thing that is wrong with a table.
type checker struct {
	prefix string
	err    error
}

func (c *checker) failf(key, format string, args ...any) {
	if c.err == nil {
		c.err = words.AtKey(c.prefix+key, fmt.Errorf(format, args...))
	}
}

func within[T int | float64](c *checker, key string, given *T, least, most T, into *T) {
	if given == nil {
		return
	}
	if *into = *given; *given < least || *given > most {
		c.failf(key, "%s %v is out of range; it takes %v to %v", key, *given, least, most)
	}
}

func (c *checker) oneOf(key, given string, into *string, choices ...string) {
	if given == "" {
		return
	}
	if *into = words.Fold(given); !slices.Contains(choices, *into) {
		c.failf(key, "%s %q is not a choice; it takes %s", key, words.Clip(given), strings.Join(choices, ", "))
	}
}

func (c *checker) value(key, given string, target Target) any {
	if given == "" {
		return nil
	}
	if target.Param == nil {
		c.failf(key, "%s is an action and has no %s", target.Name, key)
		return nil
	}
	value, err := target.Param.Parse(given)
	if err != nil {
		c.failf(key, "%w", err)
	}
	return value
}

func (r *row) binding(c *checker) Binding {
	if r.CC == nil || r.Target == "" {
		c.failf("cc", `a binding needs a cc and a target, such as cc = 11 and target = "position"`)
		return Binding{}
	}
	target, err := FindTarget(r.Target)
	if err != nil {
		c.failf("target", "%w", err)
		return Binding{}
	}
	b := newBinding(0, target)
	within(c, "cc", r.CC, 0, 127, &b.CC)
	within(c, "fine", r.Fine, 0, 127, &b.Fine)
	within(c, "channel", r.Channel, 1, 16, &b.Channel)
	within(c, "heel", r.Heel, 0, 127, &b.Heel)
	within(c, "toe", r.Toe, 0, 127, &b.Toe)
	c.oneOf("mode", r.Mode, &b.Mode, params.Wah, params.Volume)
	c.oneOf("switch", r.Switch, &b.Switch, Follow, Press, Any)
	b.Min, b.Max = c.value("min", r.Min, target), c.value("max", r.Max, target)
	switch {
	case b.Heel == b.Toe:
		c.failf("heel", "heel and toe are both %g, which leaves no travel; run 'treadle calibrate'", b.Heel)
	case b.Min != nil && b.Min == b.Max:
		c.failf("min", "min and max are the same, which leaves no travel")
	case b.Fine == b.CC:
		c.failf("fine", "fine is the second controller of a 14-bit pair, usually cc + 32")
	case b.Fine != NoFine && b.Switch != "":
		c.failf("fine", "a switch has no fine half")
	}
	return b
}

// TOML writes the map as a controls file.
func (m *Map) TOML() []byte {
	var out bytes.Buffer
	line := func(wanted bool, key string, value any) {
		if !wanted {
			return
		}
		text := params.Text(value)
		if _, quoted := value.(string); quoted {
			text = words.Quote(text)
		}
		fmt.Fprintf(&out, "%s = %s\n", key, text)
	}
	line(true, "format", 1)
	line(m.Channel != 0, "channel", m.Channel)
	for _, b := range m.Bindings {
		out.WriteString("\n[[midi]]\n")
		line(true, "cc", b.CC)
		line(b.Fine != NoFine, "fine", b.Fine)
		line(b.Channel != 0, "channel", b.Channel)
		line(true, "target", b.Name)
		line(b.Ends != fullTravel, "heel", b.Heel)
		line(b.Ends != fullTravel, "toe", b.Toe)
		line(b.Min != nil, "min", b.Min)
		line(b.Max != nil, "max", b.Max)
		line(b.Mode != "", "mode", b.Mode)
		line(b.Switch != "", "switch", b.Switch)
	}
	return out.Bytes()
}
