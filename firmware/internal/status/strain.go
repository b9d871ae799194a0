package status

import (
	"fmt"

	"treadle/firmware/remote"
)

// The shares of a buffer's time at which the sound is near to dropping out, and how far
// the load must fall from them to be safe again.
const (
	heavyLoad, heavyPeak = 0.75, 0.9
	relief               = 0.1
	// heavyLooks outlasts the second for which one hiccup stays in the figures.
	heavyLooks = 6
)

// strain warns of a load that stays high. The warning keeps its first figures, so
// that the log gets it once.
type strain struct {
	looks   int
	warning string
}

func (s *strain) look(a *remote.Audio) (warning string) {
	switch over := max(a.Load-heavyLoad, a.LoadPeak-heavyPeak); {
	case over < -relief:
		*s = strain{}
	case over < 0:
		s.looks = 0
	case s.warning == "":
		if s.looks++; s.looks == heavyLooks {
			s.warning = fmt.Sprintf("the sound takes %.0f%% of the audio thread's time, and %.0f%% in its slow buffers, so it may drop out; "+
				"switch a block off, or run 'treadle config set audio.buffer=%d'", 100*a.Load, 100*a.LoadPeak, 2*a.Buffer)
		}
	}
	return s.warning
}
