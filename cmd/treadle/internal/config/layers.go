package config

import (
	"cmp"
	"fmt"
	"maps"

	"treadle/board"
)

// Layers is everything that has a say in the settings.
type Layers struct {
	Flags   Values
	Stored  map[string]string
	Profile *board.Profile
}

// Setting is a key as it stands, with what the editor needs to draw it.
type Setting struct {
	Key    string `json:"key"`
	Value  string `json:"value"`
	Source string `json:"source"` // flag, stored, profile or default
	// Stored is there even when a flag beats it.
	Stored  string   `json:"stored,omitempty"`
	Flag    string   `json:"flag,omitempty"`
	Default string   `json:"default"`
	Type    string   `json:"type"` // number, text, choice or switch
	Min     *int     `json:"min,omitempty"`
	Max     *int     `json:"max,omitempty"`
	Choices []string `json:"choices,omitempty"` // only a choice is limited to them
	Help    string   `json:"help"`
}

// Resolve returns the values in force. Nothing that is stored may keep a pedal
// from starting, so a stored value that does not fit is left out, with a warning.
func (l Layers) Resolve() (v Values, warnings []string) {
	v, _, warnings = l.resolve()
	return v, warnings
}

func (l Layers) resolve() (v Values, sources map[string]string, warnings []string) {
	v, sources, warnings = l.merge()
	// The two inputs can each be right and yet be wrong together, and a screen may want another part's pins.
	clash, suspects := v.Audio.Check(), []string{voiceInput, input}
	if clash == nil {
		suspects, clash = l.screenClash(v.Screen)
	}
	if clash == nil {
		return v, sources, warnings
	}
	for _, name := range suspects {
		if sources[name] == "stored" {
			v, sources, warnings = l.With(Changes{name: ""}).resolve()
			return v, sources, append(warnings, ignored(name, clash))
		}
	}
	return v, sources, warnings
}

func (l Layers) screenClash(c board.ScreenChoice) (suspects []string, clash error) {
	if _, clash = l.Profile.WithScreen(c); clash == nil {
		return nil, nil
	}
	c.Encoder = ""
	if _, alone := l.Profile.WithScreen(c); alone != nil {
		return []string{screen}, alone
	}
	return []string{encoder, screen}, clash
}

// Board is the profile, with the screen and the encoder that are in force.
func (l Layers) Board() *board.Profile {
	v, _ := l.Resolve()
	if p, err := l.Profile.WithScreen(v.Screen); err == nil {
		return p
	}
	return l.Profile
}

func ignored(name string, cause error) string {
	return fmt.Sprintf("the stored %s is ignored: %v; use: treadle config unset %[1]s", name, cause)
}

// merge lays the three over one another, and checks no value against another.
func (l Layers) merge() (v Values, sources map[string]string, warnings []string) {
	v, sources = wired(l.Profile), map[string]string{}
	v.Audio.Play = l.Flags.Audio.Play
	for _, k := range keys {
		into, flag := k.field(&v), k.field(&l.Flags)
		if sources[k.name] = "default"; into.String() != "" {
			sources[k.name] = "profile"
		}
		switch stored := l.Stored[k.name]; {
		case flag.String() != "":
			sources[k.name] = "flag"
			into.take(flag)
		case stored == "" || k.name == Controls && stored == k.standard:
		default:
			if err := into.set(stored); err != nil {
				warnings = append(warnings, ignored(k.name, fmt.Errorf("it %w", err)))
			} else {
				sources[k.name] = "stored"
			}
		}
	}
	// What was stored for one card must not silence a spare with fewer inputs.
	v.Audio.AnyInput = sources[input] == "stored" || sources[voiceInput] == "stored"
	return v, sources, warnings
}

// With returns the layers as they would be after some changes.
func (l Layers) With(changes Changes) Layers {
	stored := map[string]string{}
	maps.Copy(stored, l.Stored)
	maps.Copy(stored, changes)
	maps.DeleteFunc(stored, func(_, value string) bool { return value == "" })
	l.Stored = stored
	return l
}

// Settings describes every key. controlMaps are the names that Controls takes.
func (l Layers) Settings(controlMaps []string) (settings []Setting) {
	v, sources, _ := l.resolve()
	for _, k := range keys {
		s := Setting{
			Key: k.name, Value: cmp.Or(k.field(&v).String(), k.standard), Source: sources[k.name],
			Stored: l.Stored[k.name], Flag: k.flag, Default: k.standard, Choices: k.offer(), Help: k.help,
		}
		if k.field(&v).describe(&s); k.name == Controls {
			s.Type, s.Choices = "choice", controlMaps
			if s.Stored == k.standard {
				s.Stored = ""
			}
		}
		settings = append(settings, s)
	}
	return settings
}

// Recall takes a running pedal's settings for the stored ones, so that another
// command sees the card as that pedal does.
func (l Layers) Recall(settings []Setting) Layers {
	l.Stored = map[string]string{}
	for _, s := range settings {
		if s.Source != "default" {
			l.Stored[s.Key] = s.Value
		}
	}
	return l
}
