package knobs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/remote"
)

// draft is the sound while an operation changes its scenes. It reaches the stage only if all goes well.
type draft struct {
	presets.Preset
	playing int
}

// find takes no name for the scene that plays.
func (d *draft) find(name string) (int, error) {
	if name == "" && len(d.Scenes) > 0 {
		return d.playing, nil
	}
	return d.FindScene(name)
}

// change edits one scene.
func (d *draft) change(name string, edit func(scene *presets.Scene, sound *params.Settings) error) (string, error) {
	i, err := d.find(name)
	if err != nil {
		return "", err
	}
	scene := d.Scenes[i]
	if err := edit(&scene, &params.Settings{Preset: d.In(i)}); err != nil {
		return "", err
	}
	if err := d.PutScene(i, scene); err != nil {
		return "", err
	}
	return fmt.Sprintf(`changed scene %d, "%s"`, i+1, d.Scenes[i].Name), nil
}

func (d *draft) checkFree(name string, own int) error {
	if i := slices.IndexFunc(d.Scenes, func(s presets.Scene) bool { return presets.SameName(s.Name, name) }); i >= 0 && i != own {
		return fmt.Errorf("there is already a scene %q; choose another name", d.Scenes[i].Name)
	}
	return nil
}

// add starts a scene from what is playing, so the sound does not change.
func (d *draft) add(r remote.Request) (string, error) {
	scene := presets.Scene{Name: r.Name}
	if len(d.Scenes) > 0 {
		scene.Set = d.Scenes[d.playing].Set
	}
	if err := cmp.Or(d.checkFree(r.Name, -1), d.AddScene(scene)); err != nil {
		return "", err
	}
	d.playing = len(d.Scenes) - 1
	return fmt.Sprintf(`made scene %d, "%s"`, d.playing+1, d.Scenes[d.playing].Name), nil
}

func (d *draft) rename(r remote.Request) (string, error) {
	return d.change(r.Name, func(scene *presets.Scene, _ *params.Settings) error {
		own, _ := d.find(r.Name)
		scene.Name = r.To
		return d.checkFree(r.To, own)
	})
}

func (d *draft) move(r remote.Request) (string, error) {
	from, err := d.find(r.Name)
	if err != nil {
		return "", err
	}
	if r.Index == nil || *r.Index < 0 || *r.Index >= len(d.Scenes) {
		return "", fmt.Errorf("a scene of %q takes a place from 1 to %d", d.Name, len(d.Scenes))
	}
	scene, to := d.Scenes[from], *r.Index
	d.Scenes = slices.Insert(slices.Delete(slices.Clone(d.Scenes), from, from+1), to, scene)
	switch {
	case d.playing == from:
		d.playing = to
	case from < d.playing && d.playing <= to:
		d.playing--
	case to <= d.playing && d.playing < from:
		d.playing++
	}
	return fmt.Sprintf(`"%s" is scene %d`, scene.Name, to+1), nil
}

func (d *draft) remove(r remote.Request) (string, error) {
	i, err := d.find(r.Name)
	if err != nil {
		return "", err
	}
	said := fmt.Sprintf(`deleted scene "%s"`, d.Scenes[i].Name)
	if d.Scenes = slices.Delete(slices.Clone(d.Scenes), i, i+1); i <= d.playing {
		d.playing = max(d.playing-1, 0)
	}
	return said, nil
}

// set gives a scene values of its own. A name alone takes the value that it has there.
func (d *draft) set(r remote.Request) (string, error) {
	return d.change(r.Name, func(scene *presets.Scene, sound *params.Settings) error {
		for _, text := range r.Set {
			name, typed, valued := strings.Cut(text, "=")
			param, err := params.Find(name)
			if err != nil {
				return err
			}
			if !param.InPreset() {
				return fmt.Errorf("%s belongs to the performance, not to a scene; change it with 'treadle set'", param.Name)
			}
			value := param.Get(sound)
			if valued {
				if value, err = param.Parse(typed); err != nil {
					return err
				}
			}
			*scene = scene.With(presets.Change{Param: param, Value: value})
		}
		return nil
	})
}

func (d *draft) unset(r remote.Request) (string, error) {
	return d.change(r.Name, func(scene *presets.Scene, _ *params.Settings) error {
		for _, name := range r.Set {
			param, err := params.Find(name)
			if err != nil {
				return err
			}
			*scene = scene.Without(param)
		}
		return nil
	})
}

func (d *draft) sceneSend(r remote.Request) (string, error) {
	return d.change(r.Name, func(scene *presets.Scene, _ *params.Settings) (err error) {
		scene.Send, err = presets.ParseSends(r.Set)
		return err
	})
}

func (d *draft) presetSend(r remote.Request) (said string, err error) {
	d.Send, err = presets.ParseSends(r.Set)
	return fmt.Sprintf(`changed what "%s" sends`, d.Name), err
}
