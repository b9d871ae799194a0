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
	switch e.Kind {
	case midi.ControlChange:
		return s.controlChange(e, now)
	case midi.ProgramChange:
		if p, ok := s.Bank.Program(int(e.Number)); ok && s.Controls.Hears(int(e.Channel)) {
			s.Load(*p)
			return true
		}
	case midi.Clock:
		s.clockTick(now)
		return true
	case midi.Start, midi.Continue, midi.Stop:
		s.transport(e.Kind, now)
		return true
	}
	return false
}

func (s *Stage) controlChange(e midi.Event, now time.Duration) (heeded bool) {
	if s.Lesson != nil {
		s.Lesson.Hear(e, now)
	}
	channel, cc := int(e.Channel), int(e.Number&127)
	last := &s.coarse[(channel-1)&15]
	last[cc] = e.Value + 1
	for i := range s.Controls.Bindings {
		b := &s.Controls.Bindings[i]
		if !s.Controls.Reaches(b, channel) {
			continue
		}
		switch {
		case b.CC == cc:
			s.work(b, channel, float64(e.Value), now)
		case b.Fine == cc && last[b.CC] > 0:
			// 16383 is 127 * 129, so both widths reach exactly 0 and 1.
			s.work(b, channel, float64(int(last[b.CC]-1)<<7|int(e.Value))/129, now)
		default:
			continue
		}
		heeded = true
	}
	return heeded
}

// OtherChannel is a channel besides this one on which a controller has been heard, or 0.
func (s *Stage) OtherChannel(cc, channel int) int {
	for i := range s.coarse {
		if i+1 != channel && s.coarse[i][cc] > 0 {
			return i + 1
		}
	}
	return 0
}

// work moves a bound control to a reading of 0 to 127.
func (s *Stage) work(b *controls.Binding, channel int, reading float64, now time.Duration) {
	if s.Lesson != nil && (b.Param == nil || !b.Param.IsNumber()) {
		return // a switch being learned must not also do its old job
	}
	if b.Mode != "" {
		s.Set(modeParam, b.Mode, now)
	}
	travel := b.Travel(reading)
	on := travel >= 0.5
	switch {
	case b.Switch == "":
		if b.Param.IsNumber() {
			s.hold(controls.Pedal{Channel: channel, CC: b.CC}, reading)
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
	}
}

// hold keeps a treadle's raw reading, for calibration.
func (s *Stage) hold(pedal controls.Pedal, reading float64) {
	s.reading = controls.Hold{Pedal: pedal, Low: reading, High: reading}
	s.read = true
	if h := s.held; h != nil && h.Pedal == pedal {
		h.Low, h.High = min(h.Low, reading), max(h.High, reading)
	} else if h != nil && h.Pedal == (controls.Pedal{}) {
		*h = s.reading
	}
}

// BeginHold starts to gather the readings of the treadle that moved last.
func (s *Stage) BeginHold() { s.held = new(s.reading) }

// EndHold returns them, or nil if no treadle has ever moved.
func (s *Stage) EndHold() *controls.Hold {
	held := s.held
	if s.held = nil; !s.read {
		return nil
	}
	return held
}
