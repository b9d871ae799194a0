// Package presets reads and writes presets, and keeps the factory's and the user's.
package presets

import (
	"slices"

	"treadle/firmware/internal/params"
	"treadle/midi"
)

// Preset is a named sound. Copies share their slices, which are never changed in place.
type Preset struct {
	Name string
	Slot
	Values params.Preset
	Send   []midi.Event // to other gear, when the player loads it
	Scenes []Scene
	file   string // in the state folder; empty unless it is the user's
	extra  bool   // the factory gave it no program
}

// IsUsers is true for a preset in the state folder.
func (p *Preset) IsUsers() bool { return p.file != "" }

// SoundsLike reports whether two presets play and send the same, in every scene.
func (p *Preset) SoundsLike(other *Preset) bool {
	return p.Values == other.Values && slices.Equal(p.Send, other.Send) && slices.EqualFunc(p.Scenes, other.Scenes, Scene.equal)
}

// Equal reports whether two presets are the same, and from the same file.
func (p *Preset) Equal(other *Preset) bool {
	return p.Name == other.Name && p.Slot == other.Slot && p.file == other.file && p.SoundsLike(other)
}
