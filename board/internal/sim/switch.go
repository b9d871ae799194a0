package sim

import (
	"errors"
	"sync"
	"time"

	"periph.io/x/conn/v3/gpio"
)

const (
	// footTime is the least time between two movements, so that a mouse click
	// or a script still makes a stomp that a foot could have made.
	footTime = 40 * time.Millisecond

	movesQueued = 32
)

// gaps are the times before each edge of a movement: the contact closes at
// 0 ms, bounces at 1, 3 and 5 ms, and is at rest from 8 ms.
var gaps = [...]time.Duration{footTime, time.Millisecond, 2 * time.Millisecond, 2 * time.Millisecond, 3 * time.Millisecond}

// Switch is a footswitch from a pin to ground.
type Switch struct {
	gpio.PinIO // invalid: it refuses to be an output
	latching   bool
	stirred    chan struct{} // a foot has moved

	mu     sync.Mutex
	down   bool // the foot
	level  gpio.Level
	edges  int // still to come
	halted bool

	// rested is how long the reader has waited since the last edge. Counting
	// only that time keeps a busy machine from running movements together.
	rested time.Duration
	timer  *time.Timer // the reader's, kept so that waiting makes no garbage
}

// Switch wires a footswitch, released.
func (h *Header) Switch(number int, latching, normallyClosed bool) *Switch {
	s := &Switch{PinIO: gpio.INVALID, latching: latching, stirred: make(chan struct{}, 1), level: gpio.Level(!normallyClosed)}
	h.wire(number, s)
	return s
}

// Move puts the foot down or lifts it, and returns before the edges are read.
func (s *Switch) Move(down bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if down == s.down {
		return nil
	}
	// A release is never refused, or the switch would stick.
	if down && s.edges >= movesQueued*len(gaps) {
		return errors.New("the footswitch is being stomped faster than a foot could; wait a moment")
	}
	s.down = down
	if down || !s.latching {
		s.edges += len(gaps)
		s.stir()
	}
	return nil
}

func (s *Switch) stir() {
	select {
	case s.stirred <- struct{}{}:
	default:
	}
}

// Down reports whether the foot is on the switch.
func (s *Switch) Down() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.down
}

// In accepts only what makes a switch to ground readable.
func (s *Switch) In(pull gpio.Pull, edge gpio.Edge) error {
	if pull != gpio.PullUp || edge != gpio.BothEdges {
		return errors.New("a switch to ground needs a pull-up and both edges")
	}
	return nil
}

// Read returns the level after the last edge.
func (s *Switch) Read() gpio.Level {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.level
}

// Halt ends a WaitForEdge.
func (s *Switch) Halt() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.halted = true
	s.stir()
	return nil
}

// WaitForEdge waits for the next edge, for a positive time at most.
func (s *Switch) WaitForEdge(timeout time.Duration) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.halted {
		wait := timeout
		if s.edges > 0 {
			due := gaps[(len(gaps)-s.edges%len(gaps))%len(gaps)] - s.rested
			if due <= 0 {
				s.level, s.rested = !s.level, 0
				s.edges--
				return true
			}
			wait = min(wait, due)
		}
		if timeout <= 0 {
			return false
		}
		waited := s.sleep(wait)
		s.rested, timeout = s.rested+waited, timeout-waited
	}
	s.halted = false
	return false
}

// sleep lets go of the lock until a foot moves or the time is up, and returns how much of it passed.
func (s *Switch) sleep(most time.Duration) time.Duration {
	s.mu.Unlock()
	defer s.mu.Lock()
	start := time.Now()
	if s.timer == nil {
		s.timer = time.NewTimer(most)
	}
	s.timer.Reset(most)
	select {
	case <-s.timer.C:
	case <-s.stirred:
	}
	return min(time.Since(start), most)
}
