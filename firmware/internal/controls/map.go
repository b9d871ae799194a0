package controls

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
	"treadle/midi"
)

// Map is a set of bindings. It is never changed once made.
type Map struct {
	Channel  int // 1 to 16, or 0 for every channel
	Bindings []Binding
}

// Hears reports whether a Program Change on a channel is for this pedal.
func (m *Map) Hears(channel int) bool { return m.Channel == 0 || m.Channel == channel }

// Reaches reports whether a message on a channel is for a binding. A key has no channel.
func (m *Map) Reaches(b *Binding, channel int) bool {
	return b.Kind == midi.Key || b.Channel == channel || b.Channel == 0 && m.Hears(channel)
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
