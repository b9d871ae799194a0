package board

import (
	"cmp"
	"sync/atomic"
	"time"

	"treadle/gpio"
)

const (
	defaultPulseMS = 40

	muteFade     = 15 * time.Millisecond
	leastLatency = 20 * time.Millisecond // covers the control loop and a small buffer
	mostLatency  = 500 * time.Millisecond
)

// bypass is what the true-bypass relay has to know of the pedal.
type bypass struct {
	engaged  *wish
	sounding atomic.Bool
	latency  atomic.Int64
}

func (r *bypass) follow(l Lamps) {
	r.sounding.Store(l.Audio)
	r.latency.Store(int64(l.Latency))
	r.engaged.set(l.Audio && (!l.Bypass || l.Tuning))
}

func (b *Board) fitRelay() {
	wired := b.profile.Relay
	if wired == nil {
		return
	}
	b.bypass = &bypass{engaged: newWish()}
	b.fit(func() (job, error) {
		relay, err := b.connectRelay(wired)
		return func() error {
			// A latching relay is still where the last power cut left it.
			err := relay.Engage(false)
			if err == nil {
				err = b.bypass.engaged.grant(b.ctx, func(in bool) error { return b.switchQuietly(relay, in) })
			}
			return wired.trouble(err)
		}, err
	})
}

func (r *relay) trouble(err error) error {
	if r.Pin == "" {
		return pinTrouble("the relay", r.Set+" and "+r.Reset, err)
	}
	return pinTrouble("the relay", r.Pin, err)
}

func (b *Board) connectRelay(r *relay) (*gpio.Relay, error) {
	coil, err := b.wiring.Pin(cmp.Or(r.Pin, r.Set).number())
	if err != nil {
		return nil, err
	}
	if r.Pin != "" {
		relay, err := gpio.NewRelay(coil, r.ActiveLow)
		return relay, r.trouble(err)
	}
	reset, err := b.wiring.Pin(r.Reset.number())
	if err != nil {
		return nil, err
	}
	pulse := time.Duration(orDefault(r.PulseMS, defaultPulseMS)) * time.Millisecond
	relay, err := gpio.NewLatchingRelay(coil, reset, r.ActiveLow, pulse)
	return relay, r.trouble(err)
}

// switchQuietly moves the relay while the output is silent, or it would pop.
// With no sound to fade, or on the way out, the guitar gets through at once.
func (b *Board) switchQuietly(relay *gpio.Relay, in bool) error {
	if b.bypass.sounding.Load() && b.ctx.Err() == nil {
		b.player.Mute(true)
		defer b.player.Mute(false)
		latency := time.Duration(b.bypass.latency.Load())
		time.Sleep(muteFade + min(max(latency, leastLatency), mostLatency))
	}
	return relay.Engage(in)
}
