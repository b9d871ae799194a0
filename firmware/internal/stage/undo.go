package stage

import (
	"errors"

	"treadle/firmware/internal/presets"
)

// unsaved is a sound whose edits were dropped by a load.
type unsaved struct {
	saved, sound presets.Preset
	scene        int
}

func (s *Stage) rememberEdits() {
	if s.loads > 0 && s.Modified() {
		s.dropped = &unsaved{s.Preset, s.Sound(), s.scene}
	}
}

// Undo loads the last sound that was left with unsaved edits, even if its preset has since
// been deleted. The place in a setlist stays.
func (s *Stage) Undo() error {
	back := s.dropped
	if back == nil {
		return errors.New("no unsaved changes have been dropped, so there is nothing to bring back")
	}
	s.dropped = nil
	s.load(back.sound, back.scene)
	s.Preset = back.saved
	if i := s.Bank.Index(back.saved.Name); i >= 0 {
		s.Preset = s.Bank[i]
	}
	return nil
}
