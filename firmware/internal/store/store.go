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
	goodSuffix = ".good" // the last content that was saved or loaded whole
	badSuffix  = ".bad"  // content that would not load
	bakSuffix  = ".bak"  // content that a save would have lost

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

// Open names a state folder. Nothing is written until it is claimed or saved to.
func Open(dir string) *Folder { return &Folder{dir: dir, disk: realDisk{}} }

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
	return nil
}

// sweep removes the drafts that a power cut has left, down to some depth of sub-folders.
func (f *Folder) sweep(dir string, depth int) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = f.disk.Remove(path)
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

// Load parses a file, or its last good copy if it is damaged. found is false if
// there is neither; warning says what was wrong. A missing file is not damage.
func Load[T any](f *Folder, name string, parse func(path string, data []byte) (T, error)) (value T, found bool, warning string) {
	path := f.Path(name)
	data, err := settings.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return value, false, ""
	}
	good, _ := settings.Read(path + goodSuffix)
	switch {
	case err != nil:
	case len(bytes.TrimSpace(data)) == 0:
		err = fmt.Errorf("%s is empty", path)
	case cutShort(data, bytes.TrimSpace(good)):
		err = fmt.Errorf("%s is cut short; if you meant that, give it a last line of %q", path, endMark)
	default:
		if value, err = parse(path, data); err == nil {
			f.keep(path+goodSuffix, data)
			return value, true, ""
		}
	}
	if len(data) > 0 {
		f.keep(path+badSuffix, data)
	}
	if len(good) > 0 {
		if last, failed := parse(path, good); failed == nil {
			return last, true, fmt.Sprintf("%v (its last good copy is in use, and the file is kept)", err)
		}
	}
	var none T
	return none, false, fmt.Sprintf("%v (it is passed over, and the file is kept)", err)
}

// cutShort knows a file that is the start of its good copy, and has lost either
// its end mark or part of a line.
func cutShort(data, whole []byte) bool {
	rest, starts := bytes.CutPrefix(whole, data)
	if !starts || len(rest) == 0 {
		return false
	}
	betweenLines := bytes.ContainsAny([]byte{data[len(data)-1], rest[0]}, "\r\n")
	return !betweenLines || bytes.HasSuffix(whole, []byte(endMark))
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
	if err := replace(f.disk, path+goodSuffix, data); err != nil {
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
		_ = f.disk.Remove(path + goodSuffix) // a copy with no file is never read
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
