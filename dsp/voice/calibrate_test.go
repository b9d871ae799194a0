package voice

import (
	"slices"
	"strings"
	"testing"
)

func TestCalibrationSuitsAVoiceThatTheBuiltInRangesMiss(t *testing.T) {
	const rate = 16000
	mumbler := singer{pitch: 115, oo: formants{280, 700, 2300}, ah: formants{560, 1050, 2400}, tilt: -11}
	soft := func(sound []float32) []float32 { return mix(sound, -0.8, sound) }
	// The player comes in late, over a guitar that is ringing.
	take := func(vowel formants) []float32 {
		return mix(slices.Concat(make([]float32, rate*9/10), soft(mumbler.sing(vowel, 600, rate))), 1, at(-55, guitar(1500)))
	}
	ranges, err := Calibrate(rate, take(mumbler.oo), take(mumbler.ah))
	if err != nil || len(ranges) != len(descriptors) {
		t.Fatalf("%v, %v", ranges, err)
	}
	wow := soft(mumbler.wow(rate))
	if tracked(trace(using(balance), rate, wow)) {
		t.Fatal("this voice needs no calibration")
	}
	for d, name := range Descriptors() {
		s := using(d)
		s.Range = ranges[name]
		if d == centroid || d == slope {
			if _, builtIn := Scale(d); s.Range != builtIn {
				t.Errorf("%s does not rise for this voice, yet has the range %+v", name, s.Range)
			}
			continue
		}
		sweep := trace(s, rate, wow)
		oo, ah := settled(sweep)
		if d == cepstrum {
			oo, ah = sweep[vowelMS-1], slices.Max(sweep[vowelMS:2*vowelMS])
		}
		if oo > 0.2 || ah < 0.8 {
			t.Errorf("%s over %+v: oo is %.2f and ah is %.2f", name, s.Range, oo, ah)
		}
	}
}

func TestEverySingerCanCalibrate(t *testing.T) {
	for _, s := range singers {
		ranges, err := Calibrate(8000, s.sing(s.oo, 600, 8000), s.sing(s.ah, 600, 8000))
		if err != nil {
			t.Errorf("%s: %v", s.name, err)
		}
		for name, r := range ranges {
			if !(r.Closed < r.Open) {
				t.Errorf("%s: %s has the range %+v", s.name, name, r)
			}
		}
	}
}

func TestAFalteringVoiceCanCalibrate(t *testing.T) {
	falter := func(vowel formants) []float32 {
		return slices.Repeat(append(man.sing(vowel, 100, 8000), make([]float32, 8*90)...), 8)
	}
	ranges, err := Calibrate(8000, falter(man.oo), falter(man.ah))
	if r := ranges["balance"]; err != nil || r.Closed > -5 || r.Open < 4 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestCalibrationRefuses(t *testing.T) {
	const rate = 16000
	oo, ah := man.sing(man.oo, 1500, rate), man.sing(man.ah, 1500, rate)
	for _, c := range []struct {
		story  string
		oo, ah []float32
		want   string
	}{
		{"nothing recorded", nil, nil, `heard no "oo"`},
		{"the microphone is off", make([]float32, len(oo)), ah, `heard no "oo"`},
		{"hiss for an ah", oo, at(-30, hiss(1500)), `heard no "ah"`},
		{"a cough for an ah", oo, slices.Concat(ah[:rate/10], make([]float32, rate)), `heard no "ah"`},
		{"ah twice", ah, ah, "cannot tell"},
		{"oo twice, once louder", at(-40, oo), oo, "cannot tell"},
		{"only the guitar", at(-30, guitar(1500)), at(-25, guitar(1500)), "cannot tell"},
		{"the wrong way round", ah, oo, `"oo" first`},
	} {
		if ranges, err := Calibrate(rate, c.oo, c.ah); err == nil || ranges != nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v, %v; want %s", c.story, ranges, err, c.want)
		}
	}
}
