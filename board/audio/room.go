package audio

import "fmt"

// room is how much sound the card holds in hand: so many periods, each of a
// buffer's frames. More of it forgives a late callback, and adds delay.
type room struct{ buffer, periods int }

func (r room) String() string { return fmt.Sprintf("%d frames x %d periods", r.buffer, r.periods) }

// larger is the next to try when r was asked for and the card, having granted
// what it could, did not keep up. It is false if there is no more to be had.
func (r room) larger(granted room) (room, bool) {
	// Past these the delay is over 80 ms, and the fault is not a lack of room.
	const longest, enough = 1024, 4
	switch {
	case granted.periods < enough && granted.periods >= r.periods:
		return room{granted.buffer, granted.periods + 1}, true
	case granted.buffer < longest && granted.buffer >= r.buffer:
		return room{2 * granted.buffer, max(defaultPeriods, granted.periods*3/4)}, true
	}
	return r, false
}

// ladder climbs from the room in the settings to what one card turns out to need.
type ladder struct {
	first, now room
	card       string // that it was climbed for
	fault      string // what that card did with the first
}

// stand returns the room to ask of a card.
func (l *ladder) stand(card string) room {
	if card != l.card {
		*l = ladder{first: l.first, now: l.first, card: card}
	}
	return l.now
}

// climb is false at the top.
func (l *ladder) climb(granted room, fault string) bool {
	next, ok := l.now.larger(granted)
	if ok && l.fault == "" {
		l.fault = fault
	}
	l.now = next
	return ok
}

func (l *ladder) reset() { *l = ladder{first: l.first, now: l.first} }

func (l *ladder) warning(granted room) string {
	if l.fault == "" {
		return ""
	}
	return fmt.Sprintf("%s %s with %v, so it plays with %v; to start that way: treadle config set audio.buffer=%d audio.periods=%d",
		l.card, l.fault, l.first, granted, granted.buffer, granted.periods)
}
