package shelf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/setlists"
	"treadle/firmware/internal/words"
	"treadle/firmware/remote"
)

// songAsked is the setlist that a request names, and the place of one of its songs.
func songAsked(files presets.Shelf, r remote.Request) (list setlists.Setlist, song int, err error) {
	if list, err = binder(files).Named(r.Name); err != nil {
		return list, 0, err
	}
	if r.Index == nil {
		return list, 0, errors.New("say which song, by its index")
	}
	return list, *r.Index, checkPlace(list, *r.Index, len(list.Songs))
}

func checkPlace(list setlists.Setlist, place, places int) error {
	switch {
	case places == 0:
		return fmt.Errorf("%q has no songs; add one with 'treadle setlist add'", list.Name)
	case place < 0 || place >= places:
		return fmt.Errorf("%q has no place %d; it takes 1 to %d", list.Name, place+1, places)
	}
	return nil
}

// fill takes a song's keys as KEY=VALUE. An empty value is as if the key were left out.
func fill(song *setlists.Song, bank presets.Bank, keys []string) (err error) {
	for _, text := range keys {
		switch key, value, _ := strings.Cut(text, "="); words.Fold(key) {
		case "title":
			song.Title = value
		case "scene":
			song.Scene = value
		case "tempo":
			if song.Tempo = 0; value != "" {
				song.Tempo, err = words.Number(value)
			}
		case "preset":
			// The editor sends every key, and a song whose preset is missing may still be retitled.
			if !presets.SameName(value, song.Preset) {
				var p presets.Preset
				p, err = bank.Pick(value)
				song.Preset = p.Name
			}
		default:
			err = fmt.Errorf("a song has a title, a preset, a scene and a tempo, not %q", words.Clip(key))
		}
		if err != nil {
			return err
		}
	}
	if i := bank.Index(song.Preset); i >= 0 && song.Scene != "" {
		scene, err := bank[i].FindScene(song.Scene)
		if err != nil {
			return err
		}
		song.Scene = bank[i].Scenes[scene].Name
	}
	return nil
}

func addSong(files presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	list, err := binder(files).Named(r.Name)
	if err != nil {
		return nil, err
	}
	var song setlists.Song
	place := len(list.Songs)
	if r.Index != nil {
		place = *r.Index
	}
	if err := cmp.Or(checkPlace(list, place, len(list.Songs)+1), fill(&song, bank, r.Set)); err != nil {
		return nil, err
	}
	list.Songs = slices.Insert(list.Songs, place, song)
	return fmt.Sprintf(`"%s" is song %d of "%s"`, cmp.Or(song.Title, song.Preset), place+1, list.Name), binder(files).Save(list.Name, list)
}

func editSong(files presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	list, i, err := songAsked(files, r)
	if err == nil {
		err = fill(&list.Songs[i], bank, r.Set)
	}
	if err != nil {
		return nil, err
	}
	return fmt.Sprintf(`changed song %d of "%s"`, i+1, list.Name), binder(files).Save(list.Name, list)
}

func moveSong(files presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	list, i, err := songAsked(files, r)
	to := int(r.Value)
	if err := cmp.Or(err, checkPlace(list, to, len(list.Songs))); err != nil {
		return nil, err
	}
	song := list.Songs[i]
	list.Songs = slices.Insert(slices.Delete(list.Songs, i, i+1), to, song)
	return fmt.Sprintf(`"%s" is song %d of "%s"`, song.Title, to+1, list.Name), binder(files).Save(list.Name, list)
}

func removeSong(files presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	list, i, err := songAsked(files, r)
	if err != nil {
		return nil, err
	}
	said := fmt.Sprintf(`took "%s" out of "%s"`, list.Songs[i].Title, list.Name)
	list.Songs = slices.Delete(list.Songs, i, i+1)
	return said, binder(files).Save(list.Name, list)
}
