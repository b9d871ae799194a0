package stage

import (
	"treadle/firmware/internal/controls"
	"treadle/midi"
)

// output is the state of what goes to other gear.
type output struct {
	thru  bool
	clock *metronome // nil while the pedal sends none
	lit   map[lamp]bool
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

func (s *Stage) send(events []midi.Event) {
	if s.Out == nil {
		return
	}
	for _, e := range events {
		s.reportf("sent %v", e)
		s.Out(e)
	}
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
			s.send([]midi.Event{b.Light(on, s.Controls.Channel)})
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
