// Package library keeps amp captures and cabinet impulse responses in the state folder.
// A name is looked for among the files that are there, and is never made into a path.
package library

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
)

// MostLoad is the share of the audio thread's time that a sound may be planned to take. The
// rest is for the sound card's own work, and for buffers that are slower than those measured.
const MostLoad = 0.7

// ReadWAV returns up to so many seconds of a WAV file, and what was wrong with its length.
type ReadWAV = func(file io.Reader, name string, seconds float64) (rate int, channels [][]float32, warning string, err error)

// Library reads the folder afresh each time, so files can be dropped in. Its methods block on the disk.
type Library struct {
	Folder  *store.Folder
	ReadWAV ReadWAV
}

// File is a file of the library, as it was when it was listed.
type File struct {
	Name     string
	kind     *Kind
	stored   string // its name in the state folder
	bytes    int64
	modified time.Time
}

// List returns a kind's files, by name.
func (l Library) List(k *Kind) ([]File, error) {
	entries, err := os.ReadDir(l.Folder.Path(k.dir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var files []File
	for _, entry := range entries {
		if name := entry.Name(); k.holds(name) && name[0] != '.' {
			if f, ok := l.stat(File{Name: strings.TrimSuffix(name, path.Ext(name)), kind: k, stored: k.dir + "/" + name}); ok {
				files = append(files, f)
			}
		}
	}
	slices.SortStableFunc(files, func(a, b File) int { return strings.Compare(words.Fold(a.Name), words.Fold(b.Name)) })
	return files, err
}

func (l Library) stat(f File) (_ File, ok bool) {
	info, err := os.Stat(l.Folder.Path(f.stored))
	if err != nil || !info.Mode().IsRegular() {
		return f, false
	}
	f.bytes, f.modified = info.Size(), info.ModTime()
	return f, true
}

// Unchanged is true while a file is as it was listed.
func (l Library) Unchanged(f File) bool {
	now, ok := l.stat(f) // the zero File is the folder itself, and not ok
	return ok && now.bytes == f.bytes && now.modified.Equal(f.modified)
}

// MissingError means that the library has no file of a name.
type MissingError struct{ error }

// Find returns the file of a name.
func (l Library) Find(k *Kind, name string) (File, error) {
	files, err := l.List(k)
	if err != nil {
		return File{}, err
	}
	if i := index(files, k, name); i >= 0 {
		return files[i], nil
	}
	mend := fmt.Sprintf("add it with 'treadle %s import FILE'", k.Block)
	if isPath(name) {
		mend = "it takes a name and not a path, so " + mend
	} else if len(files) > 0 {
		names := make([]string, len(files))
		for i, f := range files {
			names[i] = f.Name
		}
		mend = fmt.Sprintf("did you mean %q? If not, %s", words.Nearest(name, names), mend)
	}
	return File{}, MissingError{fmt.Errorf("the library has no %s %q; %s", k.Block, words.Clip(name), mend)}
}

func index(files []File, k *Kind, name string) int {
	key := k.Key(name)
	return slices.IndexFunc(files, func(f File) bool { return k.Key(f.Name) == key })
}

func isPath(name string) bool { return strings.ContainsAny(name, `/\`) }

// Read reads and checks a file.
func (l Library) Read(f File) (*Gear, error) { return l.readPath(f.kind, l.Folder.Path(f.stored)) }

func (l Library) readPath(k *Kind, path string) (*Gear, error) {
	data, err := contents(path)
	if err != nil {
		return nil, err
	}
	return k.decode(l, path, data)
}

func contents(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a file", path)
	case info.Size() > mostFileBytes:
		return nil, tooLarge(path)
	}
	return os.ReadFile(path)
}

func tooLarge(name string) error {
	return fmt.Errorf("%s is too large: a capture or an impulse response has at most %d MiB", name, mostFileBytes>>20)
}
