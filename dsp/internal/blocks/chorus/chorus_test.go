package chorus_test

import (
	"math"
	"math/cmplx"
	"testing"

	"treadle/dsp/internal/trial"
)

func TestTheVibratoIsADelayThatSwingsInOppositeSenses(t *testing.T) {
	const hz, swing = 1000, 0.0015 * 0.6
	y := (&trial.Take{Set: "chorus.enabled=true, chorus.style=vibrato, chorus.rate_hz=3, chorus.depth=0.6", Channels: 2}).Play(trial.Tone(hz, 0.5, 48000))
	for c, sense := range []float64{1, -1} {
		want := make([]float32, 48000)
		for n := range want {
			delay := 0.0003 + swing*(1+sense*math.Sin(2*math.Pi*3*float64(n+1)/48000))
			want[n] = float32(0.5 * math.Sin(2*math.Pi*hz*(float64(n)/48000-delay)))
		}
		if residual := trial.Residual(y[c][480:], want[480:]); residual > -70 {
			t.Errorf("side %d is %.0f dB from the closed form", c, residual)
		}
	}
}

func TestTheChorusLeavesTheDrySignalOnTimeAndKeepsItsLoudness(t *testing.T) {
	if h := (&trial.Take{Set: "chorus.enabled=true"}).Play(trial.Impulse(2000))[0]; math.Abs(float64(h[0])-math.Sqrt(0.5)) > 1e-6 || trial.Peak(h[1:230]) > 0 {
		t.Errorf("the dry impulse is %g", h[0])
	}
	x := trial.Tone(200, 0, 96000)
	for hz := 110.0; hz < 3000; hz *= 1.09 {
		for n, s := range trial.Tone(hz, 0.02, len(x)) {
			x[n] += s
		}
	}
	for _, style := range []string{"chorus", "vibrato", "vibe"} {
		y := (&trial.Take{Set: "chorus.enabled=true, chorus.style=" + style}).Play(x)[0]
		if change := trial.Decibels(trial.RMS(y) / trial.RMS(x)); math.Abs(change) > 2 {
			t.Errorf("%s changes the level by %.1f dB", style, change)
		}
	}
}

func TestAStillVibeIsFourUnequalPhaseStages(t *testing.T) {
	h := (&trial.Take{Set: "chorus.enabled=true, chorus.style=vibe, chorus.depth=0"}).Play(trial.Impulse(24000))[0]
	ohms := 4.7e3 + math.Sqrt(400e3*3e3)
	for _, hz := range []float64{30, 200, 700, 1500} {
		shifted := complex(1, 0)
		for _, farads := range []float64{15e-9, 220e-9, 470e-12, 4.7e-9} {
			s := complex(0, 2*math.Pi*hz*ohms*farads)
			shifted *= (1 - s) / (1 + s)
		}
		if got, want := trial.GainAt(h, hz, 48000), trial.Decibels(cmplx.Abs(1+shifted)/math.Sqrt2); math.Abs(got-want) > 0.2 {
			t.Errorf("%g Hz: %.2f dB, and the circuit gives %.2f", hz, got, want)
		}
	}
}
