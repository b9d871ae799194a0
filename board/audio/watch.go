package audio

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"treadle/board/internal/realtime"
)

// Beats are counted, not timed, so that a pause of the whole machine is no fault.
const (
	beat      = 50 * time.Millisecond
	firstBeat = 5 * time.Millisecond
)

// reopening ends a stream that is to be opened again at once, in a better way.
type reopening struct{ error }

// errDead ends a stream that gave no sound however much room it had.
var errDead = errors.New("opened but gives no sound")

// watch follows the count of callbacks, since a card that is pulled out gives
// no error: they just stop. It has a thread of its own, so that it can outrank
// the audio thread.
func (c *Card) watch(ctx context.Context, l link, p *patch, status Status) (played time.Duration, err error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	if !c.await(ctx, l, func() bool { return p.flow.calls.Load() > 0 }) {
		return 0, c.starved(ctx, l)
	}
	if !c.clocked() {
		if lower := c.sched.raise(realtime.Thread(p.threadID.Load())); lower != nil {
			status.Realtime = true
			defer lower()
		}
	}
	if !c.await(ctx, l, p.flow.steady) {
		return 0, c.starved(ctx, l)
	}
	if l.route != nil {
		c.roster.began(*l.route)
		defer func() { c.roster.ended(c.routes(), time.Now()) }()
	}
	c.report(status, l, p)
	began := time.Now()
	err = c.follow(ctx, l, &p.flow)
	return time.Since(began), err
}

// await gives a stream that has just started its time to show something.
func (c *Card) await(ctx context.Context, l link, shown func() bool) bool {
	patience := 3 * time.Second
	if l.exact {
		patience = time.Second + 2*span(l.granted.buffer*l.granted.periods, l.rate)
	}
	c.expectProgress(2*patience + time.Second)
	for waited := time.Duration(0); !shown(); waited += firstBeat {
		if ctx.Err() != nil || waited > patience {
			return false
		}
		c.sched.sleep(firstBeat)
	}
	return true
}

// starved is the end of a stream whose buffers never flowed.
func (c *Card) starved(ctx context.Context, l link) error {
	switch {
	case ctx.Err() != nil:
		return nil
	case !c.present(l.route):
		return stopped(l)
	case l.roomy() && c.ladder.climb(l.granted, "gave no sound"):
		return reopening{fmt.Errorf("%s gives no sound with %v; trying more room", l.out.name, l.granted)}
	}
	c.ladder.reset()
	return fmt.Errorf("%s %w; replug it, without a hub if you can", l.out.name, errDead)
}

func stopped(l link) error {
	return fmt.Errorf("%s has stopped; if it was pulled out, plug it back in", l.out.name)
}

// follow stays with a stream that plays.
func (c *Card) follow(ctx context.Context, l link, f *flow) error {
	// A card that stalls this soon, and is still there, never had enough room.
	const young = 3 * time.Second
	patience := max(300*time.Millisecond, 3*span(int(f.longest.Load()), f.rate))
	if c.clocked() {
		patience = 10 * time.Second // nothing can be pulled out
	}
	calls, still := f.calls.Load(), time.Duration(0)
	for age := beat; ctx.Err() == nil; age += beat {
		c.sched.sleep(beat)
		if now := f.calls.Load(); now != calls {
			calls, still = now, 0
			c.expectProgress(2 * time.Second)
		} else if still += beat; still >= patience && age < young && l.route != nil {
			return c.starved(ctx, l)
		} else if still >= patience {
			return stopped(l)
		}
		if age%time.Second != 0 {
			continue
		}
		f.judge()
		if f.dropping.Load() && l.roomy() && !f.overworked() && c.ladder.climb(l.granted, "kept dropping out") {
			return reopening{fmt.Errorf("%s keeps dropping out with %v; trying more room", l.out.name, l.granted)}
		}
		if c.roster.standIn && c.roster.returned(c.routes()) {
			return reopening{fmt.Errorf("%s is back", c.roster.own)}
		}
	}
	return nil
}
