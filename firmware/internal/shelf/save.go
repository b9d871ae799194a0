package shelf

import (
	"cmp"
	"fmt"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// sound is what is playing, to be saved under a name or, with none, its own.
func sound(s *stage.Stage, name string) (presets.Preset, error) {
	if i := s.Bank.Index(s.Preset.Name); name == "" && i >= 0 && s.Bank[i].IsUsers() && !s.Preset.IsUsers() {
		return presets.Preset{}, fmt.Errorf("this sound is not your preset %q, which it would replace; save it by name", s.Preset.Name)
	}
	sound := s.Sound()
	sound.Name = cmp.Or(name, sound.Name)
	return sound, nil
}

func (sh *Shelf) saveAsked(r remote.Request) (any, error) {
	preset, err := loop.Ask(sh.loop, func(s *stage.Stage) (presets.Preset, error) { return sound(s, r.Name) })
	if err != nil {
		return nil, err
	}
	return sh.save(preset, r)
}

// save stores a sound. But for what r asks, it keeps the program and bank of the preset it replaces.
func (sh *Shelf) save(preset presets.Preset, r remote.Request) (any, error) {
	defer sh.files.Folder.Hold()()
	preset.Slot = presets.NoSlot
	if old, err := sh.restock(nil).Named(preset.Name); err == nil {
		preset.Slot = old.Slot
	}
	preset.Slot = asked(preset.Slot, r)
	if err := sh.files.Save(preset.Name, preset); err != nil {
		return nil, err
	}
	sh.restock(func(s *stage.Stage) {
		// A slow disk leaves time to step to another preset, which must keep its own name.
		playing := preset.SoundsLike(new(s.Sound())) || presets.SameName(s.Preset.Name, preset.Name)
		if i := s.Bank.Index(preset.Name); i >= 0 && playing {
			s.Preset = s.Bank[i]
		}
		if s.Report != nil {
			s.Report("saved " + preset.Name)
		}
	})
	return fmt.Sprintf(`saved "%s"`, preset.Name) + stranded(sh.files, &preset), nil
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
		if _, err := sh.save(preset, remote.Request{}); err != nil {
			sh.notices.Once(err.Error())
		}
	}
}

// Finish is called once the control loop has stopped.
func (sh *Shelf) Finish() { close(sh.underfoot) }
