package pitch_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

func shifted(semitones float64, x []float32) []float32 {
	return (&trial.Take{Set: fmt.Sprint("pitch.enabled=true, pitch.semitones=", semitones), Buffer: 256}).Play(x)[0]
}

// near is the share of the power within 35 cents of each frequency, and its mean distance in cents.
func near(y []float32, notes ...float64) (shares, cents []float64) {
	x := make([]float64, 1<<16)
	for n, s := range y {
		x[n] = float64(s) * (1 - math.Cos(2*math.Pi*float64(n)/float64(len(y))))
	}
	shares, cents = make([]float64, len(notes)), make([]float64, len(notes))
	total := 0.0
	for bin, c := range fourier.NewFFT(len(x)).Coefficients(nil, x) {
		power := cmplx.Abs(c * c)
		total += power
		for i, hz := range notes {
			if off := float64(bin)*48000/float64(len(x)) - hz; math.Abs(off) < max(0.02*hz, 3) {
				shares[i], cents[i] = shares[i]+power, cents[i]+power*1731*off/hz
			}
		}
	}
	for i := range notes {
		shares[i], cents[i] = shares[i]/total, cents[i]/shares[i]
	}
	return shares, cents
}

func TestItIsInTuneAndSpeaksWithin25ms(t *testing.T) {
	for _, semitones := range []float64{-24, -12, -2, -0.3, 0, 0.5, 7, 12, 24} {
		for _, hz := range []float64{41.2, 82.4, 196, 1175} {
			// The note follows a quieter one, which leaves the head anywhere.
			y := shifted(semitones, slices.Concat(trial.Tone(147, 0.02, 20011), trial.Tone(hz, 0.3, 52800)))[20011:]
			shares, cents := near(y[4800:], hz*math.Exp2(semitones/12))
			if spoke := slices.IndexFunc(y, func(s float32) bool { return s*s > 0.01 }); shares[0] < 0.99 || math.Abs(cents[0]) > 2 || spoke > 1200 {
				t.Errorf("%g Hz by %g: %.3f of the power, %.1f cents out, speaking after %d ms", hz, semitones, shares[0], cents[0], spoke/48)
			}
		}
	}
}

func TestItTakesAChord(t *testing.T) {
	for _, semitones := range []float64{-12, -5, -2, 7, 12} {
		for _, root := range []float64{82.4, 110, 147, 165, 196, 220} {
			x, fifth, ratio := trial.Tone(root, 0.1, 52800), root*math.Exp2(7.0/12), math.Exp2(semitones/12)
			for n, s := range trial.Tone(fifth, 0.1, len(x)) {
				x[n] += s
			}
			if shares, _ := near(shifted(semitones, x)[4800:], root*ratio, fifth*ratio); min(shares[0], shares[1]) < 0.46 {
				t.Errorf("a fifth on %g Hz by %g: its notes hold %.2f of the power", root, semitones, shares)
			}
		}
	}
}

func TestTheTreadleBendsItWithNoSteps(t *testing.T) {
	take := trial.Take{Set: "pitch.enabled=true, assign1.target=pitch.semitones, assign1.toe=12", Foot: pedalboard.Foot{Placed: true}}
	for step := range 17 {
		take.Moves = append(take.Moves, trial.Move{At: 9600 + 960*step, Foot: &pedalboard.Foot{Placed: true, Position: float64(step) / 16}})
	}
	y := take.Play(trial.Tone(220, 0.1, 72000))[0]
	if _, cents := near(y[33600:], 440); trial.Click(y) > -70 || math.Abs(cents[0]) > 1 {
		t.Errorf("a click of %.0f dB, and the toe is %.1f cents from the octave", trial.Click(y), cents[0])
	}
}
