package board

import (
	"math"
	"sync"
	"time"

	"treadle/gpio"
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

	// Latency is the sound card's, so that a mute reaches the jack before the
	// relay moves. Left at 0, it is taken to be 20 ms or less.
	Latency time.Duration
}

const (
	clipGlow    = 150 * time.Millisecond // long enough to see one clipped sample
	inTuneCents = 2
	nearCents   = 10
)

// meanings says when an LED is lit, by what the profile has it show.
var meanings = map[word]func(l Lamps, now time.Duration) bool{
	"mode":   func(l Lamps, _ time.Duration) bool { return l.Wah },
	"bypass": func(l Lamps, _ time.Duration) bool { return l.Bypass },
	"effect": func(l Lamps, _ time.Duration) bool { return l.Audio && !l.Bypass },
	"clip":   func(l Lamps, _ time.Duration) bool { return l.Clip },
	"fault": func(l Lamps, now time.Duration) bool {
		if !l.Audio {
			return blink(now, time.Second)
		}
		return l.Fault
	},
	// Clip and fault on one LED. A fault only winks, so that clipping still shows.
	"alert": func(l Lamps, now time.Duration) bool {
		if !l.Audio {
			return blink(now, time.Second)
		}
		return l.Clip || l.Fault && wink(now)
	},
}

func blink(now, period time.Duration) bool { return now%period < period/2 }
func wink(now time.Duration) bool          { return now%(2*time.Second) < 100*time.Millisecond }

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
	mu        sync.Mutex
	wishes    []*wish // one for each LED of the profile
	start     time.Time
	clipUntil time.Duration
}

// Show sets the LEDs and the relay. It never waits for a pin. Call it about 50
// times a second, since the calls also time the blinking.
//
// The relay is in true bypass while there is no audio, and in bypass unless
// the tuner needs the guitar.
func (b *Board) Show(l Lamps) {
	if b.bypass != nil {
		b.bypass.follow(l)
	}
	lamps := &b.lamps
	lamps.mu.Lock()
	defer lamps.mu.Unlock()
	now := time.Since(lamps.start)
	if l.Clip {
		lamps.clipUntil = now + clipGlow
	}
	l.Clip = now < lamps.clipUntil
	tunerLEDs := min(len(lamps.wishes), 3)
	for i, wish := range lamps.wishes {
		if l.Tuning && l.Audio && i < tunerLEDs {
			wish.set(tunerLit(l, i, tunerLEDs, now))
		} else {
			wish.set(meanings[b.profile.LEDs[i].Shows](l, now))
		}
	}
}

func (b *Board) fitLEDs() {
	b.lamps.start = time.Now()
	for _, l := range b.profile.LEDs {
		lit := newWish()
		b.lamps.wishes = append(b.lamps.wishes, lit)
		b.fit(func() (job, error) {
			line, err := b.wiring.Pin(l.Pin.number())
			if err != nil {
				return nil, err
			}
			led, err := gpio.NewLED(line, l.ActiveLow)
			return func() error {
				return pinTrouble("an LED", l.Pin, lit.grant(b.ctx, led.Light))
			}, pinTrouble("an LED", l.Pin, err)
		})
	}
}
