package presets

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

type sceneRow struct {
	Name string `toml:"name"`
	Set  struct {
		Values map[string]string `toml:"*"`
	} `toml:"set"`
	Send  []message         `toml:"send"`
	Loose map[string]string `toml:"*"`
}

// Parse reads a preset file. One with no name is named after the file.
func Parse(path string, data []byte) (Preset, error) {
	var file struct {
		Name    string            `toml:"name"`
		Program *int              `toml:"program"`
		Bank    int               `toml:"bank"`
		Send    []message         `toml:"send"`
		Scenes  []sceneRow        `toml:"scene"`
		Values  map[string]string `toml:"*"`
	}
	p := Preset{Slot: NoSlot}
	err := settings.Decode(path, data, &file, func() (err error) {
		if p.Name, err = CleanName("preset", cmp.Or(file.Name, Stem(path))); err != nil {
			return words.AtKey("name", err)
		}
		if p.Bank = file.Bank; file.Program != nil {
			if p.Program = *file.Program; p.Program == NoProgram {
				return outOfRange("program", p.Program)
			}
		}
		if err := p.checkSlot(); err != nil {
			return err
		}
		changes, err := parseChanges(file.Values, "name", "program", "bank", "send", "scene", "format")
		if err != nil {
			return err
		}
		if p.Values, err = completed(params.Defaults().Preset, changes); err != nil {
			return err
		}
		if p.Send, err = sends(file.Send); err != nil {
			return err
		}
		for i, row := range file.Scenes {
			if err := p.addRow(row); err != nil {
				return inside(fmt.Sprint("scene.", i), err)
			}
		}
		return nil
	})
	return p, err
}

// Stem is the name that a file gives to what it holds, if that has none.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (p *Preset) addRow(row sceneRow) error {
	if len(row.Loose) > 0 {
		key := slices.Min(slices.Collect(maps.Keys(row.Loose)))
		if _, err := params.Find(key); err == nil {
			return words.AtKey(key, fmt.Errorf("a scene's values go in its set: set = { %q = %s }", key, words.Clip(row.Loose[key])))
		}
		return words.AtKey(key, fmt.Errorf("unknown key %q in a scene; did you mean %s?", words.Clip(key), words.Nearest(key, []string{"name", "set", "send"})))
	}
	changes, err := parseChanges(row.Set.Values)
	if err != nil {
		return inside("set", err)
	}
	send, err := sends(row.Send)
	if err != nil {
		return err
	}
	return p.AddScene(Scene{Name: row.Name, Set: changes, Send: send})
}

// inside puts an error's key, if it has one, under a table's.
func inside(table string, err error) error {
	var keyed interface{ Key() string }
	if errors.As(err, &keyed) {
		table += "." + keyed.Key()
	}
	return words.AtKey(table, err)
}

// parseChanges reads values by their parameters' names. others are the keys that stand beside them.
func parseChanges(texts map[string]string, others ...string) (changes []Change, err error) {
	for _, key := range slices.Sorted(maps.Keys(texts)) {
		param, err := params.Find(key)
		switch {
		case err != nil && strings.Contains(key, ".send."):
			return nil, words.AtKey(key, errors.New("send goes at the top, before the first [table], or in a [[scene]]"))
		case err != nil:
			known := append(params.Names(), others...)
			return nil, words.AtKey(key, fmt.Errorf("unknown key %q; did you mean %s?", words.Clip(key), words.Nearest(key, known)))
		case !param.InPreset():
			return nil, words.AtKey(key, fmt.Errorf("%s belongs to the performance, not to a preset; give it with --set", key))
		}
		value, err := param.Parse(texts[key])
		if err != nil {
			return nil, words.AtKey(key, err)
		}
		changes = append(changes, Change{param, value})
	}
	return changes, nil
}
