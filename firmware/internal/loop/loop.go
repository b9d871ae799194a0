// Package loop is the control goroutine. It alone touches the stage: everything else
// sends it an input, or a piece of work.
package loop

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"treadle/firmware/internal/stage"
)

// tickEvery paces the lamps, the meters and auto-engage. Inputs never wait for it.
const tickEvery = 20 * time.Millisecond

// ErrStopping is the answer to work that came too late.
var ErrStopping = errors.New("the pedal is stopping")

// Loop is the way to the control goroutine. Its methods are safe from any other.
type Loop struct {
	// Overhear, if not nil, sees each input before the stage. It belongs to the control goroutine.
	Overhear func(*Input)

	started  time.Time
	inputs   chan Input
	stopped  chan struct{}
	revision atomic.Int32
}

// New makes a loop that queues inputs until Run.
func New() *Loop {
	return &Loop{started: time.Now(), inputs: make(chan Input, 256), stopped: make(chan struct{})}
}

// Now is the time on the stage's clock.
func (l *Loop) Now() time.Duration { return time.Since(l.started) }

// Revise tells those who watch that what they have read is out of date.
func (l *Loop) Revise() { l.revision.Add(1) }

// Revision counts the calls of Revise.
func (l *Loop) Revision() int { return int(l.revision.Load()) }

// Run is the control goroutine, until ctx ends.
func (l *Loop) Run(ctx context.Context, s *stage.Stage, tick func(s *stage.Stage, now time.Duration)) {
	defer close(l.stopped)
	ticker := time.NewTicker(tickEvery)
	defer ticker.Stop()
	var in Input // outside the loop, as it escapes
	for {
		select {
		case in = <-l.inputs:
			l.take(s, &in)
			// Taking all that waits before building tables keeps a flood from delaying a stomp.
			for range len(l.inputs) {
				in = <-l.inputs
				l.take(s, &in)
			}
			s.Publish(l.Now())
		case <-ticker.C:
			now := l.Now()
			s.Publish(now)
			tick(s, now)
		case <-ctx.Done():
			return
		}
	}
}

func (l *Loop) take(s *stage.Stage, in *Input) {
	if l.Overhear != nil {
		l.Overhear(in)
	}
	in.play(s)
}

// Send waits for room rather than lose a stomp or the last position.
func (l *Loop) Send(in Input) {
	in.at = l.Now()
	select {
	case l.inputs <- in:
	case <-l.stopped:
	}
}

// Post queues work for the control goroutine, and does not wait for it.
func (l *Loop) Post(work func(*stage.Stage)) { l.Send(Input{work: work}) }

// Do runs work on the control goroutine and waits until its effect has been
// handed to the audio thread. It is false if the pedal has stopped. If the
// work panics, the caller does, and the control goroutine goes on.
func (l *Loop) Do(work func(*stage.Stage)) bool {
	done := make(chan any, 1)
	l.Post(func(s *stage.Stage) {
		defer func() { done <- recover() }()
		work(s)
		s.Publish(l.Now())
	})
	select {
	case fault := <-done:
		if fault != nil {
			panic(fault)
		}
		return true
	case <-l.stopped:
		return false
	}
}

// Ask gets an answer from the control goroutine.
func Ask[T any](l *Loop, question func(*stage.Stage) (T, error)) (answer T, err error) {
	if !l.Do(func(s *stage.Stage) { answer, err = question(s) }) {
		err = ErrStopping
	}
	return answer, err
}
