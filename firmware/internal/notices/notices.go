// Package notices is what the pedal has to tell the player: its warnings and its log.
package notices

import (
	"maps"
	"slices"
	"sync"
)

const mostUnread = 16

// Board holds the warnings. Any goroutine may use it, and its zero value is empty.
type Board struct {
	mu       sync.Mutex
	standing map[string][]string // by topic: true until set again
	unread   []string            // may be over, but nobody has seen them
}

// Set replaces a topic's warnings. Empty ones are left out.
func (b *Board) Set(topic string, warnings ...string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.standing == nil {
		b.standing = map[string][]string{}
	}
	b.standing[topic] = slices.DeleteFunc(slices.Clone(warnings), func(w string) bool { return w == "" })
}

// Once adds warnings that stay until a status has been read.
func (b *Board) Once(warnings ...string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, warning := range warnings {
		if !slices.Contains(b.unread, warning) {
			b.unread = append(b.unread[max(len(b.unread)+1-mostUnread, 0):], warning)
		}
	}
}

// AddTo appends the warnings that are not there yet.
func (b *Board) AddTo(warnings []string, markRead bool) []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	var own []string
	for _, topic := range slices.Sorted(maps.Keys(b.standing)) {
		own = append(own, b.standing[topic]...)
	}
	for _, warning := range append(own, b.unread...) {
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	if markRead {
		b.unread = nil
	}
	return warnings
}
