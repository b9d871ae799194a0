package library

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"treadle/firmware/internal/archive"
	"treadle/firmware/internal/words"
	"treadle/firmware/remote"
)

const (
	mostUnpacked = 512 << 20
	// mostNotes keeps the answer to a zip of a thousand bad files readable.
	mostNotes = 20
)

// importer takes the files of one upload.
type importer struct {
	Library
	kind    *Kind
	replace bool
	there   []File
	data    bytes.Buffer // of one file after another, so that a large zip makes little garbage
	result  remote.Imported
}

// Import checks a file, or each one of its kind in a zip file, and stores those that are good.
func (l Library) Import(k *Kind, r remote.Request, file io.ReaderAt, size int64) (remote.Imported, error) {
	im := &importer{Library: l, kind: k, replace: r.Replace, result: remote.Imported{Imported: []string{}, Notes: []string{}}}
	var err error
	if im.there, err = l.List(k); err != nil {
		return im.result, err
	}
	source := cmp.Or(r.Name, "the upload")
	var magic [2]byte
	switch _, _ = file.ReadAt(magic[:], 0); {
	case string(magic[:]) == "PK":
		if err = im.takeZip(file, size, r.To); err != nil {
			err = fmt.Errorf("%s: %w", source, err)
		}
	case size > mostFileBytes:
		err = tooLarge(source)
	default:
		im.data.Grow(int(size) + bytes.MinRead)
		if _, err = im.data.ReadFrom(io.NewSectionReader(file, 0, size)); err == nil {
			err = im.take(source, cmp.Or(r.To, lastParts(r.Name, 1)))
		}
	}
	if notes := im.result.Notes; len(notes) > mostNotes {
		im.result.Notes = append(notes[:mostNotes], fmt.Sprintf("and %d more notes", len(notes)-mostNotes))
	}
	return im.result, err
}

func (im *importer) takeZip(file io.ReaderAt, size int64, newName string) error {
	z, err := archive.Open(file, size)
	if err != nil {
		return err
	}
	var sources []string
	var unpacked uint64
	files := z.Files[:0]
	for _, f := range z.Files {
		if im.kind.holds(f.Name) && !archive.Litter(f.Name) {
			files, sources = append(files, f), append(sources, f.Name)
			unpacked += min(f.UncompressedSize64, mostFileBytes)
		}
	}
	switch {
	case len(files) == 0:
		return fmt.Errorf("it holds no %s file", im.kind.extension)
	case unpacked > mostUnpacked:
		return fmt.Errorf("it is too large: it unpacks to more than %d MiB; import the files that you need", mostUnpacked>>20)
	case newName != "" && len(files) > 1:
		return fmt.Errorf("it holds %d files, which cannot share one --name", len(files))
	}
	var refusals []error
	buffer := make([]byte, 32<<10)
	for i, name := range im.kind.distinct(sources) {
		source := fmt.Sprintf("%q", words.Clip(sources[i]))
		im.data.Reset()
		if files[i].UncompressedSize64 > mostFileBytes {
			err = tooLarge(source)
		} else if err = archive.Unpack(files[i], &im.data, buffer); err != nil {
			err = fmt.Errorf("%s: %w", source, err)
		} else {
			err = im.take(source, cmp.Or(newName, name))
		}
		if err != nil {
			refusals = append(refusals, err)
			im.result.Notes = append(im.result.Notes, "left out "+err.Error())
		}
	}
	if len(refusals) == len(files) {
		return fmt.Errorf("nothing in it was imported: %w", refusals[0])
	}
	return nil
}

// take stores the file in data.
func (im *importer) take(source, name string) error {
	k, data := im.kind, im.data.Bytes()
	gear, err := k.decode(im.Library, source, data)
	if err != nil {
		return err
	}
	if name = k.clean(name); k.Named(name) == "" {
		return errors.New(source + " needs a name of its own; give one with --name")
	}
	file, same := File{Name: name, kind: k, stored: k.dir + "/" + name + k.extension}, false
	if i := index(im.there, k, name); i >= 0 {
		file = im.there[i]
		old, _ := contents(im.Folder.Path(file.stored))
		again := slices.Contains(im.result.Imported, file.Name)
		if same = bytes.Equal(old, data); !same && (again || !im.replace) {
			return fmt.Errorf("%s: there is already a different %s %q; import with --replace, or under another --name", source, k.Block, file.Name)
		}
	}
	if !same {
		release := im.Folder.Hold()
		err = im.Folder.Put(file.stored, data)
		if release(); err != nil {
			return err
		}
	}
	im.there, im.result.Imported = append(im.there, file), append(im.result.Imported, file.Name)
	for _, note := range gear.Notes {
		im.result.Notes = append(im.result.Notes, file.Name+": "+note)
	}
	return nil
}
