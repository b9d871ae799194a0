package audio

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"treadle/board/internal/realtime"
)

// play takes one stream from opening to closing, and returns how long it
// played. It leaves the reason for its end in the status.
func (c *Card) play(ctx context.Context, seen sighting) (played time.Duration, err error) {
	p := &patch{taps: c.taps, tally: &c.tally}
	var l link
	err = c.within(ctx, openLimit, func() (err error) {
		l, err = c.negotiate(c.host, seen.route, p.process)
		return err
	})
	if errors.Is(err, errHung) {
		return 0, err
	}
	opened := err == nil
	if opened {
		played, err = c.perform(ctx, seen, l, p)
	}
	if errors.Is(err, errHung) {
		return played, err
	}
	if err != nil {
		c.wait(err)
	}
	return played, c.within(context.WithoutCancel(ctx), closeLimit, func() error {
		if opened {
			l.close()
		}
		c.host.release()
		if p.feed != nil {
			p.feed.Stop()
		}
		return nil
	})
}

// within gives up on a call to the host that does not return. When ctx ends,
// the call gets only as long as closing would.
func (c *Card) within(ctx context.Context, limit time.Duration, call func() error) error {
	c.expectProgress(limit + time.Second)
	done := make(chan error, 1)
	go func() { done <- call() }()
	for ended := ctx.Done(); ; {
		select {
		case err := <-done:
			return err
		case <-ended:
			ended, limit = nil, closeLimit
		case <-time.After(limit):
			return errHung
		}
	}
}

// perform starts an open stream and stays with it until it stops or ctx ends.
func (c *Card) perform(ctx context.Context, seen sighting, l link, p *patch) (time.Duration, error) {
	rate, _ := l.timing()
	shape := Stream{Rate: rate, Channels: len(c.Inputs), Voice: len(c.taps) > len(c.Inputs)}
	if c.guitar != nil {
		p.feed = c.guitar.Feed(rate)
	} else {
		p.meter = newInputMeter(c.Config, l.inputs, rate)
	}
	p.connect(shape, c.start(shape))

	status := Status{Device: l.out.name, Rate: rate}
	if !c.clocked() {
		status.Locked = c.sched.lockMemory()
		defer c.keepLevels(ctx, seen)()
	}
	if err := c.within(ctx, openLimit, l.start); err != nil {
		return 0, fmt.Errorf("%s does not start: %w", l.out.name, err)
	}

	began := time.Now()
	err := c.watch(ctx, l, p, status)
	c.noteBystanders(seen.route)
	return time.Since(began), err
}

// keepLevels sets the mixer now, and once more a little later: the system
// restores its own saved levels to a new card, and may do so after us.
func (c *Card) keepLevels(ctx context.Context, seen sighting) (stop func()) {
	const again = 2 * time.Second
	card := -1
	if seen.route != nil {
		card = seen.route.Card.Number
	}
	ctx, cancel := context.WithCancel(ctx)
	set := func() {
		warnings := setMixer(ctx, c.mixer, card, c.Mixer)
		c.mu.Lock()
		defer c.mu.Unlock()
		if ctx.Err() == nil {
			c.levels = warnings
		}
	}
	set()
	later := time.AfterFunc(again, set)
	return func() {
		later.Stop()
		cancel()
	}
}

// watch follows the count of callbacks, since a card that is pulled out gives
// no error: they just stop. It has a thread of its own, so that it can outrank
// the audio thread.
func (c *Card) watch(ctx context.Context, l link, p *patch, status Status) error {
	const (
		beat      = 50 * time.Millisecond
		firstBeat = 5 * time.Millisecond
	)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	// Beats are counted, not timed, so that a pause of the whole machine is no fault.
	for waited := time.Duration(0); p.calls.Load() == 0; waited += firstBeat {
		if ctx.Err() != nil {
			return nil
		}
		if waited > 3*time.Second {
			return fmt.Errorf("%s opened but gives no sound; replug it, or try a larger --buffer", l.out.name)
		}
		c.sched.sleep(firstBeat)
	}
	patience := max(300*time.Millisecond, 3*span(int(p.frames.Load()), status.Rate))
	if c.clocked() {
		patience = 10 * time.Second // nothing can be pulled out
	} else if lower := c.sched.raise(realtime.Thread(p.threadID.Load())); lower != nil {
		status.Realtime = true
		defer lower()
	}
	c.report(status, l, p)

	calls, still := p.calls.Load(), time.Duration(0)
	for ctx.Err() == nil {
		c.sched.sleep(beat)
		if now := p.calls.Load(); now != calls {
			calls, still = now, 0
			c.expectProgress(2 * time.Second)
		} else if still += beat; still >= patience {
			return fmt.Errorf("%s has stopped; if it was pulled out, plug it back in", l.out.name)
		}
	}
	c.wait(errors.New("stopped"))
	return nil
}
