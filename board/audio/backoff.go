package audio

import "time"

// A card is listed a moment before it can be opened, so the first tries are quick.
const quickTries = 4

// backoff spaces out attempts that fail, since each costs a probe of every
// device. Any change in what the kernel shows starts it afresh.
type backoff struct {
	scene    string
	failures int
	next     time.Time
}

func (b *backoff) due(seen sighting, now time.Time) bool {
	if seen.scene != b.scene {
		*b = backoff{scene: seen.scene}
	}
	return !now.Before(b.next)
}

func (b *backoff) tried(seen sighting, played time.Duration, now time.Time) {
	if b.failures++; played > time.Second {
		b.failures = 0
	}
	longest := time.Minute
	if seen.route != nil {
		longest = 8 * time.Second // it is there, so a player is probably waiting too
	}
	b.next = now
	if b.failures > quickTries {
		b.next = now.Add(min(time.Second<<min(b.failures-quickTries-1, 6), longest))
	}
}
