package circuit

// What no guitar makes: a peak, or an offset over offsetSeconds.
const (
	peakVolts     = 5
	offsetVolts   = 0.25
	offsetSeconds = 0.05
)

// Once such an input has stopped for calmSeconds, the stores drain for
// reliefSeconds, with the time constant drainSeconds.
const (
	calmSeconds   = 0.05
	reliefSeconds = 0.4
	drainSeconds  = 0.04
)

// strain brings a circuit back after abuse. Left to itself, a fuzz whose input
// capacitor has been charged to several volts is silent for seconds.
type strain struct {
	rate      float64
	sum       float64 // of the input since the last tick
	frames    int     // likewise
	peaked    bool
	offset    float64
	remaining float64 // seconds of calm and relief
}

func (s *strain) feel(volts []float64) {
	sum := s.sum
	for _, v := range volts {
		if sum += v; v*v > peakVolts*peakVolts {
			s.peaked = true
		}
	}
	s.sum, s.frames = sum, s.frames+len(volts)
}

// relief is the share of their charge that the stores keep over the next frames.
func (s *strain) relief(frames int) float64 {
	s.offset += (s.sum - s.offset*float64(s.frames)) / (offsetSeconds * s.rate)
	if s.offset*s.offset < 1e-12 {
		s.offset = 0
	}
	if s.peaked || s.offset*s.offset > offsetVolts*offsetVolts {
		s.remaining = calmSeconds + reliefSeconds
	}
	s.sum, s.frames, s.peaked = 0, 0, false
	if s.remaining <= 0 {
		return 1
	}
	seconds := float64(frames) / s.rate
	if s.remaining -= seconds; s.remaining > reliefSeconds {
		return 1
	}
	return drainSeconds / (drainSeconds + seconds)
}
