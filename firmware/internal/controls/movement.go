package controls

import (
	"math"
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
	// shortestBeat is 240 beats a minute. Changes that come faster are a foot going down and up.
	shortestBeat = 250 * time.Millisecond
	// spinning is the time between clicks that no foot or tremble keeps up.
	spinning = 150 * time.Millisecond
)

// movement is what one control has sent during a lesson.
type movement struct {
	Control
	channel     int
	values      []uint8 // the first few,
	times       []time.Duration
	seen        []uint8 // and each that there has been, in order
	low, high   uint8
	count       int
	moves       int   // values other than 0,
	repeats     int   // and those that were the same as the one before,
	latest      uint8 // which is this
	trailing    int   // messages that came on the heels of the controller 32 below
	first, last time.Duration
}

func (m *movement) add(value uint8, now time.Duration) {
	if m.count++; m.count == 1 {
		m.low, m.first = value, now
	}
	if m.count <= 4 {
		m.values, m.times = append(m.values, value), append(m.times, now)
	}
	if !slices.Contains(m.seen, value) {
		m.seen = append(m.seen, value)
	}
	if value != 0 {
		if m.moves++; value == m.latest {
			m.repeats++
		}
		m.latest = value
	}
	m.low, m.high, m.last = min(m.low, value), max(m.high, value), now
}

// onOrOff is true of a control that has sent nothing between its ends.
func (m *movement) onOrOff() bool {
	return !slices.ContainsFunc(m.seen, func(value uint8) bool { return value != 0 && value != 127 })
}

func (m *movement) isPedal(now time.Duration) bool {
	return len(m.seen) >= 3 && m.high-m.low >= leastTravel && now-m.first >= sweptFor
}

// encoding is how an endless knob would have sent these values, or empty. Such a knob
// repeats small steps, where a pedal sends only when its value changes.
func (m *movement) encoding() string {
	if m.Kind != midi.ControlChange || m.repeats == 0 || m.moves < 3 {
		return ""
	}
	// So does a switch that is stomped again, or a pedal that trembles at 0, but slowly.
	if (m.onOrOff() || m.low == 0) && (m.moves < 6 || m.last-m.first > time.Duration(m.moves)*spinning) {
		return ""
	}
	if slices.Contains(m.seen, 1) && slices.Contains(m.seen, 65) {
		return m.sentAs(signEncoding)
	}
	if slices.Contains(m.seen, 17) {
		return m.sentAs(offset16Encoding)
	}
	return m.sentAs(usualEncoding)
}

func (m *movement) sentAs(encoding string) string {
	single := false
	for _, value := range m.seen {
		step := math.Abs(float64(clicks(encoding, int(value))))
		if step > 15 {
			return ""
		}
		single = single || step == 1
	}
	if !single {
		return ""
	}
	return encoding
}

// isKnob waits until an endless knob has stopped, and longer if it has gone only one way.
func (m *movement) isKnob(encoding string, now time.Duration, b *Binding) bool {
	var ways []bool // up or down, for each value
	for _, value := range m.seen {
		if by := clicks(encoding, int(value)); by != 0 {
			ways = append(ways, by > 0)
		}
	}
	if now-m.last < sweptFor || !slices.Contains(ways, !ways[0]) && now-m.last < quietFor {
		return false
	}
	// Makers disagree on which way the sign points, and the player was asked to turn up first.
	if b.Relative = encoding; encoding == signEncoding && !ways[0] {
		b.Heel, b.Toe = b.Toe, b.Heel
	}
	return true
}

// isSwitch tells two stomps apart: 127,0,127,0 is press, 127,0 follow and 127,127 any.
func (m *movement) isSwitch(now time.Duration, b *Binding) bool {
	count, distinct := len(m.values), len(m.seen)
	needed := [...]time.Duration{1: 2 * quietFor, 2: quietFor, 3: quietFor, 4: sweptFor}[count]
	// Down and quickly up is more likely one stomp of two than both.
	released := count == 2 && distinct == 2 && m.last-m.first < longestStomp
	if released {
		needed = 2 * quietFor
	}
	// Two close values are a resting pedal's tremble, unless they are a switch's 0 and 1.
	trembles := distinct == 2 && m.high-m.low < leastTravel && m.high != 1
	lone := count == 1 && !m.onOrOff()
	if distinct > 2 || trembles || lone || now-m.last < needed {
		return false
	}
	switch {
	case m.IsButton() && (distinct == 1 || released || m.Kind == midi.Key):
		b.Switch = Press
	case count == 1 && b.Latches():
		b.Switch = Follow
	case distinct == 1, count == 4 && b.Name == Tap && m.keptTime():
		b.Switch = Any
	case count == 4, released && !b.Latches():
		b.Switch = Press
	case b.Latches():
		b.Switch = Follow
	default:
		b.Switch = Any // a latching switch sends one message for each stomp
	}
	if distinct == 2 && (m.low >= 64 || m.high < 64) {
		b.Ends = Ends{float64(m.low), float64(m.high)}
	}
	if b.Switch == Press && distinct == 2 && m.values[0] == m.low {
		b.Heel, b.Toe = b.Toe, b.Heel // it opens when pressed
	}
	return true
}

// keptTime reports whether four changes came a beat apart, as a latching switch's do
// when it is tapped. A momentary one is down for much less time than it is up.
func (m *movement) keptTime() bool {
	down, up, again := m.times[1]-m.times[0], m.times[2]-m.times[1], m.times[3]-m.times[2]
	return min(down, up, again) >= shortestBeat && max(apart(down, up), apart(again, up)) <= 2*loosest
}
