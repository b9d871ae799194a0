package controls

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

func TestTapTempo(t *testing.T) {
	for story, c := range map[string]struct {
		taps []time.Duration
		want float64
	}{
		"one tap is no tempo":       {[]time.Duration{100}, 0},
		"loose taps average":        {[]time.Duration{0, 480, 1020, 1490, 2000}, 120},
		"a bounce is ignored":       {[]time.Duration{0, 500, 520, 1000}, 120},
		"a pause starts afresh":     {[]time.Duration{0, 500, 9000, 9600}, 100},
		"a stray soon after":        {[]time.Duration{0, 600, 1200, 1800, 2000}, 100},
		"a missed beat":             {[]time.Duration{0, 600, 1200, 1800, 3000}, 100},
		"a stray long after":        {[]time.Duration{0, 600, 1200, 1800, 4300}, 100},
		"a stray between two beats": {[]time.Duration{0, 600, 1200, 1360, 1800, 2400}, 100},
		"two strays that disagree":  {[]time.Duration{0, 600, 1200, 1400, 3400}, 100},
		"a stray, then a new tempo": {[]time.Duration{0, 600, 1200, 3700, 4200, 4700}, 120},
		"so does a new tempo":       {[]time.Duration{0, 1000, 2000, 2400, 2800}, 150},
	} {
		var taps Taps
		got := 0.0
		for _, at := range c.taps {
			if bpm, ok := taps.Tap(at * ms); ok {
				got = bpm
			}
		}
		if math.Abs(got-c.want) > 1e-6 {
			t.Errorf("%s: %g, want %g", story, got, c.want)
		}
	}
}

func TestClockJitterDoesNotWobbleTheTempo(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 3))
	var clock Clock
	now := 0.0
	for _, part := range []struct {
		bpm, pause float64
		settle     int // beats
	}{{120, 0, 4}, {90, 0, 6}, {91, 0, 12}, {174, 5, 6}} {
		now += part.pause
		readings := 0
		for tick := range 64 * TicksPerBeat {
			now += 60 / part.bpm / TicksPerBeat
			jitter := 0.004 * (dice.Float64() - 0.5)
			bpm, ok := clock.Tick(time.Duration((now + jitter) * 1e9))
			if ok && tick >= part.settle*TicksPerBeat {
				if readings++; math.Abs(bpm/part.bpm-1) > 0.001 {
					t.Errorf("%g bpm with 2 ms of jitter reads %.3f at beat %d", part.bpm, bpm, tick/TicksPerBeat)
				}
			}
		}
		if readings != 64-part.settle {
			t.Errorf("%g bpm: %d readings", part.bpm, readings)
		}
	}
}
