package controls

import (
	"math"
	"time"
)

const slowestBPM, fastestBPM = 20, 400

// TicksPerBeat is MIDI clock's.
const TicksPerBeat = 24

// Taps turns taps of a footswitch into a tempo.
type Taps struct {
	times [5]time.Duration // newest first
	count int
}

// Tap returns the tempo of the last few taps, from the second on.
func (t *Taps) Tap(now time.Duration) (bpm float64, ok bool) {
	if t.count > 0 {
		gap := now - t.times[0]
		switch {
		case gap < time.Minute/fastestBPM:
			return 0, false // a bounce
		case gap > time.Minute/slowestBPM:
			t.count = 0
		case t.count > 1 && math.Abs(gap.Minutes()*t.bpm()-1) > 0.3:
			t.count = 1 // a new tempo, not a loose tap
		}
	}
	copy(t.times[1:], t.times[:])
	t.times[0], t.count = now, min(t.count+1, len(t.times))
	if t.count < 2 {
		return 0, false
	}
	return t.bpm(), true
}

func (t *Taps) bpm() float64 { return float64(t.count-1) / (t.times[0] - t.times[t.count-1]).Minutes() }

// Clock turns MIDI clock into a tempo. It fits a line through up to sixteen beats
// of ticks, so jitter averages out, and forgets them when the tempo really changes.
type Clock struct {
	times   [16 * TicksPerBeat]time.Duration // a ring
	ticks   int                              // since the clock began
	trusted int                              // how many of the newest belong to this tempo
	bpm     float64
}

// Tick returns a tempo once a beat.
func (c *Clock) Tick(now time.Duration) (bpm float64, ok bool) {
	if c.ticks > 0 && now-c.back(0) > 2*time.Minute/(slowestBPM*TicksPerBeat) {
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
	return c.bpm, c.bpm >= slowestBPM && c.bpm <= fastestBPM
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
