// Package shelf answers the preset operations, and keeps the stage's bank in step
// with the state folder.
package shelf

import (
	"cmp"
	"fmt"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/presets"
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

// Register adds the preset operations.
func (sh *Shelf) Register(table *socket.Table) {
	for op := range fileOps {
		table.Answer(op, sh.shelve)
	}
	table.Answer("preset.load", sh.load)
	table.Answer("preset.save", sh.saveAsked)
}

// Read returns every preset, and warns of the files that it cannot use.
func (sh *Shelf) Read() presets.Bank {
	bank, warnings := sh.files.Read()
	sh.notices.Set("presets", warnings...)
	return bank
}

// Reload takes up files that a restore has replaced. The folder is held.
func (sh *Shelf) Reload() { sh.restock(nil) }

// restock reads the shelf and hands it to the stage. The folder is held.
func (sh *Shelf) restock(then func(*stage.Stage)) presets.Bank {
	bank := sh.Read()
	sh.loop.Do(func(s *stage.Stage) {
		if !bank.Equal(s.Bank) {
			s.Bank = bank
			sh.loop.Revise()
		}
		if then != nil {
			then(s)
		}
	})
	return bank
}

func (sh *Shelf) shelve(r remote.Request) (any, error) {
	defer sh.files.Folder.Hold()()
	result, err := fileOps[r.Op](sh.files, sh.restock(nil), r)
	if err != nil || r.Op == "preset.list" || r.Op == "preset.show" {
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
	})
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

// sound is what is playing, to be saved under a name or, with none, its own.
func sound(s *stage.Stage, name string) (presets.Preset, error) {
	if i := s.Bank.Index(s.Preset.Name); name == "" && i >= 0 && s.Bank[i].IsUsers() && !s.Preset.IsUsers() {
		return presets.Preset{}, fmt.Errorf("this sound is not your preset %q, which it would replace; save it by name", s.Preset.Name)
	}
	return presets.Preset{Name: cmp.Or(name, s.Preset.Name), Values: s.Settings.Preset}, nil
}

func (sh *Shelf) saveAsked(r remote.Request) (any, error) {
	preset, err := loop.Ask(sh.loop, func(s *stage.Stage) (presets.Preset, error) { return sound(s, r.Name) })
	if err != nil {
		return nil, err
	}
	return sh.save(preset, r.Program)
}

// save stores a sound. With no program given, it keeps that of the preset it replaces.
func (sh *Shelf) save(preset presets.Preset, program *int) (any, error) {
	defer sh.files.Folder.Hold()()
	preset.Program = presets.NoProgram
	if program != nil {
		preset.Program = *program
	} else if old, err := sh.restock(nil).Named(preset.Name); err == nil {
		preset.Program = old.Program
	}
	if err := sh.files.Save(preset.Name, preset); err != nil {
		return nil, err
	}
	sh.restock(func(s *stage.Stage) {
		// A slow disk leaves time to step to another preset, which must keep its own name.
		playing := s.Settings.Preset == preset.Values || presets.SameName(s.Preset.Name, preset.Name)
		if i := s.Bank.Index(preset.Name); i >= 0 && playing {
			s.Preset = s.Bank[i]
		}
		if s.Report != nil {
			s.Report("saved " + preset.Name)
		}
	})
	return fmt.Sprintf(`saved "%s"`, preset.Name), nil
}

// SaveUnderfoot is the save action: the sound replaces the preset that is loaded. It
// belongs to the control goroutine, and leaves the disk to Run.
func (sh *Shelf) SaveUnderfoot(s *stage.Stage) {
	preset, err := sound(s, "")
	if err != nil {
		sh.notices.Once(err.Error())
		return
	}
	select {
	case sh.underfoot <- preset:
	default:
		sh.notices.Once("a save was not made, because the disk is still busy with earlier ones")
	}
}

// Run makes the saves of SaveUnderfoot, until Finish and the last of them.
func (sh *Shelf) Run() {
	for preset := range sh.underfoot {
		if _, err := sh.save(preset, nil); err != nil {
			sh.notices.Once(err.Error())
		}
	}
}

// Finish is called once the control loop has stopped.
func (sh *Shelf) Finish() { close(sh.underfoot) }
