package stage

import (
	"slices"
	"strings"
	"time"

	"treadle/dsp/pedalboard"
	"treadle/dsp/voice"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/params"
)

// stream is the engine that plays, and what it was last handed.
type stream struct {
	// Fit, if not nil, is given a copy of each sound before it is handed over, to attach the
	// files that it names. It must not block.
	Fit func(board *pedalboard.Settings, rate, channels int)

	engine *engine.Engine
	tone   tone
	foot   pedalboard.Foot
	delays []engine.Delay
}

// tone is all that an engine.Tone is made from.
type tone struct {
	sound, kept pedalboard.Settings
	voice       voice.Settings
	loads       int
}

// Attach gives the stage a new stream to play through.
func (s *Stage) Attach(e *engine.Engine, now time.Duration) (loopLost bool) {
	loopLost = s.engine != nil && e.Inherit(s.engine)
	s.engine, s.tone, s.foot = e, tone{}, pedalboard.Foot{}
	s.Publish(now)
	return loopLost
}

// Refit makes the next Publish call Fit again, as when a file has been read.
func (s *Stage) Refit() { s.tone = tone{} }

// Act does one of params.Actions, if there is a stream.
func (s *Stage) Act(action string) {
	if s.engine != nil {
		s.engine.Stomp(action)
	}
}

// Loop reads the looper's loop. It is nil before the first stream.
func (s *Stage) Loop() engine.Loop {
	if s.engine == nil {
		return nil
	}
	return s.engine.Loop()
}

// Publish hands whatever has changed to the audio thread. Call it after a batch
// of inputs, and at Deadline.
func (s *Stage) Publish(now time.Duration) {
	if s.keepUp(now); s.engine == nil {
		return
	}
	set := &s.Settings
	next := tone{sound: set.Sound, kept: set.Kept, loads: s.loads, voice: voice.Settings{
		Descriptor:  slices.Index(descriptors, set.Voice.Descriptor),
		GateDB:      set.Voice.GateDB,
		SmoothingMS: set.Voice.SmoothingMS,
		Range:       s.Calibration.Voice[set.Voice.Descriptor],
	}}
	if next != s.tone {
		s.tone = next
		s.delays = s.engine.SetTone(&engine.Tone{Sound: s.board(), Voice: next.voice, Loads: next.loads})
	}
	foot := pedalboard.Foot{
		Position: set.Position, Placed: s.placed, Volume: set.Mode == params.Volume, Resting: s.Resting(now),
		Bypass: set.Bypass, Mute: s.Tuning || s.Muted, Tempo: s.Tempo, Beat: s.beat.marked, Marks: s.beat.marks,
	}
	if foot != s.foot {
		s.foot = foot
		s.engine.SetFoot(foot)
	}
	s.engine.Tend()
}

// board is the sound as this stream can play it.
func (s *Stage) board() *pedalboard.Settings {
	board := s.Settings.Board()
	if s.LacksVoice() {
		for _, p := range params.Table {
			if strings.HasSuffix(p.Name, ".source") && p.Board.Get(board) == "voice" {
				p.Board.Set(board, "pedal")
			}
		}
	}
	if s.Fit != nil {
		s.Fit(board, s.engine.Rate, s.engine.Channels)
	}
	return board
}

var descriptors = voice.Descriptors()

// LacksVoice is true while the preset wants a voice that the stream does not
// have. The treadle stands in for it.
func (s *Stage) LacksVoice() bool {
	return s.engine != nil && !s.engine.HasVoice() && s.Settings.Uses("voice")
}

// Delays is the blocks that delay the guitar.
func (s *Stage) Delays() []engine.Delay { return s.delays }

// Delay is the frames by which the whole sound delays the guitar.
func (s *Stage) Delay() (frames int) {
	for _, d := range s.delays {
		frames += d.Frames
	}
	return frames
}

// WahDelay is the wah's share of that.
func (s *Stage) WahDelay() int {
	if i := slices.IndexFunc(s.delays, func(d engine.Delay) bool { return d.Block == "wah" }); i >= 0 {
		return s.delays[i].Frames
	}
	return 0
}
