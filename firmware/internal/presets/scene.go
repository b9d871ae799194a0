package presets

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
	"treadle/midi"
)

// MostScenes is how many a preset may have.
const MostScenes = 8

// Scene is its preset with a few values changed.
type Scene struct {
	Name string
	Set  []Change // in the order of their names
	Send []midi.Event
}

func (s Scene) equal(other Scene) bool {
	return s.Name == other.Name && slices.Equal(s.Set, other.Set) && slices.Equal(s.Send, other.Send)
}

func (s Scene) sets(param *params.Param) bool {
	return slices.ContainsFunc(s.Set, func(c Change) bool { return c.Param == param })
}

// Without returns the scene leaving a parameter to the preset.
func (s Scene) Without(param *params.Param) Scene {
	s.Set = slices.DeleteFunc(slices.Clone(s.Set), func(c Change) bool { return c.Param == param })
	return s
}

// With returns the scene with values of its own.
func (s Scene) With(changes ...Change) Scene {
	for _, c := range changes {
		s.Set = append(s.Without(c.Param).Set, c)
		slices.SortFunc(s.Set, func(a, b Change) int { return strings.Compare(a.Param.Name, b.Param.Name) })
	}
	return s
}

// In is the sound of a scene, counted from 0, or the preset's own if it has no such scene.
func (p *Preset) In(scene int) params.Preset {
	if scene >= len(p.Scenes) {
		return p.Values
	}
	return changed(p.Values, p.Scenes[scene].Set)
}

// FindScene takes a scene's name, or else its number from 1.
func (p *Preset) FindScene(nameOrNumber string) (int, error) {
	names := p.SceneNames()
	if i := slices.IndexFunc(names, func(name string) bool { return SameName(name, nameOrNumber) }); i >= 0 {
		return i, nil
	}
	if n, err := strconv.Atoi(nameOrNumber); err == nil && n >= 1 && n <= len(names) {
		return n - 1, nil
	}
	if len(names) == 0 {
		return 0, fmt.Errorf("%q has no scenes; make one with 'treadle scene add'", p.Name)
	}
	return 0, fmt.Errorf("%q has no scene %q; it has %s", p.Name, words.Clip(nameOrNumber), strings.Join(names, ", "))
}

// SceneNames is nil for a preset with none.
func (p *Preset) SceneNames() (names []string) {
	for _, scene := range p.Scenes {
		names = append(names, scene.Name)
	}
	return names
}

// AddScene puts a scene last. One with no name is named after its place.
func (p *Preset) AddScene(scene Scene) error {
	if len(p.Scenes) == MostScenes {
		return errors.New("a preset has at most eight scenes; delete one, or use a second preset")
	}
	if strings.TrimSpace(scene.Name) == "" {
		scene.Name = fmt.Sprint("Scene ", len(p.Scenes)+1)
	}
	return p.PutScene(len(p.Scenes), scene)
}

// PutScene replaces a scene, if the new one is sound.
func (p *Preset) PutScene(i int, scene Scene) (err error) {
	if scene.Name, err = CleanName("scene", scene.Name); err != nil {
		return words.AtKey("name", err)
	}
	sound, err := completed(p.Values, scene.Set)
	if err != nil {
		return inside("set", err)
	}
	scene = scene.With(differences(changed(p.Values, scene.Set), sound)...)
	p.Scenes = slices.Replace(slices.Clone(p.Scenes), i, min(i+1, len(p.Scenes)), scene)
	return nil
}
