package controls

import (
	"math"
	"time"
)

// The tempos that the pedal follows, in beats a minute.
const (
	SlowestBPM = 20
	FastestBPM = 400
)

// TicksPerBeat is MIDI clock's.
const TicksPerBeat = 24

// Clock turns MIDI clock into a tempo. It fits a line through up to sixteen beats
// of ticks, so jitter averages out, and forgets them when the tempo really changes.
type Clock struct {
	times   [16 * TicksPerBeat]time.Duration // a ring
	ticks   int                              // since the clock began
	trusted int                              // how many of the newest belong to this tempo
	bpm     float64
}

// Runs is true until two ticks of the slowest tempo have been missed.
func (c *Clock) Runs(now time.Duration) bool {
	return c.ticks > 0 && now-c.back(0) <= 2*time.Minute/(SlowestBPM*TicksPerBeat)
}

// Tick returns a tempo once a beat.
func (c *Clock) Tick(now time.Duration) (bpm float64, ok bool) {
	if !c.Runs(now) {
		c.ticks, c.trusted = 0, 0 // it had stopped
	}
	c.times[c.ticks%len(c.times)] = now
	c.ticks++
	c.trusted = min(c.trusted+1, len(c.times))
	if c.ticks%TicksPerBeat != 0 {
		return 0, false
	}
	// One beat shows a leap at once; four show a nudge that jitter would hide in one.
	for _, recent := range []struct {
		ticks  int
		change float64
	}{{TicksPerBeat, 0.03}, {4 * TicksPerBeat, 0.004}} {
		if c.trusted > recent.ticks && math.Abs(c.fit(recent.ticks)/c.bpm-1) > recent.change {
			c.trusted = recent.ticks
		}
	}
	c.bpm = c.fit(c.trusted)
	return c.bpm, c.bpm >= SlowestBPM && c.bpm <= FastestBPM
}

func (c *Clock) back(n int) time.Duration { return c.times[(c.ticks-1-n)%len(c.times)] }

// fit is the least-squares tempo of the newest ticks.
func (c *Clock) fit(ticks int) float64 {
	var along, spread float64
	for n := range ticks {
		x := float64(n) - float64(ticks-1)/2
		along += x * (c.back(0) - c.back(n)).Minutes()
		spread += x * x
	}
	return spread / (along * TicksPerBeat)
}
