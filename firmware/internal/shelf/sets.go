package shelf

import (
	"cmp"
	"fmt"
	"slices"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/setlists"
	"treadle/firmware/remote"
)

func binder(files presets.Shelf) setlists.Binder { return setlists.Binder{Folder: files.Folder} }

func describeSets(files presets.Shelf, bank presets.Bank) []remote.Setlist {
	lists, _ := binder(files).Read()
	rows := make([]remote.Setlist, len(lists))
	for i, list := range lists {
		rows[i] = remote.Setlist{Name: list.Name, Songs: make([]remote.Song, len(list.Songs))}
		for j, song := range list.Songs {
			preset := bank.Index(song.Preset)
			rows[i].Songs[j] = remote.Song{
				Title: song.Title, Preset: song.Preset, Scene: song.Scene, Tempo: song.Tempo,
				Missing: preset < 0, MissingScene: preset >= 0 && lacksScene(&bank[preset], song),
			}
		}
	}
	return rows
}

func lacksScene(p *presets.Preset, song setlists.Song) bool {
	_, err := p.FindScene(song.Scene)
	return song.Scene != "" && err != nil
}

// stranded ends a sentence about a preset with its songs whose scenes it lacks.
func stranded(files presets.Shelf, p *presets.Preset) (said string) {
	lists, _ := binder(files).Read()
	for _, list := range lists {
		for _, song := range list.Songs {
			if presets.SameName(song.Preset, p.Name) && lacksScene(p, song) {
				said += fmt.Sprintf(`; "%s" in "%s" wants the scene "%s", which is missing`, song.Title, list.Name, song.Scene)
			}
		}
	}
	return said
}

func markPlace(rows []remote.Setlist, name string, song int) {
	for i := range rows {
		if presets.SameName(rows[i].Name, name) {
			rows[i].Playing = &song
		}
	}
}

// chosen is the setlist and the song that setlist.use asks for. With no name there is none.
func chosen(files presets.Shelf, r remote.Request) (list *setlists.Setlist, song int, said string, err error) {
	if r.Name == "" {
		return nil, 0, "no setlist is in use", nil
	}
	r.Index = cmp.Or(r.Index, new(0))
	named, song, err := songAsked(files, r)
	if err != nil {
		return nil, 0, "", err
	}
	return &named, song, fmt.Sprintf(`"%s" is at song %d of %d, "%s"`, named.Name, song+1, len(named.Songs), named.Songs[song].Title), nil
}

func showSet(files presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	list, err := binder(files).Named(r.Name)
	return string(list.TOML()), err
}

func importSet(files presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	list, err := setlists.Parse(cmp.Or(r.Name, "imported.toml"), r.Data)
	if err != nil {
		return nil, err
	}
	list.Name = cmp.Or(r.To, list.Name)
	if old, err := binder(files).Named(list.Name); err == nil && !r.Replace && !slices.Equal(old.Songs, list.Songs) {
		return nil, fmt.Errorf("there is already a different setlist %q; import with --replace, or under another --name", old.Name)
	}
	said := fmt.Sprintf(`imported "%s"`, list.Name)
	for _, song := range list.Songs {
		if bank.Index(song.Preset) < 0 {
			said += fmt.Sprintf(`; "%s" wants the preset "%s", which is missing`, song.Title, song.Preset)
		}
	}
	return said, binder(files).Save(list.Name, list)
}

func newSet(files presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	return fmt.Sprintf(`made "%s"`, r.Name), binder(files).Save("", setlists.Setlist{Name: r.Name})
}

func renameSet(files presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	list, err := binder(files).Named(r.Name)
	if err != nil {
		return nil, err
	}
	old := list.Name
	list.Name = r.To
	return fmt.Sprintf(`renamed "%s" to "%s"`, old, r.To), binder(files).Save(old, list)
}

func deleteSet(files presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	return fmt.Sprintf(`deleted "%s"`, r.Name), binder(files).Delete(r.Name)
}
