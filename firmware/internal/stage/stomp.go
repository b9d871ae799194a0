package stage

import (
	"time"

	"treadle/firmware/internal/controls"
)

// Stomp does an action, or toggles a parameter.
func (s *Stage) Stomp(target controls.Target, now time.Duration) {
	s.stomp(&controls.Binding{Target: target}, now)
}

func (s *Stage) stomp(b *controls.Binding, now time.Duration) {
	if b.Param != nil {
		s.Set(b.Param, b.Toggled(b.Param.Get(&s.Settings)), now)
		return
	}
	switch b.Name {
	case controls.Tap:
		s.tap(now)
	case controls.Tuner:
		s.tune(!s.Tuning)
	case controls.Next:
		s.stepPreset(1, now)
	case controls.Previous:
		s.stepPreset(-1, now)
	case controls.NextSong:
		s.PlaySong(s.set.song+1, now)
	case controls.PreviousSong:
		s.PlaySong(s.set.song-1, now)
	case controls.NextScene, controls.Scene:
		s.stepScene(1)
	case controls.PreviousScene:
		s.stepScene(-1)
	case controls.Save:
		call(s.OnSave)
	case controls.Gig:
		call(s.OnGig)
	default:
		if scene := b.SceneIndex(); scene >= 0 {
			s.PlayScene(scene)
		} else {
			s.reportf("%s", b.Name)
			s.Act(b.Name)
		}
	}
}

func call(hook func()) {
	if hook != nil {
		hook()
	}
}

// stepPreset follows the setlist if there is one, so that a board with two switches can play a set.
func (s *Stage) stepPreset(by int, now time.Duration) {
	if s.set.list != nil {
		s.PlaySong(s.set.song+by, now)
		return
	}
	from := s.Bank.Index(s.Preset.Name)
	if by < 0 {
		from = max(from, 0)
	}
	s.Load(s.Bank[(from+by+len(s.Bank))%len(s.Bank)])
}

func (s *Stage) tune(on bool) {
	if on != s.Tuning {
		s.Tuning = on
		s.lost.moved(controls.Tuner)
		s.reportf("tuner = %v", on)
	}
}
