package backup

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"treadle/firmware/internal/archive"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
	"treadle/firmware/remote"
)

const (
	mostFileBytes     = 64 << 20
	mostSettingsBytes = 1 << 20
	copyBytes         = 32 << 10
	// wireless holds the hotspot's password and this unit's pairings.
	wireless = "wireless.toml"
)

// folders are the sub-folders that a player fills.
var folders = []string{"amps", "cabs", "controls", "presets", "setlists"}

var errTooLarge = fmt.Errorf("its files are too large: a backup holds at most %d MiB", remote.MostBackup>>20)

// players knows the player's files by their names. It names what belongs rather than what
// does not, so that a secret, or a stranger's file in the folder, is never packed or replaced.
func players(name string) bool {
	if archive.Litter(name) {
		return false
	}
	if top, _, nested := strings.Cut(name, "/"); nested {
		return slices.Contains(folders, top)
	}
	stem, rest, isSettings := strings.Cut(strings.ToLower(name), ".toml")
	return isSettings && stem+".toml" != wireless && (rest == "" || rest[0] == '.')
}

// playersEntries names the player's files and sub-folders at the top of the folder.
func playersEntries(folder *store.Folder) (names []string, err error) {
	entries, err := os.ReadDir(folder.Path("."))
	for _, entry := range entries {
		if slices.Contains(folders, entry.Name()) || !entry.IsDir() && players(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// tally holds a backup and a restore to the same limits, so that whatever is packed can be put back.
type tally struct {
	files int
	bytes uint64
}

func (t *tally) add(name string, size uint64) error {
	most := uint64(mostFileBytes)
	if strings.HasSuffix(strings.ToLower(name), ".toml") {
		most = mostSettingsBytes
	}
	t.files++
	switch t.bytes += size; {
	case size > most:
		return fmt.Errorf("%q is too large: such a file has at most %d MiB", words.Clip(name), most>>20)
	case t.bytes > remote.MostBackup:
		return errTooLarge
	case t.files > archive.MostFiles:
		return fmt.Errorf("it holds more than %d files", archive.MostFiles)
	}
	return nil
}
