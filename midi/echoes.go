package midi

import (
	"sync"
	"time"
)

const (
	slowEcho  = 100 * time.Millisecond // through Bluetooth; still less than two stomps
	quickEcho = 5 * time.Millisecond   // through a cable; less than two clock ticks
	mostLaps  = 8                      // of a message that might only be repeating
	mostOwed  = 512                    // different messages, past which the old ones are swept out
)

// echoes knows what was just sent, so that a cable from an output to an input,
// or gear that repeats what it hears, cannot make the pedal answer itself.
type echoes struct {
	mu   sync.Mutex
	sent map[Event]echo // by message, with no Port
}

type echo struct {
	at     time.Time
	origin uint8 // the Port that it was passed on from, or 0 for the pedal's own
	owed   int   // copies that have not come back
	laps   int
}

func (g *echoes) expect(e Event, now time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.sent == nil {
		g.sent = map[Event]echo{}
	}
	if len(g.sent) > mostOwed {
		g.sweep(now)
	}
	origin := e.Port
	e, _ = decode(encode(make([]byte, 0, 3), e)) // as it would be heard
	last := g.sent[e]
	if now.Sub(last.at) > slowEcho {
		last = echo{}
	}
	g.sent[e] = echo{at: now, origin: origin, owed: last.owed + 1, laps: last.laps}
}

func (g *echoes) sweep(now time.Time) {
	for message, last := range g.sent {
		if now.Sub(last.at) > slowEcho {
			delete(g.sent, message)
		}
	}
}

// caught reports whether an event is the echo of one that was sent.
func (g *echoes) caught(e Event, now time.Time) (caught bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.sweep(now)
	port := e.Port
	e.Port = 0
	last := g.sent[e]
	if last.owed == 0 {
		g.overtake(e)
		return false
	}
	quick := now.Sub(last.at) <= quickEcho
	switch {
	case e.Kind == Clock: // every tick is the same as the last
		return quick
	case last.origin != port, quick:
		caught = true
	default:
		// An endless knob repeats itself too, so it loses one click where a loop dies.
		last.laps = (last.laps + 1) % mostLaps
		caught = last.laps == 0
	}
	last.owed--
	g.sent[e] = last
	return caught
}

// overtake forgets the feedback to a switch that has since said something else:
// an echo would have come first, so what follows is the player's foot.
func (g *echoes) overtake(e Event) {
	for message, last := range g.sent {
		if last.origin == 0 && message.Kind == e.Kind && message.Channel == e.Channel && message.Number == e.Number {
			delete(g.sent, message)
		}
	}
}
