package presets

import (
	"bytes"
	"fmt"
	"strings"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
)

// TOML writes the preset with the values that it needs, in the lowest format that holds it.
func (p *Preset) TOML() []byte {
	var out bytes.Buffer
	format := 1
	if p.Bank != 0 || len(p.Send) > 0 || len(p.Scenes) > 0 {
		format = 2
	}
	fmt.Fprintf(&out, "name = %s\n", words.Quote(p.Name))
	if p.Bank != 0 {
		fmt.Fprintf(&out, "bank = %d\n", p.Bank)
	}
	if p.Program != NoProgram {
		fmt.Fprintf(&out, "program = %d\n", p.Program)
	}
	out.WriteString(sendLine(p.Send))
	s, open := params.Settings{Preset: p.Values}, ""
	for _, param := range params.Table {
		if !param.Needed(&s) {
			continue
		}
		value := param.Get(&s)
		format = max(format, param.Format(value))
		block, key, _ := strings.Cut(param.Name, ".")
		if block != open {
			fmt.Fprintf(&out, "\n[%s]\n", block)
			open = block
		}
		fmt.Fprintf(&out, "%s = %s\n", key, literal(value))
	}
	for _, scene := range p.Scenes {
		fmt.Fprintf(&out, "\n[[scene]]\nname = %s\n%s%s", words.Quote(scene.Name), setLine(scene.Set), sendLine(scene.Send))
	}
	return append(fmt.Appendf(nil, "format = %d\n", format), out.Bytes()...)
}

func setLine(changes []Change) string {
	if len(changes) == 0 {
		return ""
	}
	pairs := make([]string, len(changes))
	for i, c := range changes {
		pairs[i] = words.Quote(c.Param.Name) + " = " + literal(c.Value)
	}
	return "set = { " + strings.Join(pairs, ", ") + " }\n"
}

func literal(value any) string {
	if text, ok := value.(string); ok {
		return words.Quote(text)
	}
	return params.Text(value)
}
