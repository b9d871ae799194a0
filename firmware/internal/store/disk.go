package store

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// disk is every step of a save, so that a test can fail each in turn.
type disk interface {
	MkdirAll(path string) error
	Create(path string) (file, error)
	Rename(from, to string) error
	Remove(path string) error
	RemoveAll(path string) error
	SyncDir(path string) error
}

type file interface {
	io.WriteCloser
	Sync() error
}

type realDisk struct{}

func (realDisk) MkdirAll(path string) error   { return os.MkdirAll(path, 0o775) }
func (realDisk) Rename(from, to string) error { return os.Rename(from, to) }
func (realDisk) Remove(path string) error     { return os.Remove(path) }
func (realDisk) RemoveAll(path string) error  { return os.RemoveAll(path) }

func (realDisk) Create(path string) (file, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o664)
}

func (realDisk) SyncDir(path string) error {
	if runtime.GOOS == "windows" {
		return nil // it cannot sync a folder
	}
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

const draftPrefix = ".draft-"

func draftIn(dir string) string { return filepath.Join(dir, draftPrefix+rand.Text()[:10]) }

// create makes a new file, and returns once its content is on the disk.
func create(d disk, path string, fill func(io.Writer) error) error {
	f, err := d.Create(path)
	if err != nil {
		return err
	}
	if err = fill(f); err == nil {
		err = f.Sync()
	}
	if closing := f.Close(); err == nil {
		err = closing
	}
	return err
}

func syncDirs(d disk, dirs ...string) error {
	for _, dir := range dirs {
		if err := d.SyncDir(dir); err != nil {
			return err
		}
	}
	return nil
}

// replace leaves path with either its old content or data, wherever the power fails.
func replace(d disk, path string, data []byte) error {
	dir := filepath.Dir(path)
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		if err := d.MkdirAll(dir); err != nil {
			return err
		}
		if err := d.SyncDir(filepath.Dir(dir)); err != nil {
			return err
		}
	}
	draft := draftIn(dir)
	err := create(d, draft, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err == nil {
		err = d.Rename(draft, path)
	}
	if err != nil {
		_ = d.Remove(draft) // Claim sweeps up what this misses
		return err
	}
	return d.SyncDir(dir)
}
