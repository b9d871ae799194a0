package shelf

import (
	"fmt"

	"treadle/firmware/internal/place"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/setlists"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// fileOps are the operations that do not touch the sound.
var fileOps = map[string]func(presets.Shelf, presets.Bank, remote.Request) (any, error){
	"preset.list":    listPresets,
	"preset.show":    showPreset,
	"preset.delete":  deletePreset,
	"preset.import":  importPreset,
	"preset.rename":  renamePreset,
	"preset.program": programPreset,

	"setlist.show":   showSet,
	"setlist.import": importSet,
	"setlist.new":    newSet,
	"setlist.rename": renameSet,
	"setlist.delete": deleteSet,
	"setlist.add":    addSong,
	"setlist.edit":   editSong,
	"setlist.move":   moveSong,
	"setlist.remove": removeSong,
}

// Offline answers straight from a state folder whatever needs no sound. The place in a
// setlist is then the one that the next start goes to.
func Offline(folder *store.Folder, r remote.Request) (result any, warnings []string, err error) {
	files := presets.Shelf{Folder: folder}
	bank, warnings := files.Read()
	lists, damaged := binder(files).Read()
	warnings = append(warnings, damaged...)
	stored, _ := place.ReadSong(folder)
	switch op := fileOps[r.Op]; {
	case op != nil:
		if result, err = op(files, bank, r); err == nil {
			err = keepStoredPlace(folder, stored, r)
		}
	case r.Op == "setlist.list":
		rows := describeSets(files, bank)
		if i := setlists.Index(lists, stored.Setlist); i >= 0 {
			markPlace(rows, stored.Setlist, lists[i].Find(stored.Title, stored.Place))
		}
		result = rows
	case r.Op == "setlist.use":
		result, err = useAtNextStart(files, bank, r)
	default:
		err = fmt.Errorf("%s needs a running pedal", r.Op)
	}
	return result, warnings, err
}

func keepStoredPlace(folder *store.Folder, song place.Song, r remote.Request) error {
	switch inUse := presets.SameName(song.Setlist, r.Name); {
	case song.Setlist == "":
		return nil
	case r.Op == "setlist.rename" && inUse:
		song.Setlist = r.To
	case r.Op == "setlist.delete" && inUse:
		song = place.Song{}
	case r.Op == "preset.rename" && presets.SameName(song.Preset, r.Name):
		song.Preset = r.To
	default:
		return nil
	}
	return song.Save(folder)
}

func useAtNextStart(files presets.Shelf, bank presets.Bank, r remote.Request) (string, error) {
	list, i, said, err := chosen(files, r)
	if err != nil {
		return "", err
	}
	var song place.Song
	if list != nil {
		song = place.Song{Setlist: list.Name, Place: i, Title: list.Songs[i].Title}
		if bank.Index(list.Songs[i].Preset) >= 0 {
			song.Preset = list.Songs[i].Preset
		}
	}
	return said + ", from the next start", song.Save(files.Folder)
}
