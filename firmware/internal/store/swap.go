package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A swap is gathered in a draft folder, which one rename turns into swapDir. From then
// on it is decided, and whoever claims the folder next finishes it.
const (
	swapDir   = ".swap"
	arriving  = "new"     // in swapDir: what is still to be moved in
	leaving   = "leaving" // in swapDir: the names that go with nothing in their place
	displaced = "old"     // in swapDir: what has been moved out
	// keptDir has a numbered folder for what each swap replaced.
	keptDir = "replaced"
)

// Swap is new files that take the place of old ones together, or not at all.
type Swap struct {
	folder *Folder
	draft  string
	dirs   []string // that have gained a file
}

// BeginSwap starts one in a folder that has been claimed. Defer Discard.
func (f *Folder) BeginSwap() (*Swap, error) {
	s := &Swap{folder: f, draft: draftIn(f.dir)}
	if err := f.disk.MkdirAll(filepath.Join(s.draft, arriving)); err != nil {
		return nil, f.cannotWrite(err)
	}
	return s, nil
}

func (f *Folder) cannotWrite(err error) error {
	return fmt.Errorf("cannot write in %s: %w", f.dir, cause(err))
}

// Discard drops a swap that was not committed.
func (s *Swap) Discard() { _ = s.folder.disk.RemoveAll(s.draft) }

// Add writes one of the new files. The name has been checked to stay inside the folder.
func (s *Swap) Add(name string, fill func(io.Writer) error) error {
	path := filepath.Join(s.draft, arriving, filepath.FromSlash(name))
	for dir := filepath.Dir(path); dir != s.draft && !slices.Contains(s.dirs, dir); dir = filepath.Dir(dir) {
		s.dirs = append(s.dirs, dir)
	}
	err := s.folder.disk.MkdirAll(filepath.Dir(path))
	if err == nil {
		err = create(s.folder.disk, path, fill)
	}
	if errors.As(err, new(*fs.PathError)) {
		return s.folder.cannotWrite(err)
	}
	return err
}

// Commit moves the named files and sub-folders out, and the new ones in. kept is the
// folder that now has the old ones, if there were any. The folder is held.
func (s *Swap) Commit(old []string) (kept string, err error) {
	f := s.folder
	if _, err = f.finishSwap(); err == nil {
		err = s.decide(old)
	}
	if err != nil {
		return "", f.cannotWrite(err)
	}
	if kept, err = f.finishSwap(); err != nil {
		return "", fmt.Errorf("%w; the rest is done when the pedal next starts", f.cannotWrite(err))
	}
	return kept, nil
}

func (s *Swap) decide(old []string) error {
	d := s.folder.disk
	var going []string
	for _, name := range old {
		if !exists(filepath.Join(s.draft, arriving, name)) {
			going = append(going, name)
		}
		// A folder that cannot be written cannot be moved either, and later is too late to find out.
		if info, err := os.Lstat(s.folder.Path(name)); err == nil && info.IsDir() {
			probe := draftIn(s.folder.Path(name))
			if err := errors.Join(d.MkdirAll(probe), d.Remove(probe)); err != nil {
				return fmt.Errorf("%s belongs to another user, or the disk is full", name)
			}
		}
	}
	err := create(d, filepath.Join(s.draft, leaving), func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(going, "/"))
		return err
	})
	if err == nil {
		err = d.MkdirAll(filepath.Join(s.draft, displaced))
	}
	if err == nil {
		err = syncDirs(d, append(s.dirs, s.draft)...)
	}
	if err == nil {
		err = d.Rename(s.draft, s.folder.Path(swapDir))
	}
	return err
}

// finishSwap does whatever is left of a swap that has been decided. Each step may be done twice.
func (f *Folder) finishSwap() (kept string, err error) {
	dir := f.Path(swapDir)
	if !exists(dir) {
		return "", nil
	}
	from, aside := filepath.Join(dir, arriving), filepath.Join(dir, displaced)
	if exists(aside) {
		if err := f.exchange(dir, from, aside); err != nil {
			return "", err
		}
		if old, _ := os.ReadDir(aside); len(old) > 0 {
			kept = unused(f.Path(keptDir) + string(filepath.Separator))
			if err := f.disk.MkdirAll(f.Path(keptDir)); err != nil {
				return "", err
			}
			if err := f.disk.Rename(aside, kept); err != nil {
				return "", err
			}
			if err := syncDirs(f.disk, f.Path(keptDir), f.dir); err != nil {
				return "", err
			}
		}
	}
	if err := f.disk.RemoveAll(dir); err != nil {
		return "", err
	}
	return kept, f.disk.SyncDir(f.dir)
}

func (f *Folder) exchange(dir, from, aside string) error {
	list, _ := os.ReadFile(filepath.Join(dir, leaving)) // gone only once all is done
	going := strings.FieldsFunc(string(list), func(r rune) bool { return r == '/' })
	coming, _ := os.ReadDir(from)
	for _, entry := range coming {
		going = append(going, entry.Name())
	}
	if err := f.disk.SyncDir(f.dir); err != nil {
		return err
	}
	for _, name := range going {
		to := filepath.Join(aside, name)
		if exists(to) {
			to = unused(to + ".")
		}
		if err := f.disk.Rename(f.Path(name), to); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := syncDirs(f.disk, aside, f.dir); err != nil {
		return err
	}
	for _, entry := range coming {
		if err := f.disk.Rename(filepath.Join(from, entry.Name()), f.Path(entry.Name())); err != nil {
			return err
		}
	}
	return f.disk.SyncDir(f.dir)
}

// unused ends a path with the first number that nothing has.
func unused(prefix string) string {
	for n := 1; ; n++ {
		if path := fmt.Sprint(prefix, n); !exists(path) {
			return path
		}
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
