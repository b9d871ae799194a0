package gpio

import "time"

// Gesture is what a foot did to a switch.
type Gesture uint8

// The gestures.
const (
	none Gesture = iota
	Press
	Hold
	LongHold // after the same stomp's Press or Hold
)

const (
	settleTime = 20 * time.Millisecond // without an edge, before a contact is believed to be at rest
	holdTime   = 700 * time.Millisecond
	longTime   = 5 * time.Second
)

// contact debounces a switch. It acts on the first edge, and is ready again
// only when it has been seen at rest, so no length of bounce can act twice.
// Time is handed in.
type contact struct {
	kind    Switch
	down    bool          // at the last sample
	changed time.Duration // when down last changed
	settled bool          // it has been seen unchanged for settleTime since
	ready   bool          // the next change is a stomp
	pending bool          // it is not yet known whether this stomp is a press or a hold
	staying bool          // this stomp may yet be a long hold
	stomped time.Duration
}

func newContact(kind Switch, down bool) contact {
	// A latching switch waits, because the pull-up takes a moment to lift its pin.
	return contact{kind: kind, down: down, ready: !down && !kind.Latching}
}

// sample takes the switch's state at an edge, or when patience has run out.
func (c *contact) sample(now time.Duration, down bool) Gesture {
	if down != c.down {
		c.down, c.changed, c.settled = down, now, false
		if !c.ready {
			return none
		}
		c.ready, c.stomped, c.staying = false, now, c.kind.LongHold && !c.kind.Latching
		if c.kind.Hold && !c.kind.Latching {
			c.pending = true
			return none
		}
		return Press
	}
	if now-c.changed < settleTime {
		return none
	}
	c.settled, c.ready = true, !down || c.kind.Latching
	c.staying = c.staying && down
	switch {
	case c.pending && !down:
		c.pending = false
		return Press
	case c.pending && now-c.stomped >= holdTime:
		c.pending = false
		return Hold
	case c.staying && now-c.stomped >= longTime:
		c.staying = false
		return LongHold
	}
	return none
}

// patience is how long the next sample can wait if no edge comes.
func (c *contact) patience(now time.Duration) time.Duration {
	switch {
	case !c.settled:
		return c.changed + settleTime - now
	case c.pending:
		return c.stomped + holdTime - now
	case c.staying:
		return min(c.stomped+longTime-now, idleWait)
	}
	return idleWait
}
