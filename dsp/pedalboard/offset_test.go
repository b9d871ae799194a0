package pedalboard_test

import (
	"math"
	"slices"
	"testing"

	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

const second = 48000

func shifted(x []float32, offset float32) []float32 {
	y := slices.Clone(x)
	for i := range y {
		y[i] += offset
	}
	return y
}

func TestACheapCardsOffsetIsTakenOutWithinThreeSeconds(t *testing.T) {
	for name, x := range map[string][]float32{"silence": make([]float32, 4*second), "a low E": trial.Tone(41.2, 0.2, 4*second), "picking": trial.Plucks(1, 4*second)} {
		for _, offset := range []float32{0.01, -0.05} {
			y := (&trial.Take{}).Play(shifted(x, offset))[0]
			if left := math.Abs(float64(y[3*second] - x[3*second])); left > 0.001 {
				t.Errorf("%s: %g of %g is left", name, left, offset)
			}
		}
		if y := (&trial.Take{}).Play(x)[0]; !slices.Equal(y, x) {
			t.Errorf("%s with no offset is changed", name)
		}
	}
}

func TestWithAnOffsetBypassIsQuietAndThenExact(t *testing.T) {
	x := shifted(make([]float32, 6*second), 0.05)
	moves := []trial.Move{{At: 3 * second, Foot: &pedalboard.Foot{Bypass: true}}, {At: 4 * second, Foot: &pedalboard.Foot{}}}
	y := (&trial.Take{Set: "wah.enabled=true", Moves: moves}).Play(x)[0]
	if !slices.Equal(y[3.5*second:4*second], x[3.5*second:4*second]) {
		t.Error("bypass is not exact")
	}
	for n := 3 * second; n < len(y); n += 48 {
		// A crossfade of 20 ms would move it by 0.004 in a millisecond.
		if step := math.Abs(float64(y[n] - y[n-48])); step > 0.0003 {
			t.Fatalf("a thump of %g at frame %d", step, n)
		}
	}
}
