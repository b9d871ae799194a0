package backup

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"treadle/firmware/internal/archive"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
	"treadle/firmware/remote"
)

// Register adds backup and restore. reload takes up the restored files, with the folder held.
func Register(table *socket.Table, folder *store.Folder, reload func()) {
	table.Download("backup", func(remote.Request) (remote.File, socket.Content, error) {
		s, err := Take(folder)
		if err != nil {
			return remote.File{}, nil, err
		}
		return s.File, s, nil
	})
	table.Upload("restore", remote.MostBackup, func(r remote.Request, body io.Reader) (any, error) {
		spool, err := folder.Spool(body)
		if err != nil {
			return nil, err
		}
		defer spool.Close()
		return Restore(folder, cmp.Or(r.Name, "the archive"), spool, spool.Size, reload)
	})
}

// Restore replaces the player's files in a claimed folder with an archive's. name is for messages.
func Restore(folder *store.Folder, name string, file io.ReaderAt, size int64, reload func()) (said string, err error) {
	refuse := func(err error) (string, error) { return "", fmt.Errorf("%s is not restored: %w", name, err) }
	entries, strangers, err := check(file, size)
	if err != nil {
		return refuse(err)
	}
	swap, err := folder.BeginSwap()
	if err != nil {
		return refuse(err)
	}
	defer swap.Discard()
	buffer := make([]byte, copyBytes)
	for _, e := range entries {
		if err := swap.Add(e.name, func(w io.Writer) error { return archive.Unpack(e.file, w, buffer) }); err != nil {
			return refuse(fmt.Errorf("%q: %w", words.Clip(e.name), err))
		}
	}

	defer folder.Hold()()
	old, err := playersEntries(folder)
	if err != nil {
		return refuse(err)
	}
	kept, err := swap.Commit(old)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	reload()
	said = "restored " + words.Count(len(entries), "file")
	if len(strangers) > 0 {
		said += fmt.Sprintf(", and left out %d that a backup does not hold, such as %q", len(strangers), words.Clip(strangers[0]))
	}
	if kept != "" {
		said += "; what was there is in " + kept
	}
	return said, nil
}

type entry struct {
	name string // in the state folder
	file *zip.File
}

// check reads an archive's list, and sorts it into the player's files and others.
func check(file io.ReaderAt, size int64) (entries []entry, strangers []string, err error) {
	if size > remote.MostBackup {
		return nil, nil, errTooLarge
	}
	z, err := archive.Open(file, size)
	if err != nil {
		return nil, nil, err
	}
	var all []entry
	for _, f := range z.Files {
		name := strings.ReplaceAll(f.Name, `\`, "/") // as some Windows tools write them
		drive := len(name) > 2 && name[1:3] == ":/"
		if drive || !filepath.IsLocal(name) || slices.Contains(archive.Parts(name), "..") || strings.ContainsRune(name, 0) {
			return nil, nil, fmt.Errorf("the path %q leaves the state folder", words.Clip(f.Name))
		}
		if !f.Mode().IsRegular() {
			return nil, nil, fmt.Errorf("%q is a link or a device, and not a file", words.Clip(f.Name))
		}
		if !archive.Litter(name) {
			all = append(all, entry{path.Clean(name), f})
		}
	}
	unwrap(all)

	var sizes tally
	seen := map[string]bool{}
	for _, e := range all {
		if err := sizes.add(e.name, e.file.UncompressedSize64); err != nil {
			return nil, nil, err
		}
		switch {
		case seen[e.name]:
			return nil, nil, fmt.Errorf("it holds %q twice", words.Clip(e.name))
		case players(e.name):
			entries = append(entries, e)
		default:
			strangers = append(strangers, e.name)
		}
		seen[e.name] = true
	}
	// A pack of cabinets or a friend's presets can have a backup's folders, and would replace everything.
	if z.Comment != mark && !seen["state.toml"] && !seen["config.toml"] && !seen["controls.toml"] {
		return nil, nil, errors.New("it is not a backup, as it has no state.toml, config.toml or controls.toml; presets, amps and cabs are added with their own import")
	}
	return entries, strangers, nil
}

// unwrap drops the one folder that a desktop puts around files that it has unpacked and packed again.
func unwrap(all []entry) {
	if len(all) == 0 {
		return
	}
	top, _, _ := strings.Cut(all[0].name, "/")
	if slices.Contains(folders, top) || slices.ContainsFunc(all, func(e entry) bool { return !strings.HasPrefix(e.name, top+"/") }) {
		return
	}
	for i := range all {
		all[i].name = all[i].name[len(top)+1:]
	}
}
