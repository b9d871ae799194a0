package setlists

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
)

const dir = "setlists"

// Binder is the player's setlists. Every method reads the folder afresh, so files can
// be dropped in or edited at any time.
type Binder struct{ Folder *store.Folder }

// Read returns every setlist by name, and what was wrong with any file.
func (b Binder) Read() (lists []Setlist, warnings []string) {
	files, err := b.Folder.List(dir)
	if err != nil {
		warnings = append(warnings, "cannot read the setlists: "+err.Error())
	}
	for _, file := range files {
		l, found, warning := store.Load(b.Folder, file, Parse)
		if warning != "" {
			warnings = append(warnings, warning)
		}
		if l.file = file; !found {
			continue
		}
		if i := Index(lists, l.Name); i >= 0 {
			warnings = append(warnings, fmt.Sprintf("%s is passed over: %s is also named %q", b.Folder.Path(file), lists[i].file, l.Name))
			continue
		}
		lists = append(lists, l)
	}
	slices.SortFunc(lists, func(x, y Setlist) int { return strings.Compare(words.Fold(x.Name), words.Fold(y.Name)) })
	return lists, warnings
}

// Index finds a setlist by name, or returns -1.
func Index(lists []Setlist, name string) int {
	return slices.IndexFunc(lists, func(l Setlist) bool { return presets.SameName(l.Name, name) })
}

// Named finds a setlist by name.
func (b Binder) Named(name string) (Setlist, error) {
	lists, _ := b.Read()
	if i := Index(lists, name); i >= 0 {
		return lists[i], nil
	}
	if len(lists) == 0 {
		return Setlist{}, fmt.Errorf("there is no setlist %q, nor any other; make one with 'treadle setlist new'", words.Clip(name))
	}
	names := make([]string, len(lists))
	for i := range lists {
		names[i] = lists[i].Name
	}
	return Setlist{}, fmt.Errorf("there is no setlist %q; did you mean %q? 'treadle setlist list' shows them all", words.Clip(name), words.Nearest(name, names))
}

// Save stores l in place of the setlist named old, if there is one.
func (b Binder) Save(old string, l Setlist) (err error) {
	if l, err = Checked(l.Name, l.Songs); err != nil {
		return err
	}
	lists, _ := b.Read()
	was, namesake := Index(lists, old), Index(lists, l.Name)
	switch {
	case namesake >= 0 && namesake != was:
		return fmt.Errorf("there is already a setlist %q; delete it or choose another name", lists[namesake].Name)
	case was >= 0:
		return b.Folder.Save(lists[was].file, l.TOML())
	}
	return b.Folder.Save(presets.FreeFile(b.Folder, dir, l.Name), l.TOML())
}

// Delete removes a setlist.
func (b Binder) Delete(name string) error {
	l, err := b.Named(name)
	if err != nil {
		return err
	}
	return b.Folder.Delete(l.file)
}

// Using describes each song that has a preset.
func (b Binder) Using(preset string) (songs []string) {
	lists, _ := b.Read()
	for _, l := range lists {
		for _, song := range l.Songs {
			if presets.SameName(song.Preset, preset) {
				songs = append(songs, fmt.Sprintf(`"%s" in "%s"`, song.Title, l.Name))
			}
		}
	}
	return songs
}

// Repoint gives a preset's songs its new name.
func (b Binder) Repoint(old, preset string) (err error) {
	lists, _ := b.Read()
	for _, l := range lists {
		was := slices.Clone(l.Songs)
		for i := range l.Songs {
			if presets.SameName(l.Songs[i].Preset, old) {
				l.Songs[i].Preset = preset
			}
		}
		if !slices.Equal(was, l.Songs) {
			err = errors.Join(err, b.Folder.Save(l.file, l.TOML()))
		}
	}
	return err
}
