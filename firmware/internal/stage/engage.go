package stage

import "time"

// restZone is the share of the travel at each end in which the treadle rests.
const restZone = 0.05

// place notes a new position.
func (s *Stage) place(now time.Duration) {
	end := ""
	if s.Settings.Position <= restZone {
		end = "heel"
	} else if s.Settings.Position >= 1-restZone {
		end = "toe"
	}
	if end != s.restEnd {
		s.restEnd, s.restSince = end, now
	}
	if !s.placed {
		// It stood there before anyone knew.
		s.placed, s.restSince = true, now-time.Hour
	}
}

// Deadline is when auto-engage takes the wah out, if the treadle stays where it is.
func (s *Stage) Deadline() (at time.Duration, due bool) {
	return s.restSince + time.Duration(s.Settings.AutoOffMS*float64(time.Millisecond)), s.restEnd == s.Settings.AutoEngage
}

// Resting reports whether auto-engage has the wah out. A treadle that has not
// moved yet is taken to be at rest.
func (s *Stage) Resting(now time.Duration) bool {
	at, due := s.Deadline()
	return due && now >= at || !s.placed && s.Settings.AutoEngage != "off"
}
