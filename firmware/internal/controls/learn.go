package controls

import (
	"slices"
	"time"

	"treadle/midi"
)

const (
	// leastTravel tells a pedal that is moved from one that trembles at rest.
	leastTravel = 8
	// sweptFor lets the fine half of a 14-bit pedal show itself.
	sweptFor = 300 * time.Millisecond
	// After this much quiet, two messages are two stomps; after twice as much, one is all there will be.
	quietFor     = 1500 * time.Millisecond
	longestStomp = 400 * time.Millisecond
)

// Lesson listens for the next control that moves, and works out its kind.
type Lesson struct {
	Target Target
	heard  []*movement // in the order of their first messages
}

type movement struct {
	channel, cc int
	values      []uint8 // the first few
	seen        [128]bool
	distinct    int
	low, high   uint8
	first, last time.Duration
}

// Hear takes a Control Change.
func (l *Lesson) Hear(e midi.Event, now time.Duration) {
	m := l.find(int(e.Channel), int(e.Number))
	if m == nil {
		m = &movement{channel: int(e.Channel), cc: int(e.Number), low: e.Value, first: now}
		l.heard = append(l.heard, m)
	}
	if len(m.values) < 4 {
		m.values = append(m.values, e.Value)
	}
	if !m.seen[e.Value&127] {
		m.seen[e.Value&127] = true
		m.distinct++
	}
	m.low, m.high, m.last = min(m.low, e.Value), max(m.high, e.Value), now
}

func (l *Lesson) find(channel, cc int) *movement {
	for _, m := range l.heard {
		if m.channel == channel && m.cc == cc {
			return m
		}
	}
	return nil
}

// Learned returns the binding, with its channel, once the control has shown what it is.
func (l *Lesson) Learned(now time.Duration) (Binding, bool) {
	for _, m := range l.heard {
		// Bank Select comes with Program Changes, and a fine half is not a control of its own.
		if m.cc == 0 || m.cc == 32 || m.cc > 32 && m.cc < 64 && l.isPair(m.channel, m.cc-32) {
			continue
		}
		b := newBinding(m.cc, l.Target)
		b.Channel = m.channel
		if l.isPedal(m, now, &b) || l.isSwitch(m, now, &b) {
			return b, true
		}
	}
	return Binding{}, false
}

func (l *Lesson) isPair(channel, coarse int) bool {
	return coarse < 32 && l.find(channel, coarse) != nil && l.find(channel, coarse+32) != nil
}

func (l *Lesson) isPedal(m *movement, now time.Duration, b *Binding) bool {
	// What is on or off wants a switch, and the treadle that is pushed down to reach one is not it.
	sweeps := l.Target.Param != nil && (l.Target.Param.IsNumber() || len(l.Target.Param.Choices) > 2)
	if !sweeps || m.distinct < 3 || m.high-m.low < leastTravel || now-m.first < sweptFor {
		return false
	}
	if l.isPair(m.channel, m.cc) {
		b.Fine = m.cc + 32
	}
	return true
}

// isSwitch tells two stomps apart: 127,0,127,0 is press, 127,0 follow and 127,127 any.
func (l *Lesson) isSwitch(m *movement, now time.Duration, b *Binding) bool {
	needed := map[int]time.Duration{1: 2 * quietFor, 2: quietFor, 3: quietFor, 4: sweptFor}[len(m.values)]
	// Down and quickly up is more likely one stomp of two than both.
	released := len(m.values) == 2 && m.distinct == 2 && m.last-m.first < longestStomp
	if released {
		needed = 2 * quietFor
	}
	// Two close values are a resting pedal's tremble, unless they are a switch's 0 and 1.
	trembles := m.distinct == 2 && m.high-m.low < leastTravel && m.high != 1
	lone := len(m.values) == 1 && m.low != 0 && m.low != 127
	if l.Target.Name == "position" || m.distinct > 2 || trembles || lone || now-m.last < needed {
		return false
	}
	switch {
	case len(m.values) == 1 && l.Target.Latches():
		b.Switch = Follow
	case m.distinct == 1:
		b.Switch = Any
	case len(m.values) == 4, released && !l.Target.Latches():
		b.Switch = Press
	case l.Target.Latches():
		b.Switch = Follow
	default:
		b.Switch = Any // a latching switch sends one message for each stomp
	}
	if m.distinct == 2 && (m.low >= 64 || m.high < 64) {
		b.Ends = Ends{float64(m.low), float64(m.high)}
	}
	if b.Switch == Press && m.values[0] == m.low {
		b.Heel, b.Toe = b.Toe, b.Heel // it opens when pressed
	}
	return true
}

// With returns the map with a learned binding in place of whatever its controller did.
// If another controller has sent the same number, on the channel other, each keeps to its own.
func (m *Map) With(b Binding, other int) (Map, Binding) {
	channel := b.Channel
	shared := other != 0 && m.Hears(other)
	if m.Hears(channel) && !shared {
		b.Channel = 0
	}
	next := Map{Channel: m.Channel}
	for _, old := range m.Bindings {
		if shared && old.CC == b.CC && old.Channel == 0 {
			old.Channel = other
		}
		if m.Reaches(&old, channel) {
			if old.CC == b.CC && old.Name == b.Name && old.Switch == b.Switch {
				b.Ends, b.Min, b.Max, b.Mode = old.Ends, old.Min, old.Max, old.Mode
			}
			if old.CC == b.CC || old.CC == b.Fine {
				continue
			}
			if old.Fine == b.CC {
				old.Fine = NoFine
			}
		}
		next.Bindings = append(next.Bindings, old)
	}
	next.Bindings = append(slices.Clip(next.Bindings), b)
	return next, b
}
