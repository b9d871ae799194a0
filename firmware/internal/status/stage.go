package status

import (
	"time"

	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// describeStage adds what the player has set. It belongs to the control goroutine.
func describeStage(status *remote.Status, s *stage.Stage, now time.Duration) {
	status.Mode, status.Position, status.Bypass = s.Settings.Mode, s.Settings.Position, s.Settings.Bypass
	status.Preset, status.Modified, status.Resting = s.Preset.Name, s.Modified(), s.Resting(now)
	status.Tempo = s.Tempo
	status.Scene, status.Scenes = s.Scene(), s.Scenes()
	status.Setlist, status.Song = s.Song()
	status.Warnings = append(status.Warnings, s.Warnings()...)
	if s.Lesson != nil {
		status.Learning = s.Lesson.Target.Name
	}
	if s.LacksVoice() {
		status.Warnings = append(status.Warnings, "the preset follows a voice, but there is no --voice-input; the treadle moves it instead")
	}
}
