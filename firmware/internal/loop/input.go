package loop

import (
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/stage"
	"treadle/midi"
)

// Kind is where an input comes from.
type Kind uint8

// The kinds. The zero Kind is work, which comes from the pedal itself.
const (
	MIDI Kind = iota + 1
	Stomp
	Turn
	Rock
)

// Input is one event for the control goroutine. It travels by value, so a busy
// pedal makes no garbage.
type Input struct {
	Kind         Kind
	Event        midi.Event
	Part, Target string
	Value        float64

	at   time.Duration
	work func(*stage.Stage)
}

func (in *Input) play(s *stage.Stage) {
	switch in.Kind {
	case MIDI:
		s.MIDI(in.Event, in.at)
	case Stomp:
		if target, err := controls.FindTarget(in.Target); err == nil {
			s.Stomp(target, in.at)
		}
	case Turn, Rock:
		// The board's profile was checked, so its targets exist.
		if param, err := params.Find(in.Target); err == nil && in.Kind == Turn {
			s.Turn(in.Part, param, in.Value, in.at)
		} else if err == nil {
			s.Rock(in.Part, param, in.Value, in.at)
		}
	default:
		in.work(s)
	}
}
