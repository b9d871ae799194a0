// Package backup packs what a player has made into a zip file, and puts it back.
package backup

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
	"treadle/firmware/settings"
)

// mark is a backup's comment, by which one with no files is told from any other zip.
const mark = "Treadle backup"

// Snapshot is the player's files at one moment. A save replaces a file and never writes
// into it, so holding them open keeps that moment without holding the folder.
type Snapshot struct {
	remote.File
	files  []opened
	buffer []byte
}

type opened struct {
	header zip.FileHeader
	file   *os.File
}

// Take opens every file. Close the snapshot when it has been written.
func Take(folder *store.Folder) (*Snapshot, error) {
	s := &Snapshot{buffer: make([]byte, copyBytes)}
	s.Name = time.Now().Format("treadle-2006-01-02.zip")
	release := folder.Hold()
	err := s.open(folder)
	if release(); err == nil {
		err = s.measure()
	}
	if err != nil {
		_ = s.Close()
		return nil, fmt.Errorf("cannot back up %s: %w", folder.Path("."), err)
	}
	return s, nil
}

func (s *Snapshot) open(folder *store.Folder) error {
	tops, err := playersEntries(folder)
	if err != nil {
		return err
	}
	var sizes tally
	add := func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !players(name) || spare(folder, name) {
			return err
		}
		info, err := os.Stat(folder.Path(name))
		if err != nil || !info.Mode().IsRegular() {
			return nil //nolint:nilerr // a link to nothing has nothing to keep
		}
		if err := sizes.add(name, uint64(info.Size())); err != nil {
			return err
		}
		file, err := os.Open(folder.Path(name))
		if err != nil {
			return err
		}
		// Files are stored as they are: packing them would take a Pi's time from the sound.
		const utf8Name, version = 0x800, 20
		h, _ := zip.FileInfoHeader(info) // it never fails
		h.Name, h.Flags, h.ReaderVersion, h.CompressedSize64 = name, utf8Name, version, h.UncompressedSize64
		s.files = append(s.files, opened{*h, file})
		return nil
	}
	for _, top := range tops {
		if err := fs.WalkDir(os.DirFS(folder.Path(".")), top, add); err != nil {
			return err
		}
	}
	return nil
}

// spare knows a last good copy that says nothing more than its file.
func spare(folder *store.Folder, name string) bool {
	of, isCopy := strings.CutSuffix(name, store.GoodSuffix)
	if !isCopy {
		return false
	}
	good, _ := settings.Read(folder.Path(name))
	data, err := settings.Read(folder.Path(of))
	return errors.Is(err, fs.ErrNotExist) || bytes.Equal(good, data)
}

// measure finds the checksums and the archive's size, which are sent ahead of the bytes.
func (s *Snapshot) measure() (err error) {
	for i := range s.files {
		sum := crc32.NewIEEE()
		if err := s.copy(sum, &s.files[i]); err != nil {
			return err
		}
		s.files[i].header.CRC32 = sum.Sum32()
	}
	if s.Size, err = s.WriteTo(io.Discard); err == nil && s.Size > remote.MostBackup {
		return errTooLarge
	}
	return err
}

func (s *Snapshot) copy(to io.Writer, f *opened) error {
	size := int64(f.header.UncompressedSize64)
	n, err := io.CopyBuffer(to, io.NewSectionReader(f.file, 0, size), s.buffer)
	if err == nil && n < size {
		return fmt.Errorf("%s changed while it was read; try again", f.header.Name)
	}
	return err
}

// WriteTo writes the archive.
func (s *Snapshot) WriteTo(w io.Writer) (int64, error) {
	out := &counter{Writer: w}
	z := zip.NewWriter(out)
	_ = z.SetComment(mark) // it is short enough
	for i := range s.files {
		content, err := z.CreateRaw(new(s.files[i].header))
		if err == nil {
			err = s.copy(content, &s.files[i])
		}
		if err != nil {
			return out.bytes, err
		}
	}
	err := z.Close()
	return out.bytes, err
}

// Close lets go of the files.
func (s *Snapshot) Close() (err error) {
	for _, f := range s.files {
		err = errors.Join(err, f.file.Close())
	}
	return err
}

type counter struct {
	io.Writer
	bytes int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.bytes += int64(n)
	return n, err
}
