// Package staged writes output files that appear only when they are whole.
package staged

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File is written under a hidden name beside its destination. A device or a
// named pipe cannot be replaced, and is written directly.
type File struct {
	*os.File
	name  string // as the user gave it
	final string // empty when there is nothing left to rename
}

// Create starts the file at path. Defer Discard, and call Commit on success.
func Create(path string) (*File, error) {
	final := path
	if target, err := filepath.EvalSymlinks(path); err == nil {
		final = target
	}
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		direct, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, cannotWrite(path, err)
		}
		return &File{File: direct, name: path}, nil
	}
	hidden := filepath.Join(filepath.Dir(final), ".treadle-"+rand.Text()[:10]+".part")
	file, err := os.OpenFile(hidden, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	if exists {
		_ = file.Chmod(old.Mode().Perm()) // FAT has no permissions to keep
	}
	return &File{File: file, name: path, final: final}, nil
}

// Commit gives finished files their names. All are flushed to the disk before
// the first is renamed, so a full disk replaces none. Nil files are passed over.
func Commit(files ...*File) error {
	for _, f := range files {
		if f == nil {
			continue
		}
		if f.final != "" {
			if err := f.Sync(); err != nil {
				return cannotWrite(f.name, err)
			}
		}
		if err := f.Close(); err != nil {
			return cannotWrite(f.name, err)
		}
	}
	for _, f := range files {
		if f == nil || f.final == "" {
			continue
		}
		if err := os.Rename(f.Name(), f.final); err != nil {
			return cannotWrite(f.name, err)
		}
		f.final = ""
	}
	return nil
}

// Discard removes a file that was not committed. It accepts nil.
func (f *File) Discard() {
	if f == nil {
		return
	}
	_ = f.Close()
	if f.final != "" {
		_ = os.Remove(f.Name())
	}
}

// cannotWrite names the user's path and not the hidden one.
func cannotWrite(path string, err error) error {
	if cause := new(fs.PathError); errors.As(err, &cause) {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Write makes the file at path from what fill writes.
func Write(path string, fill func(io.Writer) error) error {
	file, err := Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := fill(file); err != nil {
		return cannotWrite(path, err)
	}
	return Commit(file)
}
