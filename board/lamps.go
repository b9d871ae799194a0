package board

import (
	"math"
	"sync"
	"time"

	"treadle/board/internal/parts"
)

// Lamps is the state of the pedal that the LEDs and the relay follow.
type Lamps struct {
	Audio  bool // sound is flowing
	Wah    bool // the mode is wah, not volume
	Bypass bool
	Clip   bool
	Fault  bool
	Tuning bool
	Note   bool    // the tuner hears one
	Cents  float64 // how sharp that note is

	Switches uint32 // bit i is set while the parameter Profile.Switches()[i] is on
	Looper   string // recording, playing, overdubbing or stopped; anything else is no loop

	// Latency is the sound card's, so that a mute reaches the jack before the
	// relay moves. Left at 0, it is taken to be 20 ms or less.
	Latency time.Duration
}

const (
	clipGlow    = 150 * time.Millisecond // long enough to see one clipped sample
	inTuneCents = 2
	nearCents   = 10
)

// tunerLit says whether the tuner lights LED i of the count that it has: one, two or three.
func tunerLit(l Lamps, i, count int, now time.Duration) bool {
	if !l.Note {
		return wink(now)
	}
	flat, sharp := l.Cents < -inTuneCents, l.Cents > inTuneCents
	switch {
	case count == 3:
		return [...]bool{flat, math.Abs(l.Cents) <= nearCents, sharp}[i]
	case count == 2:
		return [...]bool{!sharp, !flat}[i]
	case flat:
		return blink(now, 500*time.Millisecond)
	case sharp:
		return blink(now, 160*time.Millisecond)
	}
	return true
}

// lampboard decides which LEDs are lit.
type lampboard struct {
	lamps []lamp
	start time.Time

	mu        sync.Mutex
	clipUntil time.Duration
}

type lamp struct {
	shows meaning
	light func(on bool)
}

func fitLamps(rack *parts.Rack, pins parts.Pins, leds []led, switches []string) *lampboard {
	b := &lampboard{start: time.Now()}
	for _, l := range leds {
		b.lamps = append(b.lamps, lamp{l.meaning(switches), parts.FitLED(rack, pins, l.Pin.number(), l.ActiveLow)})
	}
	return b
}

func (b *lampboard) show(l Lamps) {
	b.mu.Lock()
	defer b.mu.Unlock()
	now := time.Since(b.start)
	if l.Clip {
		b.clipUntil = now + clipGlow
	}
	l.Clip = now < b.clipUntil
	tunerLEDs := min(len(b.lamps), 3)
	for i, lamp := range b.lamps {
		if l.Tuning && l.Audio && i < tunerLEDs {
			lamp.light(tunerLit(l, i, tunerLEDs, now))
		} else {
			lamp.light(lamp.shows(l, now))
		}
	}
}
