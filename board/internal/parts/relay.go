package parts

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"treadle/gpio"
)

const (
	muteFade     = 15 * time.Millisecond
	leastLatency = 20 * time.Millisecond // covers the control loop and a small buffer
	mostLatency  = 500 * time.Millisecond
)

// Coils is how a true-bypass relay is wired. A plain one has only Set.
type Coils struct {
	Set, Reset int
	Pulse      time.Duration // 0 for a plain relay
	ActiveLow  bool
}

// Drop joins the guitar straight to the amp, wherever the relay was left.
func (c Coils) Drop(pins Pins) error {
	relay, err := c.connect(pins)
	if err != nil {
		return err
	}
	return c.trouble(relay.Engage(false))
}

func (c Coils) connect(pins Pins) (*gpio.Relay, error) {
	set, err := pins.Pin(c.Set)
	if err != nil {
		return nil, err
	}
	if c.Pulse == 0 {
		relay, err := gpio.NewRelay(set, c.ActiveLow)
		return relay, c.trouble(err)
	}
	reset, err := pins.Pin(c.Reset)
	if err != nil {
		return nil, err
	}
	relay, err := gpio.NewLatchingRelay(set, reset, c.ActiveLow, c.Pulse)
	return relay, c.trouble(err)
}

func (c Coils) trouble(err error) error {
	if c.Pulse == 0 {
		return pinTrouble("the relay", c.Set, err)
	}
	return pinTrouble(fmt.Sprintf("the relay with its reset on GPIO%d and its set", c.Reset), c.Set, err)
}

// Relay moves a true-bypass relay without a pop.
type Relay struct {
	mute     func(on bool)
	engaged  *wish
	sounding atomic.Bool
	latency  atomic.Int64
}

// FitRelay returns a relay in true bypass, where it also ends when the rack
// closes. mute fades the output out or in within 15 ms.
func FitRelay(rack *Rack, pins Pins, coils Coils, mute func(on bool)) *Relay {
	r := &Relay{mute: mute, engaged: newWish()}
	rack.Fit(func() (Job, error) {
		relay, err := coils.connect(pins)
		return func(ctx context.Context) error {
			// A latching relay is still where the last power cut left it.
			err := relay.Engage(false)
			if err == nil {
				err = r.engaged.grant(ctx, func(in bool) error { return r.switchQuietly(ctx, relay, in) })
			}
			return coils.trouble(err)
		}, err
	})
	return r
}

// Follow puts the pedal in the path while it is wanted and sound flows. The
// latency is the sound card's. It never waits for a pin.
func (r *Relay) Follow(wanted, sounding bool, latency time.Duration) {
	r.sounding.Store(sounding)
	r.latency.Store(int64(latency))
	r.engaged.set(wanted && sounding)
}

// switchQuietly moves the relay while the output is silent, or it would pop.
// With no sound to fade, or on the way out, the guitar gets through at once.
func (r *Relay) switchQuietly(ctx context.Context, relay *gpio.Relay, in bool) error {
	if r.sounding.Load() && ctx.Err() == nil {
		r.mute(true)
		defer r.mute(false)
		latency := time.Duration(r.latency.Load())
		time.Sleep(muteFade + min(max(latency, leastLatency), mostLatency))
	}
	return relay.Engage(in)
}
