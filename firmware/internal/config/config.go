// Package config stores the settings that belong to the unit and not to a sound. It
// gives a meaning to one key only, [Controls]; the hardware side reads the others.
package config

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

// File is in the state folder.
const File = "config.toml"

var (
	wholeNumber = regexp.MustCompile(`^(0|[1-9]\d{0,8})$`)
	validKey    = regexp.MustCompile(`^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*$`)
)

func parse(path string, data []byte) (map[string]string, error) {
	var file struct {
		Values map[string]string `toml:"*"`
	}
	err := settings.Decode(path, data, &file, nil)
	return file.Values, err
}

func stored(folder *store.Folder) (values map[string]string, warning string) {
	values = map[string]string{}
	found, _, warning := store.Load(folder, File, parse)
	maps.Copy(values, found)
	return values, warning
}

// Read returns the settings by their dotted keys, and what was wrong with the file.
func Read(folder *store.Folder) (values map[string]string, warning string) {
	values, warning = stored(folder)
	values[Controls] = mapInUse(folder)
	return values, warning
}

// Change stores settings; an empty value removes its key. said is what the player
// should know of it, if anything. The folder is held.
func Change(folder *store.Folder, changes map[string]string) (said string, err error) {
	before, _ := stored(folder)
	values := maps.Clone(before)
	for key, value := range changes {
		switch {
		case !validKey.MatchString(key) || key == "format":
			return "", fmt.Errorf("%q is not the name of a setting", words.Clip(key))
		case key == Controls:
		case value == "":
			delete(values, key)
		default:
			values[key] = value
		}
	}
	if name, asked := changes[Controls]; asked {
		if said, err = useMap(folder, name); err != nil {
			return "", err
		}
	}
	if maps.Equal(values, before) {
		return said, nil
	}
	text := bytes.NewBufferString("format = 1\n")
	for _, key := range slices.Sorted(maps.Keys(values)) {
		value := values[key]
		if !wholeNumber.MatchString(value) {
			value = words.Quote(strings.ToValidUTF8(value, "?"))
		}
		fmt.Fprintf(text, "%s = %s\n", key, value)
	}
	return said, folder.Save(File, text.Bytes())
}
