// Package ledger keeps what a unit knows of its own radios. It holds a password,
// and pairings that no other unit has the keys for, so it is not backed up.
package ledger

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pelletier/go-toml/v2"
)

const (
	fileName = "wireless.toml"
	format   = 1
)

// Page is the file's contents.
type Page struct {
	Format   int     `toml:"format"`
	Network  string  `toml:"network,omitempty"`
	Password string  `toml:"password,omitempty"`
	Silenced Radios  `toml:"silenced,omitempty"` // by gig mode, which owes them their power back
	Pedals   []Pedal `toml:"pedal,omitempty"`
}

// Radios is a set of them.
type Radios struct {
	WiFi      bool `toml:"wifi,omitempty"`
	Bluetooth bool `toml:"bluetooth,omitempty"`
}

// Pedal is a Bluetooth device that the player paired as one.
type Pedal struct {
	Address string `toml:"address"`
	Name    string `toml:"name"`
	Kind    string `toml:"kind"`
}

// Ledger is safe from any goroutine. Reading never waits for the disk.
type Ledger struct {
	Warning string // about the file as it was found

	path    string
	page    atomic.Pointer[Page]
	writing sync.Mutex
	damaged bool
}

// Open reads the ledger of a state folder.
func Open(state string) *Ledger {
	l, page := &Ledger{path: filepath.Join(state, fileName)}, Page{Format: format}
	l.page.Store(&page)
	if _, err := os.Lstat(l.path); err != nil {
		return l
	}
	data, err := os.ReadFile(l.path)
	if err == nil && (toml.Unmarshal(data, &page) != nil || len(data) == 0) {
		err = errors.New("it is damaged")
	}
	if err != nil {
		// It may have been the only record that Wi-Fi is owed.
		l.damaged, page = true, Page{Format: format, Silenced: Radios{WiFi: true}}
		l.Warning = fmt.Sprintf("%s cannot be read (%v); pair the pedals again, and take a new code from 'treadle hotspot'", l.path, err)
	}
	return l
}

// Read gives the page, which must not be changed.
func (l *Ledger) Read() *Page { return l.page.Load() }

// Write changes the page once the change is safely on the disk.
func (l *Ledger) Write(change func(*Page)) error {
	l.writing.Lock()
	defer l.writing.Unlock()
	page := *l.Read()
	if page.Format > format {
		return fmt.Errorf("%s is from a later Treadle; update this one", l.path)
	}
	page.Pedals = slices.Clone(page.Pedals)
	change(&page)
	if err := l.save(page); err != nil {
		return fmt.Errorf("cannot save %s: %w; make room, or make the disk writable", l.path, err)
	}
	l.page.Store(&page)
	return nil
}

func (l *Ledger) save(page Page) error {
	data, err := toml.Marshal(page)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(l.path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if l.damaged {
		if err := os.Rename(l.path, l.path+".bad"); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		l.damaged = false
	}
	if err := os.Rename(file.Name(), l.path); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(l.path)); err == nil {
		_ = folder.Sync() // not every system can
		folder.Close()
	}
	return nil
}
