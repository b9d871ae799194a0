package midi

import (
	"bytes"
	"sync"
	"time"
)

const (
	activeSensing = 0xFE

	// The specification allows 300 ms. A radio link can stall for longer and recover.
	longestSilence = time.Second
)

// seat is a port number, kept for the name that last had it. It marks that
// port's events, and says when the port goes and returns.
type seat struct {
	number uint8
	name   string
	out    func(Event)
	taken  bool // belongs to the goroutine that looks for ports

	mu      sync.Mutex
	lost    bool
	sensing bool // the sender has promised never to be silent for long
	spoke   time.Time
}

func (s *seat) hear(e Event) {
	e.Port = s.number
	s.out(e)
}

// feel is shown all that arrives, before it is decoded. A pedal behind a DIN
// socket or a dongle has no other sign of life.
func (s *seat) feel(data []byte, now time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.spoke, s.sensing = now, s.sensing || bytes.IndexByte(data, activeSensing) >= 0
	s.become(false)
}

func (s *seat) checkPulse(now time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sensing && now.Sub(s.spoke) > longestSilence {
		s.become(true)
	}
}

func (s *seat) take(taken bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.taken = taken
	s.become(!taken)
}

func (s *seat) become(lost bool) {
	switch {
	case lost && !s.lost:
		s.sensing = false
		s.hear(Event{Kind: Lost})
	case !lost && s.lost:
		s.hear(Event{Kind: Back})
	}
	s.lost = lost
}
