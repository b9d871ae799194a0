package controls

import (
	"bytes"
	"fmt"
	"slices"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
	"treadle/midi"
)

// TOML writes the map as a controls file, in the lowest format that holds it.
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
	format := 1
	for i := range m.Bindings {
		format = max(format, m.Bindings[i].format())
	}
	line(true, "format", format)
	line(m.Channel != 0, "channel", m.Channel)
	for _, b := range m.Bindings {
		out.WriteString("\n[[midi]]\n")
		line(b.Kind == midi.ControlChange, "cc", b.Number)
		line(b.Kind == midi.Note, "note", b.Number)
		line(b.Kind == midi.ProgramChange, "program", b.Number)
		line(b.Kind == midi.Bend, "bend", true)
		line(b.Kind == midi.Key, "key", midi.KeyName(uint16(b.Number)))
		line(b.Fine != NoFine, "fine", b.Fine)
		line(b.Only != AnyValue, "value", b.Only)
		line(b.Channel != 0, "channel", b.Channel)
		line(true, "target", b.Name)
		line(b.Ends != fullTravel, "heel", b.Heel)
		line(b.Ends != fullTravel, "toe", b.Toe)
		line(b.Min != nil, "min", b.Min)
		line(b.Max != nil, "max", b.Max)
		line(b.Mode != "", "mode", b.Mode)
		line(b.Switch != "", "switch", b.Switch)
		line(b.Relative == usualEncoding, "relative", true)
		line(b.Relative != usualEncoding && b.Relative != "", "relative", b.Relative)
		line(b.Feedback, "feedback", true)
	}
	return out.Bytes()
}

func (b *Binding) format() int {
	if b.Kind != midi.ControlChange || b.Only != AnyValue || b.Relative != "" || b.Feedback ||
		b.Param == nil && !slices.Contains(format1Actions, b.Name) {
		return 2
	}
	if b.Param == nil {
		return 1
	}
	return max(b.Param.Format(b.Min), b.Param.Format(b.Max))
}
