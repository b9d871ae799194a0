package controls

import (
	"math"
	"time"
)

// loosest is how far an interval may be from the others and still be the same tempo.
const loosest = 0.15

// Taps turns taps of a footswitch into a tempo.
type Taps struct {
	tapped bool
	last   time.Duration
	beats  [4]time.Duration // the intervals that agree, newest first
	count  int
	odd    time.Duration // the latest interval, if it did not
}

// Tap returns the tempo of the last few taps, from the second on. One odd interval
// is a stray or a missed tap and gives none; two that agree are a new tempo.
func (t *Taps) Tap(now time.Duration) (bpm float64, ok bool) {
	gap := now - t.last
	if !t.tapped || gap > time.Minute/SlowestBPM {
		*t = Taps{tapped: true, last: now}
		return 0, false
	}
	if gap < time.Minute/FastestBPM {
		return 0, false // a bounce
	}
	odd := t.odd
	t.last, t.odd = now, 0
	switch {
	case t.count == 0:
	case odd != 0 && apart(gap, odd) <= min(loosest, apart(gap, t.beat())):
		t.beats[0], t.count = odd, 1
	case apart(gap, t.beat()) > loosest:
		t.odd = gap
		return 0, false
	}
	copy(t.beats[1:], t.beats[:])
	t.beats[0], t.count = gap, min(t.count+1, len(t.beats))
	return 1 / t.beat().Minutes(), true
}

func (t *Taps) beat() (mean time.Duration) {
	for _, gap := range t.beats[:t.count] {
		mean += gap
	}
	return mean / time.Duration(t.count)
}

func apart(gap, from time.Duration) float64 { return math.Abs(float64(gap)/float64(from) - 1) }
