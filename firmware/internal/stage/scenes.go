package stage

import "treadle/firmware/internal/presets"

// Scene is the name of the scene that plays, or empty if the preset has none.
func (s *Stage) Scene() string {
	if len(s.draft.Scenes) == 0 {
		return ""
	}
	return s.draft.Scenes[s.scene].Name
}

// SceneIndex is that scene's place, from 0.
func (s *Stage) SceneIndex() int { return s.scene }

// Scenes names the preset's scenes.
func (s *Stage) Scenes() []string { return s.draft.SceneNames() }

// PlayScene changes to a scene, counted from 0, if the preset has it. The one that is
// left keeps its edits until the preset is loaded again.
func (s *Stage) PlayScene(scene int) {
	if scene >= 0 && scene < len(s.draft.Scenes) {
		s.draft = s.Sound()
		s.enter(scene)
	}
}

func (s *Stage) stepScene(by int) {
	if count := len(s.draft.Scenes); count > 0 {
		s.PlayScene((s.scene + by + count) % count)
	}
}

// enter only changes values, which each block smooths, so there is no gap and tails ring on.
func (s *Stage) enter(scene int) {
	s.Redraft(s.draft, scene)
	if len(s.draft.Scenes) > 0 {
		s.reportf("scene %s", s.Scene())
		s.send(s.draft.Scenes[scene].Send)
	}
}

// Redraft takes a Sound whose scenes or messages have been changed, and the scene to be in.
// It is an edit like any other: unsaved, and it sends nothing.
func (s *Stage) Redraft(sound presets.Preset, scene int) {
	s.draft, s.scene, s.Settings.Preset = sound, scene, sound.In(scene)
	s.lost.forgetLevels()
	s.revision++
}
