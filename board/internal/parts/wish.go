package parts

import (
	"context"
	"sync/atomic"
)

// wish hands the wanted state of an LED or the relay to the goroutine that
// drives it. Only the latest matters, and setting it never blocks.
type wish struct {
	on      atomic.Bool
	changed chan struct{}
}

func newWish() *wish { return &wish{changed: make(chan struct{}, 1)} }

func (w *wish) set(on bool) {
	if w.on.Swap(on) != on {
		select {
		case w.changed <- struct{}{}:
		default:
		}
	}
}

// grant keeps a part that starts off in the wanted state, and leaves it off when ctx ends.
func (w *wish) grant(ctx context.Context, drive func(on bool) error) error {
	for on := false; ; {
		ending := ctx.Err() != nil
		if want := w.on.Load() && !ending; want != on {
			if err := drive(want); err != nil {
				return err
			}
			on = want
		}
		if ending {
			return nil
		}
		select {
		case <-w.changed:
		case <-ctx.Done():
		}
	}
}
