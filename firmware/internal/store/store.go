// Package store keeps the state folder safe from power cuts. Every save is
// atomic and synced, and every file has a last good copy beside it.
package store

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"treadle/firmware/settings"
)

const (
	// GoodSuffix marks the last content that was saved or loaded whole.
	GoodSuffix = ".good"
	badSuffix  = ".bad" // content that would not load
	bakSuffix  = ".bak" // content that a save would have lost

	// endMark closes every saved file. A TOML file cut between two lines is still
	// valid, and only the missing mark gives it away.
	endMark = "# end"
)

// Folder is a state folder. Its methods block on the disk.
type Folder struct {
	dir      string
	disk     disk
	lock     *flock.Flock
	claimed  bool
	changing sync.Mutex
}

// Open names a state folder. Nothing is written until it is claimed or saved to, unless
// a power cut has left a swap half done.
func Open(dir string) *Folder {
	if early := (&Folder{dir: dir, disk: realDisk{}}); exists(early.Path(swapDir)) {
		_ = early.Claim() // whoever has the folder is finishing it
		early.Release()
	}
	return &Folder{dir: dir, disk: realDisk{}}
}

// Path is where a file of the folder is.
func (f *Folder) Path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

// Hold keeps the pedal's other goroutines from changing the folder until release is
// called. The control goroutine never holds it, so a holder may wait for that one.
func (f *Folder) Hold() (release func()) {
	f.changing.Lock()
	return f.changing.Unlock
}

// ErrTaken means that another pedal has claimed the folder.
var ErrTaken = errors.New("another pedal is using it")

// Claim takes the folder for one running pedal. After any error but ErrTaken the
// folder can still be read.
func (f *Folder) Claim() error {
	if err := f.disk.MkdirAll(f.dir); err != nil {
		return cause(err)
	}
	f.lock = flock.New(f.Path(".lock"), flock.SetPermissions(0o664))
	locked, err := f.lock.TryLock()
	if err != nil {
		return cause(err)
	}
	if !locked {
		return ErrTaken
	}
	f.claimed = true
	f.sweep(f.dir, 1)
	_, err = f.finishSwap()
	return cause(err)
}

// sweep removes the drafts that a power cut has left, down to some depth of sub-folders.
func (f *Folder) sweep(dir string, depth int) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = f.disk.RemoveAll(path)
		} else if entry.IsDir() && depth > 0 {
			f.sweep(path, depth-1)
		}
	}
}

// Release gives up the claim.
func (f *Folder) Release() {
	if f.lock != nil {
		_ = f.lock.Unlock()
	}
}

// List returns the names of the TOML files in a sub-folder, as Load takes them.
func (f *Folder) List(dir string) ([]string, error) {
	entries, err := os.ReadDir(f.Path(dir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); strings.EqualFold(filepath.Ext(name), ".toml") && name[0] != '.' && !entry.IsDir() {
			names = append(names, dir+"/"+name)
		}
	}
	return names, err
}

// Backup copies a file that is about to be replaced by something unrelated, and returns the copy's path.
func (f *Folder) Backup(name string) (string, error) {
	path := f.Path(name)
	data, err := settings.Read(path)
	if err == nil {
		err = replace(f.disk, path+bakSuffix, data)
	}
	if err != nil {
		return "", fmt.Errorf("cannot keep a copy of %s: %w", path, cause(err))
	}
	return path + bakSuffix, nil
}

// keep makes a side copy if it can: a full or read-only disk must not stop a load.
func (f *Folder) keep(path string, data []byte) {
	if old, _ := settings.Read(path); f.claimed && !bytes.Equal(old, data) {
		_ = replace(f.disk, path, data)
	}
}

// Save replaces a file and its last good copy.
func (f *Folder) Save(name string, data []byte) error {
	path := f.Path(name)
	data = slices.Concat(data, []byte("\n"+endMark+"\n"))
	var err error
	if old, _ := settings.Read(path); losesComments(old, data) {
		err = replace(f.disk, path+bakSuffix, old)
	}
	if err == nil {
		err = replace(f.disk, path, data)
	}
	if err != nil {
		return fmt.Errorf("cannot save %s: %w", path, cause(err))
	}
	if err := replace(f.disk, path+GoodSuffix, data); err != nil {
		return fmt.Errorf("saved %s, but not its spare copy: %w", path, cause(err))
	}
	return nil
}

func losesComments(old, next []byte) bool {
	for line := range bytes.Lines(old) {
		if line = bytes.TrimSpace(line); bytes.ContainsRune(line, '#') && !bytes.Contains(next, line) {
			return true
		}
	}
	return false
}

// Delete removes a file and its last good copy.
func (f *Folder) Delete(name string) error {
	path := f.Path(name)
	err := f.disk.Remove(path)
	if err == nil {
		_ = f.disk.Remove(path + GoodSuffix) // a copy with no file is never read
		err = f.disk.SyncDir(filepath.Dir(path))
	}
	if err != nil {
		return fmt.Errorf("cannot delete %s: %w", path, cause(err))
	}
	return nil
}

// cause drops the name of a draft from an error.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}
