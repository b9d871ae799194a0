package stage

import "time"

// The treadle comes to rest within restZone of an end, and has left only beyond wakeZone.
// The gap of six MIDI counts is more than a resting pedal trembles.
const restZone, wakeZone = 0.05, 0.1

// rest is the end at which the treadle is, "heel" or "toe" if either, and since when.
type rest struct {
	end   string
	since time.Duration
}

// place notes a new position.
func (s *Stage) place(now time.Duration) {
	if !s.placed {
		// It is taken to have been at rest since before anyone knew.
		s.placed, s.rest = true, rest{s.Settings.AutoEngage, now - time.Hour}
		defer func() { s.rest.since = now - time.Hour }()
	}
	near, away := "heel", s.Settings.Position
	if away > 0.5 {
		near, away = "toe", 1-away
	}
	switch {
	case near == s.rest.end && away <= wakeZone:
	case away <= restZone:
		s.rest = rest{near, now}
	default:
		s.rest = rest{}
	}
}

// Deadline is when auto-engage takes the wah out, if the treadle stays where it is.
func (s *Stage) Deadline() (at time.Duration, due bool) {
	return s.rest.since + time.Duration(s.Settings.AutoOffMS*float64(time.Millisecond)), s.rest.end == s.Settings.AutoEngage
}

// Resting reports whether auto-engage has the wah out. A treadle that has not
// moved yet is taken to be at rest.
func (s *Stage) Resting(now time.Duration) bool {
	at, due := s.Deadline()
	return due && now >= at || !s.placed && s.Settings.AutoEngage != "off"
}
