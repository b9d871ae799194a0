package audio

import (
	"context"
	"errors"
	"slices"
	"time"
)

// With returns a Card for other settings, to be run once c's Run has returned.
// It remembers which of the cards present is the player's.
func (c *Card) With(config Config) (*Card, error) {
	if c.hung {
		return nil, errHung
	}
	next, err := Open(config, c.start)
	if err == nil && next.Device == c.Device {
		next.roster = c.roster
		next.roster.bystanders, next.roster.dead = slices.Clone(c.roster.bystanders), nil
	}
	return next, err
}

// Check returns what is wrong with the settings, as far as can be told with no card.
func (c Config) Check() error {
	_, err := c.checked()
	return err
}

// Await returns once a running Card plays from the chosen inputs, or with the
// reason why it does not. It waits for as long as more room is being tried.
func (c *Card) Await(ctx context.Context) error {
	// A card that has just been closed, or plugged in, may refuse for a moment.
	const tick, patience = 10 * time.Millisecond, time.Second
	for refused := time.Duration(0); ctx.Err() == nil; time.Sleep(tick) {
		c.mu.Lock()
		playing, fault := c.status.Playing, c.fault
		c.mu.Unlock()
		if playing {
			return fault
		}
		if fault == nil {
			continue
		}
		if refused += tick; refused > patience || errors.Is(fault, errDead) || errors.Is(fault, errStopped) {
			return fault
		}
	}
	return ctx.Err()
}
