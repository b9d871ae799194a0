package config

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/teach"
	"treadle/firmware/internal/words"
)

// Controls is the key of the controls map. It is not in the file: choosing a map
// copies it to the bindings in use, where learn and calibrate build on it.
const Controls = "controls"

const (
	// keptMaps holds the bindings that a change of map has put aside, and any that the player adds.
	keptMaps = "controls"
	// learned names bindings in use that are no other map's.
	learned = "learned"
)

type namedMap struct {
	name string
	text []byte // as the pedal writes it, so that two can be compared
}

func knownMaps(folder *store.Folder) (all []namedMap) {
	for _, name := range controls.Builtins() {
		if m, err := controls.Open(name); err == nil {
			all = append(all, namedMap{name, m.TOML()})
		}
	}
	files, _ := folder.List(keptMaps)
	for _, file := range files {
		name := words.Fold(strings.TrimSuffix(path.Base(file), path.Ext(file)))
		if m, found, _ := store.Load(folder, file, controls.Parse); found && name != learned && named(all, name) < 0 {
			all = append(all, namedMap{name, m.TOML()})
		}
	}
	return all
}

func named(all []namedMap, name string) int {
	return slices.IndexFunc(all, func(m namedMap) bool { return m.name == name })
}

// Maps names the built-in maps, and then the kept ones.
func Maps(folder *store.Folder) (names []string) {
	for _, m := range knownMaps(folder) {
		names = append(names, m.name)
	}
	return names
}

func inUse(folder *store.Folder, all []namedMap) namedMap {
	m, found, _ := store.Load(folder, teach.ControlsFile, controls.Parse)
	if !found {
		return all[named(all, "default")]
	}
	text := m.TOML()
	if i := slices.IndexFunc(all, func(other namedMap) bool { return bytes.Equal(other.text, text) }); i >= 0 {
		return all[i]
	}
	return namedMap{learned, text}
}

func mapInUse(folder *store.Folder) string { return inUse(folder, knownMaps(folder)).name }

// useMap keeps learned bindings before it replaces them, so a power cut between the two loses nothing.
func useMap(folder *store.Folder, typed string) (said string, err error) {
	all, name := knownMaps(folder), cmp.Or(words.Fold(typed), "default")
	old, i := inUse(folder, all), named(all, name)
	switch {
	case old.name == name:
		return "", nil
	case i < 0:
		return "", fmt.Errorf("controls: there is no map %q; choose one of %s", words.Clip(typed), strings.Join(Maps(folder), ", "))
	case old.name == learned:
		kept := freeName(folder)
		if err := folder.Save(keptMaps+"/"+kept+".toml", old.text); err != nil {
			return "", err
		}
		said = fmt.Sprintf("your learned bindings are kept; 'treadle config set controls=%s' brings them back", kept)
	}
	return said, folder.Save(teach.ControlsFile, all[i].text)
}

func freeName(folder *store.Folder) string {
	for n := 1; ; n++ {
		name := fmt.Sprint(learned, "-", n)
		if _, err := os.Lstat(folder.Path(keptMaps + "/" + name + ".toml")); err != nil {
			return name
		}
	}
}
