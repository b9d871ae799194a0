// Package archive opens zip files that anybody may have made, within limits.
package archive

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

const (
	// MostFiles is the most that an archive may hold.
	MostFiles = 10000
	// mostIndex bounds the memory that the list of files takes before they can be counted.
	mostIndex = 4 << 20
)

var errTooMany = fmt.Errorf("it holds more than %d files", MostFiles)

// Zip is an archive's files, without its folders.
type Zip struct {
	Files   []*zip.File
	Comment string
}

// Open reads the list of files. Their names are as the archive has them, and may lead anywhere.
func Open(file io.ReaderAt, size int64) (Zip, error) {
	index := &rationed{ReaderAt: file, left: mostIndex}
	r, err := zip.NewReader(index, size)
	switch {
	case errors.Is(err, errTooMany):
		return Zip{}, err
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return Zip{}, errors.New("it is not a zip file, or is cut short; copy it again")
	}
	index.left = 1 << 62
	files := slices.DeleteFunc(slices.Clone(r.File), func(f *zip.File) bool { return strings.HasSuffix(f.Name, "/") })
	if len(files) > MostFiles {
		return Zip{}, errTooMany
	}
	return Zip{files, r.Comment}, nil
}

// Litter knows the hidden files that a desktop adds to an archive.
func Litter(name string) bool {
	return slices.ContainsFunc(Parts(name), func(part string) bool {
		return part == "__MACOSX" || part[0] == '.' && part != "." && part != ".."
	})
}

// Parts splits a name at either kind of slash.
func Parts(name string) []string {
	return strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' })
}

// Unpack writes a file's content, which is never longer than the archive says.
func Unpack(f *zip.File, to io.Writer, buffer []byte) error {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return errors.New("it has a password; unpack it on a computer first")
	}
	content, err := f.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return errors.New("it is packed by a rare method; unpack it on a computer first")
	} else if err != nil {
		return errDamaged
	}
	defer content.Close()
	for {
		n, err := content.Read(buffer)
		if _, err := to.Write(buffer[:n]); err != nil {
			return err
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errDamaged
		}
	}
}

var errDamaged = errors.New("it is damaged; copy the archive again")

type rationed struct {
	io.ReaderAt
	left int64
}

func (r *rationed) ReadAt(p []byte, at int64) (int, error) {
	if r.left -= int64(len(p)); r.left < 0 {
		return 0, errTooMany
	}
	return r.ReaderAt.ReadAt(p, at)
}
