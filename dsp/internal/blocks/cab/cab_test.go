package cab_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

func impulse(t *testing.T, rate int, channels ...[]float32) *pedalboard.Impulse {
	t.Helper()
	i, err := pedalboard.NewImpulse(rate, channels...)
	if err != nil {
		t.Fatal(err)
	}
	return i
}

// response is the cab's answer to a click; the built-in speaker's if i is nil.
func response(i *pedalboard.Impulse, rate, frames int, set string) []float32 {
	take := trial.Take{Set: "cab.enabled=true," + set, Rate: rate}
	if i != nil {
		take.Set, take.Files = take.Set+", cab.ir=test", map[string]any{"cab.ir": i.Ready(float64(rate)).Data}
	}
	return take.Play(trial.Impulse(frames))[0]
}

// cone rings at two frequencies, from a millisecond on.
func cone(rate int, level float64) []float32 {
	h := make([]float32, rate/25)
	for i := range h {
		if s := float64(i)/float64(rate) - 0.001; s > 0 {
			h[i] = float32(level * s * 1000 * (math.Exp(-900*s)*math.Sin(2*math.Pi*2500*s) + 0.02*math.Exp(-400*s)*math.Sin(2*math.Pi*150*s)))
		}
	}
	return h
}

// pinkDB is the mean power at frequencies evenly spaced in pitch from 80 Hz to 5 kHz.
func pinkDB(h []float32, rate int) float64 {
	const steps = 100
	var power float64
	for i := range steps {
		power += math.Pow(10, trial.GainAt(h, 80*math.Pow(5000.0/80, (float64(i)+0.5)/steps), rate)/10)
	}
	return 10 * math.Log10(power/steps)
}

func TestARecordingKeepsItsToneAndPinkNoiseItsLevel(t *testing.T) {
	for _, c := range []struct {
		recorded, played int
		level            float64
	}{{48000, 48000, 1}, {44100, 48000, 0.01}, {48000, 44100, 30}, {44100, 96000, 1}, {96000, 48000, 1}} {
		h := cone(c.recorded, c.level)
		got, scale := response(impulse(t, c.recorded, h), c.played, c.played/20, ""), pinkDB(h, c.recorded)
		for _, hz := range []float64{80, 200, 1000, 2500, 6000} {
			if dB, want := trial.GainAt(got, hz, c.played), trial.GainAt(h, hz, c.recorded)-scale; math.Abs(dB-want) > 0.05 {
				t.Errorf("%v: %g Hz is at %.2f dB, not %.2f", c, hz, dB, want)
			}
		}
	}
}

func TestAClickIsTheAverageOfTheChannelsAtOnce(t *testing.T) {
	got := response(impulse(t, 48000, []float32{0.75, 0.25, 0}, []float32{-0.25, -0.25, 0}), 48000, 300, "cab.level_db=-6.0206")
	if dB := trial.Residual(got, trial.Scaled(trial.Impulse(300), 0.5)); dB > -100 {
		t.Errorf("it begins %v", got[:4])
	}
}

func TestOnlyALongResponseIsFadedOutWithANote(t *testing.T) {
	const rate = 8000
	for frames, notes := range map[int]int{rate: 0, rate + 1: 1} {
		h := trial.Plucks(1, frames)
		i := impulse(t, rate, h)
		got := response(i, rate, rate+500, "")
		want := trial.Scaled(h, got[0]/h[0])
		if len(i.Notes()) != notes || trial.Residual(got[:rate*9/10], want[:rate*9/10]) > -100 || trial.Peak(got[rate:]) > 1e-6 {
			t.Errorf("%d frames are changed early or play late, with the notes %q", frames, i.Notes())
		}
		if end := trial.RMS(got[rate-20:rate]) / trial.RMS(want[rate-20:rate]); math.Abs(end-float64(1-notes)) > 0.01 {
			t.Errorf("%d frames end at %g of their level", frames, end)
		}
	}
}

func TestABadResponseIsRefusedByItsCause(t *testing.T) {
	late := append(make([]float32, 48000), 1)
	for _, c := range []struct {
		want     string
		rate     int
		channels [][]float32
	}{
		{"is silent:", 48000, nil},
		{"is silent:", 48000, [][]float32{{0, 3e-5, -3e-5}}},
		{"silent once its channels are averaged", 48000, [][]float32{{1, 0.5}, {-1, -0.5}}},
		{"silent for its first 1 s", 48000, [][]float32{late}},
		{"silent from 80 to 5000 Hz", 48000, [][]float32{{1, -4, 6, -4, 1}}},
		{"not finite", 48000, [][]float32{{1, float32(math.NaN()), 1}}},
		{"not finite", 48000, [][]float32{{float32(math.Inf(-1))}}},
		{"rate is 0 Hz", 0, [][]float32{{1}}},
	} {
		if _, err := pedalboard.NewImpulse(c.rate, c.channels...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got: %v", c.want, err)
		}
	}
}

func TestTheBuiltInSpeakerKeepsTheNotesAndDropsTheFizz(t *testing.T) {
	for _, rate := range []int{44100, 48000, 96000} {
		h := response(nil, rate, rate/20, "")
		if dB := pinkDB(h, rate); math.Abs(dB) > 0.05 {
			t.Errorf("at %d Hz pink noise gains %.2f dB", rate, dB)
		}
		for hz, want := range map[float64][2]float64{30: {-25, -15}, 110: {0, 4}, 480: {-6, -2}, 2400: {1, 5}, 10000: {-45, -28}} {
			if dB := trial.GainAt(h, hz, rate); dB < want[0] || dB > want[1] {
				t.Errorf("at %d Hz, %g Hz is at %.1f dB", rate, hz, dB)
			}
		}
	}
}

func TestAMissingFileIsNoSpeakerAtAll(t *testing.T) {
	if got := response(nil, 48000, 100, "cab.ir=missing"); !slices.Equal(got, trial.Impulse(100)) {
		t.Errorf("a click begins %v", got[:4])
	}
}
