package stage

import (
	"slices"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/midi"
)

// output is the state of what goes to other gear.
type output struct {
	thru  bool
	clock *metronome // nil while the pedal sends none
	lit   map[lamp]bool

	sent   []midi.Event // by presets and scenes, of late
	sentAt time.Duration
	fresh  bool // some of them since the last keepUp
	hushed bool
}

// slowestEcho is far beyond what the ports take for an echo, since all that is at stake
// here is one preset's messages and never a stomp.
const slowestEcho = time.Second

// hear hushes the sends that a message leads to, if it may be one of them coming back
// through slow gear. Otherwise a preset that sends its own program would do so for ever.
func (o *output) hear(e midi.Event) {
	e.Port = 0
	o.hushed = slices.Contains(o.sent, e)
}

func (o *output) keepUp(bpm float64, now time.Duration) {
	if o.clock.follow(bpm); o.fresh {
		o.fresh, o.sentAt = false, now
	} else if now-o.sentAt > slowestEcho {
		o.sent = nil
	}
}

// lamp is a light on a controller, and what it shows.
type lamp struct {
	off    midi.Event
	target string
}

// Relay chooses whether the pedal sends its tempo as MIDI clock, and whether it passes on what it hears.
func (s *Stage) Relay(clock, thru bool) {
	s.out.thru = thru
	if !clock {
		s.out.clock.stop()
		s.out.clock = nil
	} else if s.out.clock == nil && s.Out != nil {
		s.out.clock = startMetronome(s.Tempo, s.Out)
	}
}

// send takes a preset's or a scene's messages.
func (s *Stage) send(events []midi.Event) {
	if s.Out == nil || s.out.hushed {
		return
	}
	for _, e := range events {
		if s.out.fresh = true; !slices.Contains(s.out.sent, e) {
			s.out.sent = append(s.out.sent, e)
		}
		s.emit(e)
	}
}

func (s *Stage) emit(e midi.Event) {
	s.reportf("sent %v", e)
	s.Out(e)
}

func (s *Stage) passOn(e midi.Event) {
	if s.out.thru && s.Out != nil {
		s.Out(e)
	}
}

// light tells each switch with feedback of its target's state, once at first and then as it changes.
func (s *Stage) light() {
	if s.Out == nil {
		return
	}
	for i := range s.Controls.Bindings {
		b := &s.Controls.Bindings[i]
		if !b.Feedback {
			continue
		}
		on, which := s.isOn(b), lamp{b.Light(false, s.Controls.Channel), b.Name}
		if shown, known := s.out.lit[which]; !known || shown != on {
			if s.out.lit == nil {
				s.out.lit = map[lamp]bool{}
			}
			s.out.lit[which] = on
			s.emit(b.Light(on, s.Controls.Channel))
		}
	}
}

func (s *Stage) isOn(b *controls.Binding) bool {
	switch {
	case b.Param != nil:
		return b.IsOn(b.Param.Get(&s.Settings))
	case b.Name == controls.Tuner:
		return s.Tuning
	}
	return len(s.draft.Scenes) > 0 && b.SceneIndex() == s.scene
}
