package firmware

import (
	"context"
	"fmt"
	"log"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"treadle/firmware/remote"
)

// notices is the pedal's warnings and its log.
type notices struct {
	faulty atomic.Bool // for the fault lamp

	mu       sync.Mutex
	standing map[string][]string // by topic: true until set again
	unread   []string            // may be over, but nobody has seen them

	// These belong to inspect's goroutine.
	log     *log.Logger
	limit   *rate.Limiter
	logged  []string
	reason  string
	dropped int
}

const mostUnread = 16

func newNotices(to *log.Logger) *notices {
	// A loose cable must not wear out the SD card.
	return &notices{standing: map[string][]string{}, log: to, limit: rate.NewLimiter(rate.Every(6*time.Second), 20)}
}

// set replaces a topic's warnings. Empty ones are left out.
func (n *notices) set(topic string, warnings ...string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.standing[topic] = slices.DeleteFunc(slices.Clone(warnings), func(w string) bool { return w == "" })
}

// once adds warnings that stay until a status has been read.
func (n *notices) once(warnings ...string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, warning := range warnings {
		if !slices.Contains(n.unread, warning) {
			n.unread = append(n.unread[max(len(n.unread)+1-mostUnread, 0):], warning)
		}
	}
}

// addTo appends the warnings that are not there yet.
func (n *notices) addTo(warnings []string, markRead bool) []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	var own []string
	for _, topic := range slices.Sorted(maps.Keys(n.standing)) {
		own = append(own, n.standing[topic]...)
	}
	for _, warning := range append(own, n.unread...) {
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	if markRead {
		n.unread = nil
	}
	return warnings
}

// record logs what is new in a status.
func (n *notices) record(s *remote.Status) {
	n.faulty.Store(s.State != "playing" || len(s.Warnings) > 0)
	var lines []string
	if s.State == "playing" {
		lines = append(lines, fmt.Sprintf("playing on %s at %d Hz, %d frames", s.Audio.Device, s.Audio.Rate, s.Audio.Buffer))
	} else if s.Reason != "" && s.Reason == n.reason {
		// A wait that is over by the next look, as at every start, is not news.
		lines = append(lines, "waiting: "+s.Reason)
	}
	n.reason = s.Reason
	for _, port := range s.MIDI {
		lines = append(lines, "listening to MIDI on "+port)
	}
	for _, warning := range s.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	for _, line := range lines {
		if slices.Contains(n.logged, line) {
			continue
		}
		if !n.limit.Allow() {
			n.dropped++
			continue
		}
		if n.dropped > 0 {
			line += fmt.Sprintf(" (%d earlier lines were left out)", n.dropped)
			n.dropped = 0
		}
		n.log.Print(line)
	}
	n.logged = lines
}

// inspect keeps the log and the fault lamp up to date, away from the control
// goroutine because a log can block.
func (p *Pedal) inspect(ctx context.Context) {
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for round := 0; ; round++ {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if round%8 == 0 {
			health := p.unit.Health()
			p.notices.set("health", health...)
			p.notices.once(health...)
		}
		if status, err := p.status(false); err == nil && ctx.Err() == nil {
			p.notices.record(status)
		}
	}
}
