package library

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/socket"
	"treadle/firmware/remote"
)

// Format is what a stream plays at, as far as a cost depends on it.
type Format struct{ Rate, Buffer int }

// Usual stands in while there is no stream.
var Usual = Format{Rate: 48000, Buffer: 64}

// Desk answers the library's operations, for a running pedal or for a folder.
type Desk struct {
	Library
	Bank    func() presets.Bank
	Format  func() Format
	Changed func() // is called when files may have come or gone
}

// Register adds list, show, delete and import, for each kind.
func (d Desk) Register(table *socket.Table) {
	// One file is read at a time, which bounds the memory and keeps a measurement true.
	var reading sync.Mutex
	inTurn := func(r remote.Request, file *io.SectionReader) (any, error) {
		reading.Lock()
		defer reading.Unlock()
		return d.Answer(r, file)
	}
	for _, k := range Kinds {
		table.Answer(k.Block+".list", func(remote.Request) (any, error) { return d.list(k) })
		for _, verb := range []string{".show", ".delete"} {
			table.Answer(k.Block+verb, func(r remote.Request) (any, error) { return inTurn(r, nil) })
		}
		table.Upload(k.Block+".import", remote.MostLibraryUpload, func(r remote.Request, body io.Reader) (any, error) {
			spool, err := d.Folder.Spool(body)
			if err != nil {
				return nil, err
			}
			defer spool.Close()
			return inTurn(r, io.NewSectionReader(spool, 0, spool.Size))
		})
	}
}

// Answer does one operation. Only an import has a file.
func (d Desk) Answer(r remote.Request, file *io.SectionReader) (any, error) {
	for _, k := range Kinds {
		switch r.Op {
		case k.Block + ".list":
			return d.list(k)
		case k.Block + ".show":
			return d.show(k, r.Name)
		case k.Block + ".delete":
			defer d.Changed()
			return d.delete(k, r.Name)
		case k.Block + ".import":
			if file != nil {
				defer d.Changed()
				return d.Import(k, r, file, file.Size())
			}
		}
	}
	return nil, fmt.Errorf("the library has no operation %q", r.Op)
}

// users returns the presets that name each file, by its key.
func (d Desk) users(k *Kind) map[string][]string {
	users, bank := map[string][]string{}, d.Bank()
	for i := range bank {
		for _, name := range k.NamesIn(&bank[i]) {
			if key := k.Key(name); !slices.Contains(users[key], bank[i].Name) {
				users[key] = append(users[key], bank[i].Name)
			}
		}
	}
	return users
}

func (f File) row(users map[string][]string) remote.LibraryFile {
	return remote.LibraryFile{Name: f.Name, Bytes: f.bytes, UsedBy: append([]string{}, users[f.kind.Key(f.Name)]...)}
}

func (d Desk) list(k *Kind) ([]remote.LibraryFile, error) {
	files, err := d.List(k)
	rows, users := make([]remote.LibraryFile, len(files)), d.users(k)
	for i, f := range files {
		rows[i] = f.row(users)
	}
	return rows, err
}

func (d Desk) show(k *Kind, name string) (any, error) {
	f, err := d.Find(k, name)
	if err != nil {
		return nil, err
	}
	gear, err := d.Read(f)
	if err != nil {
		return nil, err
	}
	row, format := f.row(d.users(k)), d.Format()
	row.About, row.Notes, row.Rate, row.Buffer = gear.About, gear.Notes, format.Rate, format.Buffer
	for _, way := range gear.Ways {
		row.Costs = append(row.Costs, way.Measure(format))
	}
	return row, nil
}

// Measure times one channel on this machine.
func (w Way) Measure(f Format) remote.Cost {
	ns := w.Cost(float64(f.Rate), f.Buffer)
	load := ns * float64(f.Rate) / 1e9
	return remote.Cost{Size: w.Size, Kind: w.Kind, NSPerFrame: ns, Load: load, Fits: load <= MostLoad}
}

func (d Desk) delete(k *Kind, name string) (string, error) {
	users := d.users(k)
	defer d.Folder.Hold()()
	f, err := d.Find(k, name)
	if err != nil {
		return "", err
	}
	said := fmt.Sprintf(`deleted "%s"`, f.Name)
	if usedBy := f.row(users).UsedBy; len(usedBy) > 0 {
		said += fmt.Sprintf(`; these presets now play without their %s: "%s"`, k.Block, strings.Join(usedBy, `", "`))
	}
	return said, d.Folder.Delete(f.stored)
}
