package stage

import (
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/midi"
)

var modeParam, _ = params.Find("mode")

// MIDI takes a message, and reports whether it meant anything.
func (s *Stage) MIDI(e midi.Event, now time.Duration) (heeded bool) {
	s.lost.hear(e, now)
	switch e.Kind {
	case midi.Clock, midi.Start, midi.Continue, midi.Stop:
		return s.timing(e, now)
	case midi.OutReady:
		clear(s.out.lit)
	}
	control, ok := controls.ControlOf(e)
	if !ok {
		return false
	}
	if s.Lesson != nil {
		s.Lesson.Hear(e, now)
	}
	s.out.hear(e)
	defer func() { s.out.hushed = false }()
	heeded = s.control(control, e, now)
	// A program that is a switch here would load a preset on whatever is down the line.
	if e.Kind != midi.Key && (e.Kind != midi.ProgramChange || !heeded) {
		s.passOn(e)
	}
	return heeded || s.selectPreset(control, e)
}

// timing follows one clock, unless the pedal is the clock itself.
func (s *Stage) timing(e midi.Event, now time.Duration) (heeded bool) {
	if s.out.clock != nil || !s.beat.follows(e.Port, now) {
		return false
	}
	if s.passOn(e); e.Kind == midi.Clock {
		s.clockTick(now)
	} else {
		s.transport(e.Kind, now)
	}
	return true
}

// control works every binding that a message is for.
func (s *Stage) control(control controls.Control, e midi.Event, now time.Duration) (bound bool) {
	last, isCC := s.heard.on(e.Channel), e.Kind == midi.ControlChange
	if isCC {
		last.values[control.Number] = e.Value + 1
	} else if e.Kind == midi.Note {
		wasDown := last.down[control.Number]
		if last.down[control.Number] = e.Value > 0; e.Value == 0 && !wasDown {
			return false // a panic releases every note there is
		}
	}
	for i := range s.Controls.Bindings {
		b := &s.Controls.Bindings[i]
		switch {
		case !s.Controls.Reaches(b, int(e.Channel)):
			continue
		case b.Control == control:
			s.work(b, e, controls.Reading(e), now)
		case isCC && b.Fine == control.Number && last.values[b.Number] > 0:
			s.work(b, e, controls.Wide(int(last.values[b.Number]-1)<<7|int(e.Value)), now)
		default:
			continue
		}
		bound = true
	}
	return bound
}

// selectPreset takes a Bank Select or a Program Change that no binding has.
func (s *Stage) selectPreset(control controls.Control, e midi.Event) (loaded bool) {
	bank := &s.heard.on(e.Channel).bank
	switch {
	case !s.Controls.Hears(int(e.Channel)):
	case e.Kind == midi.ControlChange && (control.Number == controls.BankCoarse || control.Number == controls.BankFine):
		bank.hear(control.Number, int(e.Value))
	case e.Kind == midi.ProgramChange && s.Lesson == nil:
		bank.used = true
		if p, ok := s.Bank.Selected(bank.coarse, bank.fine, control.Number); ok {
			s.Load(*p)
			return true
		}
	}
	return false
}

// work moves a bound control to a reading of 0 to 127.
func (s *Stage) work(b *controls.Binding, e midi.Event, reading float64, now time.Duration) {
	if s.Lesson != nil && (b.Switch != "" || b.Param == nil || !b.Param.IsNumber()) {
		return // a switch being learned must not also do its old job
	}
	if b.Only != controls.AnyValue && int(reading) != b.Only {
		return
	}
	if b.Mode != "" {
		s.Set(modeParam, b.Mode, now)
	}
	travel := b.Travel(reading)
	on := travel >= 0.5 || b.Only != controls.AnyValue
	switch {
	case b.Name == controls.Scene:
		s.PlayScene(int(reading))
	case b.Relative != "":
		s.Set(b.Param, b.Turned(b.Param.Get(&s.Settings), int(reading)), now)
	case b.Switch == "":
		if b.Param.IsNumber() {
			s.gauge.read(controls.Pedal{Channel: int(e.Channel), Control: b.Control}, reading)
		}
		s.Set(b.Param, b.Value(travel), now)
	case b.Switch == controls.Follow && b.Name == controls.Tuner:
		s.tune(on)
	case b.Switch == controls.Follow && b.Param != nil:
		if travel = 0; on {
			travel = 1
		}
		s.Set(b.Param, b.Value(travel), now)
	case on || b.Switch == controls.Any:
		s.stomp(b, now)
	default:
		return
	}
	s.lost.worked(b.Name, e.Port)
}
