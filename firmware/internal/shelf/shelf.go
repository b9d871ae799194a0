// Package shelf answers the preset and setlist operations, and keeps the stage's bank
// and setlist in step with the state folder.
package shelf

import (
	"fmt"
	"strings"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/setlists"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// Shelf is the presets of a running pedal.
type Shelf struct {
	files     presets.Shelf
	loop      *loop.Loop
	notices   *notices.Board
	underfoot chan presets.Preset // saves that the control goroutine must not wait for
}

// New makes a shelf of a folder's presets and the factory's.
func New(folder *store.Folder, l *loop.Loop, n *notices.Board) *Shelf {
	return &Shelf{files: presets.Shelf{Folder: folder}, loop: l, notices: n, underfoot: make(chan presets.Preset, 4)}
}

// Register adds the operations.
func (sh *Shelf) Register(table *socket.Table) {
	for op := range fileOps {
		table.Answer(op, sh.shelve)
	}
	table.Answer("setlist.list", sh.listSets)
	table.Answer("setlist.use", sh.use)
	table.Answer("preset.load", sh.load)
	table.Answer("preset.undo", sh.undo)
	table.Answer("preset.save", sh.saveAsked)
}

// Read returns every preset, and warns of the files that it cannot use.
func (sh *Shelf) Read() presets.Bank {
	bank, _ := sh.read()
	return bank
}

func (sh *Shelf) read() (presets.Bank, []setlists.Setlist) {
	bank, warnings := sh.files.Read()
	sh.notices.Set("presets", warnings...)
	lists, warnings := binder(sh.files).Read()
	sh.notices.Set("setlists", warnings...)
	return bank, lists
}

// Reload takes up files that a restore has replaced. The folder is held.
func (sh *Shelf) Reload() { sh.restock(nil) }

// restock reads the shelf and hands it to the stage. The folder is held.
func (sh *Shelf) restock(then func(*stage.Stage)) presets.Bank {
	bank, lists := sh.read()
	sh.loop.Do(func(s *stage.Stage) {
		if !bank.Equal(s.Bank) {
			s.Bank = bank
			sh.loop.Revise()
		}
		if then != nil {
			then(s)
		}
		keepPlace(s, lists)
	})
	return bank
}

// keepPlace hands the stage its setlist as it now is. One that is gone is left.
func keepPlace(s *stage.Stage, lists []setlists.Setlist) {
	list, song := s.Setlist()
	if list == nil {
		return
	}
	_, title := s.Song()
	if i := setlists.Index(lists, list.Name); i < 0 {
		s.Follow(nil, 0)
	} else if !lists[i].Equal(list) {
		s.Follow(&lists[i], lists[i].Find(title, song))
	}
}

func (sh *Shelf) shelve(r remote.Request) (any, error) {
	defer sh.files.Folder.Hold()()
	result, err := fileOps[r.Op](sh.files, sh.restock(nil), r)
	if err != nil || r.Op == "preset.list" || r.Op == "preset.show" || r.Op == "setlist.show" {
		return result, err
	}
	sh.restock(func(s *stage.Stage) {
		name := s.Preset.Name
		if r.Op == "preset.rename" && presets.SameName(r.Name, name) {
			name = r.To
		}
		// What is playing goes on playing, and now differs from its file or not.
		if i := s.Bank.Index(name); i >= 0 {
			s.Preset = s.Bank[i]
		}
		if list, song := s.Setlist(); r.Op == "setlist.rename" && list != nil && presets.SameName(r.Name, list.Name) {
			s.Follow(&setlists.Setlist{Name: strings.TrimSpace(r.To), Songs: list.Songs}, song)
		}
	})
	sh.loop.Revise()
	return result, nil
}

func (sh *Shelf) load(r remote.Request) (any, error) {
	defer sh.files.Folder.Hold()()
	preset, err := sh.restock(nil).Pick(r.Name)
	if err == nil {
		sh.loop.Do(func(s *stage.Stage) { s.Load(preset) })
	}
	return fmt.Sprintf(`loaded "%s"`, preset.Name), err
}

func (sh *Shelf) undo(remote.Request) (any, error) {
	return loop.Ask(sh.loop, func(s *stage.Stage) (string, error) {
		err := s.Undo()
		return fmt.Sprintf(`brought back "%s", with its changes`, s.Preset.Name), err
	})
}

// listSets adds the player's place to the setlist that is in use.
func (sh *Shelf) listSets(remote.Request) (any, error) {
	defer sh.files.Folder.Hold()()
	rows := describeSets(sh.files, sh.restock(nil))
	return loop.Ask(sh.loop, func(s *stage.Stage) ([]remote.Setlist, error) {
		if list, song := s.Setlist(); list != nil {
			markPlace(rows, list.Name, song)
		}
		return rows, nil
	})
}

func (sh *Shelf) use(r remote.Request) (any, error) {
	defer sh.files.Folder.Hold()()
	list, song, said, err := chosen(sh.files, r)
	if err == nil {
		sh.restock(func(s *stage.Stage) {
			s.Follow(list, song)
			s.PlaySong(song, sh.loop.Now())
		})
	}
	return said, err
}
