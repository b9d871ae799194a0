package fuzz_test

import (
	"math"
	"testing"

	"treadle/dsp/internal/trial"
)

func play(set string, level float64) []float32 {
	return (&trial.Take{Set: "fuzz.enabled=true," + set}).Play(trial.Tone(200, level, 9600))[0][4800:]
}

// third is the third harmonic against the note, in dB.
func third(y []float32) float64 { return trial.GainAt(y, 600, 48000) - trial.GainAt(y, 200, 48000) }

func TestWhatCleansItUp(t *testing.T) {
	if db := third(play("fuzz.amount=1", 0.05)); db < -20 {
		t.Errorf("at full, the third harmonic is only %.1f dB", db)
	}
	for _, set := range []string{"fuzz.amount=0.5, fuzz.source_kohm=250", "fuzz.amount=0.5, input.full_scale_v=0.1"} {
		if db := third(play(set, 0.05)); db > -35 {
			t.Errorf("with %s, the third harmonic is still %.1f dB", set, db)
		}
	}
}

func TestGermaniumClipsLouderByItsTopResistor(t *testing.T) {
	got := trial.RMS(play("fuzz.transistors=germanium, fuzz.level_db=-6", 0.5)) / trial.RMS(play("", 0.5))
	if want := 0.5 * (470.0 / 8670) / (330.0 / 8530); math.Abs(trial.Decibels(got/want)) > 1.5 {
		t.Errorf("it is %.2f times as loud, not %.2f", got, want)
	}
}
