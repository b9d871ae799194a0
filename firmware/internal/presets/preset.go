// Package presets reads and writes presets, and keeps the factory's and the user's.
package presets

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

// NoProgram is the program of a preset that no Program Change loads.
const NoProgram = -1

// Preset is a named sound.
type Preset struct {
	Name    string
	Program int
	Values  params.Preset
	file    string // in the state folder; empty unless it is the user's
}

// IsUsers is true for a preset in the state folder.
func (p *Preset) IsUsers() bool { return p.file != "" }

// Parse reads a preset file. One with no name is named after the file.
func Parse(path string, data []byte) (Preset, error) {
	var file struct {
		Name    string            `toml:"name"`
		Program *int              `toml:"program"`
		Values  map[string]string `toml:"*"`
	}
	p := Preset{Program: NoProgram}
	err := settings.Decode(path, data, &file, func() (err error) {
		if file.Name == "" {
			file.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		}
		if p.Name, err = CleanName(file.Name); err != nil {
			return words.AtKey("name", err)
		}
		if file.Program != nil {
			if p.Program = *file.Program; p.Program == NoProgram || CheckProgram(p.Program) != nil {
				return words.AtKey("program", badProgram(p.Program))
			}
		}
		p.Values, err = parseValues(file.Values)
		return err
	})
	return p, err
}

func parseValues(texts map[string]string) (params.Preset, error) {
	s := params.Defaults()
	for _, key := range slices.Sorted(maps.Keys(texts)) {
		param, err := params.Find(key)
		if err != nil {
			known := append(params.Names(), "name", "program", "format")
			return s.Preset, words.AtKey(key, fmt.Errorf("unknown key %q; did you mean %s?", words.Clip(key), words.Nearest(key, known)))
		}
		if !param.InPreset() {
			return s.Preset, words.AtKey(key, fmt.Errorf("%s belongs to the performance, not to a preset; give it with --set", key))
		}
		value, err := param.Parse(texts[key])
		if err != nil {
			return s.Preset, words.AtKey(key, err)
		}
		param.Set(&s, value)
	}
	return s.Preset, nil
}

// TOML writes the preset with every value that can be heard or is not the default.
func (p *Preset) TOML() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "format = 1\nname = %s\n", words.Quote(p.Name))
	if p.Program != NoProgram {
		fmt.Fprintf(&out, "program = %d\n", p.Program)
	}
	s, open := params.Settings{Preset: p.Values}, ""
	for _, param := range params.Table {
		value := param.Get(&s)
		if !param.InPreset() || value == param.Default && !param.Matters(&s) {
			continue
		}
		block, key, _ := strings.Cut(param.Name, ".")
		if block != open {
			fmt.Fprintf(&out, "\n[%s]\n", block)
			open = block
		}
		text := params.Text(value)
		if param.Choices != nil {
			text = words.Quote(text)
		}
		fmt.Fprintf(&out, "%s = %s\n", key, text)
	}
	return out.Bytes()
}

// CleanName trims a name, and refuses one that could not be shown.
func CleanName(name string) (string, error) {
	const longest = 200
	// A Mac types é as two code points where others type one.
	name = norm.NFC.String(strings.TrimSpace(name))
	switch {
	case name == "":
		return "", errors.New("a preset needs a name")
	case utf8.RuneCountInString(name) > longest:
		return "", fmt.Errorf("a preset's name has at most %d characters", longest)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return "", fmt.Errorf("the name %q has a line break or a control character", words.Clip(name))
	}
	return name, nil
}

// SameName compares names whatever their letter case.
func SameName(a, b string) bool {
	return strings.EqualFold(norm.NFC.String(strings.TrimSpace(a)), norm.NFC.String(strings.TrimSpace(b)))
}

// CheckProgram accepts 0 to 127 and NoProgram.
func CheckProgram(program int) error {
	if program < NoProgram || program > 127 {
		return badProgram(program)
	}
	return nil
}

func badProgram(program int) error {
	return fmt.Errorf("program %d is out of range; it takes 0 to 127", program)
}

// Equal reports whether two presets are the same, and from the same file.
func (p *Preset) Equal(other *Preset) bool { return *p == *other }
