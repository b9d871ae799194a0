package gate_test

import (
	"math"
	"slices"
	"testing"

	"treadle/dsp/internal/trial"
)

// note is a low string that dies by 30 dB a second, after 0.1 s of hiss.
func note(hz float64) []float32 {
	x := trial.Scaled(trial.Plucks(1, 4800+120000), 2e-4)
	for n, s := range trial.Tone(hz, 0.3, 120000) {
		x[4800+n] += s * float32(math.Pow(10, -1.5*float64(n)/48000))
	}
	return x
}

func TestANotePassesWholeAndTheGateShutsOnce(t *testing.T) {
	for _, set := range []string{"gate.hold_ms=50", "gate.hold_ms=0, gate.release_ms=5"} {
		x := note(30.87)
		y := (&trial.Take{Set: "gate.enabled=true, gate.threshold_db=-50," + set}).Play(x)[0]
		opened := slices.IndexFunc(x, func(s float32) bool { return s > 0.0032 }) + 48
		if trial.Peak(y[:4800]) > 0 || !slices.Equal(y[opened:70000], x[opened:70000]) || trial.Peak(y[110000:]) > 0 {
			t.Errorf("%s: hiss is heard, or the note is not whole after 1 ms", set)
		}
		for n, before := opened, 1.0; n < len(x); n++ {
			if gain := float64(y[n] / x[n]); gain > before*(1+1e-6) {
				t.Fatalf("%s: it opens again at frame %d", set, n)
			} else if x[n] != 0 {
				before = gain
			}
		}
	}
}

func TestItHoldsAndThenFalls60dBInTheReleaseTime(t *testing.T) {
	x := slices.Concat(slices.Repeat([]float32{0.1}, 1000), slices.Repeat([]float32{0.004}, 20000))
	take := trial.Take{Set: "gate.enabled=true, gate.threshold_db=-40, gate.hold_ms=100, gate.release_ms=200"}
	y := take.Play(x)[0]
	if fallen := trial.Decibels(float64(y[1000+4800+9600-1] / 0.004)); y[1000+4799] != 0.004 || math.Abs(fallen+60) > 0.01 {
		t.Errorf("it is %g after the hold, and %.2f dB after the release", y[5799], fallen)
	}
	if now := take.Look(); now.Light("gate").State != "shut" || now.Light("gate").Value != 60 {
		t.Errorf("it shows %+v", now.Light("gate"))
	}
}

func TestAfterAHighGainItStillListensToTheGuitar(t *testing.T) {
	x := trial.Tone(220, 3e-4, 9600)
	y := (&trial.Take{Set: "gate.enabled=true, eq.enabled=true, eq.level_db=24, chain.order=eq gate"}).Play(x)[0]
	if trial.Peak(y) > 0 {
		t.Errorf("hiss that the EQ lifted over the threshold comes out at %g", trial.Peak(y))
	}
}
