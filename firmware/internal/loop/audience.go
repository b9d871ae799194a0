package loop

import (
	"context"
	"slices"

	"treadle/firmware/internal/stage"
)

// Audience is the clients of one stream. But for Join, it belongs to the control goroutine.
type Audience[T any] struct {
	// Changed, if not nil, is called after a client has come or gone.
	Changed func(*stage.Stage)
	feeds   []chan T
}

// Empty is true while nobody would hear.
func (a *Audience[T]) Empty() bool { return len(a.feeds) == 0 }

// Tell never waits: a client that has fallen behind misses the line.
func (a *Audience[T]) Tell(line T) {
	for _, feed := range a.feeds {
		select {
		case feed <- line:
		default:
		}
	}
}

// Join passes each line to reply until ctx ends, keeping up to backlog of them.
func (a *Audience[T]) Join(ctx context.Context, l *Loop, backlog int, reply func(any) error) error {
	feed := make(chan T, backlog)
	change := func(edit func()) {
		l.Do(func(s *stage.Stage) {
			if edit(); a.Changed != nil {
				a.Changed(s)
			}
		})
	}
	change(func() { a.feeds = append(a.feeds, feed) })
	defer change(func() { a.feeds = slices.DeleteFunc(a.feeds, func(other chan T) bool { return other == feed }) })
	for {
		select {
		case <-ctx.Done():
			return nil
		case line := <-feed:
			if err := reply(line); err != nil {
				return err
			}
		}
	}
}
