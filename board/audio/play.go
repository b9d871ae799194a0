package audio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"treadle/board/internal/alsa"
)

// play takes one stream from opening to closing, and returns how long it
// played and why it ended, which it also leaves in the status.
func (c *Card) play(ctx context.Context, seen sighting) (played time.Duration, err error) {
	p := &patch{tally: &c.tally}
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
		played, err = c.perform(ctx, l, p)
	}
	if errors.Is(err, errHung) {
		return played, err
	}
	c.wait(cmp.Or(err, errStopped))
	return played, cmp.Or(c.within(context.WithoutCancel(ctx), closeLimit, func() error {
		if opened {
			l.close()
		}
		c.host.release()
		if p.feed != nil {
			p.feed.Stop()
		}
		return nil
	}), err)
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
func (c *Card) perform(ctx context.Context, l link, p *patch) (played time.Duration, err error) {
	rate, _ := l.timing()
	heard := c.Config
	if c.guitar != nil {
		p.feed, p.taps = c.guitar.Feed(rate), c.taps
	} else {
		heard = c.fitted(l.inputs)
		p.meter = newInputMeter(heard, l.inputs, rate)
		for _, input := range append(slices.Clone(heard.Inputs), heard.VoiceInput) {
			if input > 0 {
				p.taps = append(p.taps, input-1)
			}
		}
	}
	p.guitars = len(heard.Inputs)
	shape := Stream{Rate: rate, Channels: max(p.guitars, heard.Channels), Voice: len(p.taps) > p.guitars}
	p.connect(shape, c.start(shape))

	status := Status{Device: l.out.name, Rate: rate, Inputs: p.guitars, Channels: shape.Channels}
	if !c.clocked() {
		status.Locked = c.sched.lockMemory()
		defer c.keepLevels(ctx, l.route)()
	}
	if err := c.within(ctx, openLimit, l.start); err != nil {
		return 0, fmt.Errorf("%s does not start: %w", l.out.name, err)
	}
	return c.watch(ctx, l, p, status)
}

// keepLevels sets the mixer now, and once more a little later: the system
// restores its own saved levels to a new card, and may do so after us.
func (c *Card) keepLevels(ctx context.Context, route *alsa.Route) (stop func()) {
	const again = 2 * time.Second
	card := -1
	if route != nil {
		card = route.Card.Number
	}
	// A laptop's own speakers are not an amp's input, and keep their volume.
	toUnity := route != nil && (route.Card.USB || alsa.Model(c.root) != "")
	ctx, cancel := context.WithCancel(ctx)
	set := func() {
		warnings := setMixer(ctx, c.mixer, card, c.Mixer)
		if toUnity {
			warnings = append(warnings, setUnity(ctx, c.mixer, card, c.Mixer)...)
		}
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
