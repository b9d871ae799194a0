package stage

import (
	"slices"
	"time"

	"treadle/dsp"
	"treadle/dsp/voice"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/params"
)

// stream is the engine that plays, and what it was last handed.
type stream struct {
	engine *engine.Engine
	tone   engine.Tone
	foot   dsp.Foot
	delay  int
}

// Attach gives the stage a new stream to play through.
func (s *Stage) Attach(e *engine.Engine, now time.Duration) {
	s.engine = e
	s.tone, s.foot = engine.Tone{}, dsp.Foot{}
	s.Publish(now)
}

// Publish hands whatever has changed to the audio thread. Call it after a batch
// of inputs, and at Deadline.
func (s *Stage) Publish(now time.Duration) {
	if s.engine == nil {
		return
	}
	set := &s.Settings
	tone := engine.Tone{Sound: set.Sound, Loads: s.loads, Voice: voice.Settings{
		Descriptor:  slices.Index(descriptors, set.Voice.Descriptor),
		GateDB:      set.Voice.GateDB,
		SmoothingMS: set.Voice.SmoothingMS,
		Range:       s.Calibration.Voice[set.Voice.Descriptor],
	}}
	if s.LacksVoice() {
		for _, source := range []*string{&tone.Sound.Wah.Source, &tone.Sound.Mod.Source} {
			if *source == "voice" {
				*source = "pedal"
			}
		}
	}
	if tone != s.tone {
		s.tone = tone
		s.delay = s.engine.SetTone(&s.tone)
	}
	foot := dsp.Foot{
		Position: set.Position, Placed: s.placed, Volume: set.Mode == params.Volume, Resting: s.Resting(now),
		Bypass: set.Bypass, Mute: s.Tuning || s.Muted, Tempo: s.Tempo, Beat: s.beat.marked, Marks: s.beat.marks,
	}
	if foot != s.foot {
		s.foot = foot
		s.engine.SetFoot(foot)
	}
}

var descriptors = voice.Descriptors()

// LacksVoice is true while the preset wants a voice that the stream does not
// have. The treadle stands in for it.
func (s *Stage) LacksVoice() bool {
	return s.engine != nil && !s.engine.HasVoice() && s.Settings.Uses("voice")
}

// Delay is the frames by which the sound delays the guitar.
func (s *Stage) Delay() int { return s.delay }
