package drive_test

import (
	"math"
	"math/cmplx"
	"testing"

	"treadle/dsp/internal/trial"
)

func TestTurningItUpAddsTheOpAmpsGain(t *testing.T) {
	const hz = 1000
	s := complex(0, 2*math.Pi*hz)
	opAmp := func(ohms complex128) float64 { return cmplx.Abs(1 + 1/(1/ohms+s*51e-12)/(4700+1/(s*47e-9))) }
	take := trial.Take{Set: "drive.enabled=true, drive.amount=0", Moves: []trial.Move{{At: 9600, Set: "drive.amount=0.4, drive.level_db=-6"}}}
	y := take.Play(trial.Tone(hz, 1e-4, 28800))[0]
	got, want := trial.Decibels(trial.RMS(y[24000:])/trial.RMS(y[4800:9600])), trial.Decibels(opAmp(251e3)/opAmp(51e3))-6
	if math.Abs(got-want) > 0.3 {
		t.Errorf("it rises by %.2f dB, not %.2f", got, want)
	}
}

func TestToneOpensTheTreble(t *testing.T) {
	treble := func(tone string) float64 {
		h := (&trial.Take{Set: "drive.enabled=true, drive.tone=" + tone}).Play(trial.Scaled(trial.Impulse(4800), 1e-4))[0]
		return trial.GainAt(h, 4000, 48000)
	}
	if dark, bright := treble("0"), treble("1"); bright < dark+12 {
		t.Errorf("4 kHz goes from %.1f to %.1f dB", dark, bright)
	}
}
