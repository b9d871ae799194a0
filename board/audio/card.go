package audio

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"treadle/board/audio/internal/guitar"
	"treadle/board/internal/alsa"
)

// Card is the pedal's sound card, present or not. Its methods other than Run
// are safe from any goroutine.
type Card struct {
	search
	machine
	start  func(Stream) Callback
	guitar *guitar.Guitar // nil when the card's inputs are used
	taps   []int          // of the recording
	notes  []string       // warnings about the settings
	tally  tally
	hung   bool // a call to the host has never returned

	born    time.Time
	playing atomic.Bool
	// aliveUntil, counted from born, is when Run must next have shown progress.
	aliveUntil atomic.Int64

	mu     sync.Mutex
	status Status
	fault  error // why it does not play as it was asked to; nil while it is finding out
	patch  *patch
	link   link
	levels []string // warnings from the mixer
}

// machine is everything outside the process, so that tests can script it.
type machine struct {
	host  host
	mixer alsa.Mixer
	sched scheduler
}

// How long the host may take. Opening probes every device on the machine.
const (
	openLimit  = 20 * time.Second
	closeLimit = 3 * time.Second
)

// Open checks the settings; it does not need the card. Before every start of
// a stream, Run calls start, off the audio thread, for that stream's Callback.
func Open(c Config, start func(Stream) Callback) (*Card, error) {
	m := machine{host: clock{}, mixer: alsa.Amixer, sched: kernel{}}
	c, err := c.checked()
	if err == nil && !c.clocked() {
		m.host, err = systemHost()
	}
	if err != nil {
		return nil, err
	}
	return newCard(c, start, m, os.DirFS("/"))
}

func newCard(config Config, start func(Stream) Callback, m machine, root fs.FS) (*Card, error) {
	c := &Card{search: search{Config: config, root: root}, machine: m, start: start, born: time.Now()}
	c.ladder.first = room{config.buffer(), config.periods()}
	c.ladder.reset()
	c.status.Reason = "looking for the sound card"
	c.expectProgress(openLimit)
	if !config.listens() {
		var err error
		if c.guitar, err = guitar.Open(config.Play); err != nil {
			return nil, err
		}
		if err := c.chooseTaps(); err != nil {
			c.guitar.Close()
			return nil, err
		}
	}
	return c, nil
}

// chooseTaps maps the chosen inputs to channels of the recording.
func (c *Card) chooseTaps() error {
	channels := c.guitar.Channels()
	for _, input := range c.Inputs {
		if channels == 1 || input > channels && c.AnyInput {
			input = 1 // a mono recording is the guitar wherever the board has it
		}
		if input > channels {
			return fmt.Errorf("%q has %d channels, so there is no input %d; change --input", c.Play, channels, input)
		}
		c.taps = append(c.taps, input-1)
	}
	switch {
	case c.VoiceInput == 0:
	case c.VoiceInput > channels || channels == 1:
		c.notes = append(c.notes, fmt.Sprintf("what is being played has no voice on input %d; give --play a file with the voice on that channel", c.VoiceInput))
	default:
		c.taps = append(c.taps, c.VoiceInput-1)
	}
	return nil
}

// errHung is beyond mending inside the process: a thread is stuck in the driver.
var errHung = errors.New("the sound driver has hung; restart the pedal")

var errStopped = errors.New("stopped")

// Run waits for the card, plays, and waits again, until ctx ends. It is called
// once. An error means that the process should exit and be started afresh.
func (c *Card) Run(ctx context.Context) error {
	const lookEvery = 200 * time.Millisecond
	defer c.expectProgress(-1)
	if c.guitar != nil {
		defer c.guitar.Close()
	}
	var retry backoff
	for ctx.Err() == nil {
		c.expectProgress(openLimit)
		seen := c.look()
		if seen.obstacle != nil {
			c.wait(seen.obstacle)
			retry = backoff{}
		} else if retry.due(seen, time.Now()) {
			played, err := c.play(ctx, seen)
			if c.hung = errors.Is(err, errHung); c.hung && ctx.Err() == nil {
				c.wait(err)
				return err
			}
			if errors.As(err, new(reopening)) {
				continue
			}
			retry.tried(seen, played, time.Now())
			if seen.route != nil && (retry.failures > quickTries || errors.Is(err, errDead)) {
				c.roster.failed(*seen.route)
			}
		}
		select {
		case <-ctx.Done():
		case <-time.After(lookEvery):
		}
	}
	c.wait(errStopped)
	return nil
}

// expectProgress keeps Alive true for a while.
func (c *Card) expectProgress(within time.Duration) {
	c.aliveUntil.Store(int64(time.Since(c.born) + within))
}

// Playing reports whether sound is flowing.
func (c *Card) Playing() bool { return c.playing.Load() }

// Alive reports whether sound is flowing or Run is honestly waiting for it.
func (c *Card) Alive() bool { return int64(time.Since(c.born)) < c.aliveUntil.Load() }
