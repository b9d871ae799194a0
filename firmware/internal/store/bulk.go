package store

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// Put replaces a file that is too large to have a spare copy.
func (f *Folder) Put(name string, data []byte) error {
	if err := replace(f.disk, f.Path(name), data); err != nil {
		return fmt.Errorf("cannot save %s: %w", f.Path(name), cause(err))
	}
	return nil
}

// Spool is an upload, on the disk rather than in the pedal's locked memory.
type Spool struct {
	*os.File
	Size int64
}

// Spool reads from to its end, into a draft. Close removes it.
func (f *Folder) Spool(from io.Reader) (*Spool, error) {
	var draft *os.File
	err := f.disk.MkdirAll(f.dir)
	if err == nil {
		draft, err = os.CreateTemp(f.dir, draftPrefix)
	}
	if err == nil {
		s := &Spool{File: draft}
		if s.Size, err = io.Copy(draft, from); err == nil {
			return s, nil
		}
		_ = s.Close()
	}
	return nil, fmt.Errorf("cannot take the file into %s: %w", f.dir, cause(err))
}

// Close removes the draft.
func (s *Spool) Close() error { return errors.Join(s.File.Close(), os.Remove(s.Name())) }
