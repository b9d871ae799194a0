package voice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var rates = []int{8000, 11025, 22050, 29000, 44100, 48000, 96000, 384000}

func TestDescriptorsMatchTheirDefinitions(t *testing.T) {
	// falling is harmonics of pitch that lose 12 dB for each kHz.
	falling := func(pitch float64) (pairs []float64) {
		for hz := pitch; hz < 2500; hz += pitch {
			pairs = append(pairs, hz, 0.05*math.Pow(10, -12*hz/1000/20))
		}
		return pairs
	}
	for _, c := range []struct {
		story      string
		descriptor int
		sines      []float64
		want, give float64
	}{
		// 350 Hz: 1/(1+(300/350)^4)/(1+(350/500)^8) = -2.1 dB. 1100 Hz: -0.6 dB, and -27.4 in the lower band.
		{"equal tones in the two bands", balance, []float64{350, 0.1, 1100, 0.1}, 1.5, 0.4},
		// A Hamming window's main lobe holds 1/0.54 of its peak, and its side lobes a tenth more.
		{"a tone in the band", area, []float64{1000, 0.1}, 1000 * 0.1 * 1.1 / 0.54, 12},
		{"a tone above the band", area, []float64{400, 0.003, 2500, 0.1}, 0, 8},
		{"one tone three times the other", centroid, []float64{700, 0.15, 1300, 0.05}, 850, 12},
		{"a strong resonance over a weak one", lpc, []float64{600, 0.1, 1400, 0.01}, 600, 10},
		{"a weak resonance under a strong one", lpc, []float64{400, 0.01, 1200, 0.1}, 1200, 10},
		{"a low voice", slope, falling(105), -12, 0.5},
		{"a high voice", slope, falling(410), -12, 0.5},
	} {
		for _, rate := range rates {
			got := median(readings(rate, c.descriptor, sines(250, rate, c.sines...)))
			if math.Abs(got-c.want) > c.give {
				t.Errorf("%s of %s at %d Hz is %.2f, want %.2f", descriptors[c.descriptor].name, c.story, rate, got, c.want)
			}
		}
	}
}

func TestThePredictorFindsTheResonancesOfAKnownFilter(t *testing.T) {
	dice := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		low, high := 200+700*dice.Float64(), 1100+700*dice.Float64()
		radii, want := [2]float64{0.95, 0.85}, low
		if dice.IntN(2) == 0 {
			radii, want = [2]float64{0.85, 0.95}, high
		}
		s := spectrum{binHz: 2, magnitude: make([]float64, 1001)}
		for bin := range s.magnitude {
			s.magnitude[bin] = 1
			for i, hz := range []float64{low, high} {
				for _, side := range []float64{hz, -hz} {
					apart := 2 * math.Pi * (float64(bin)*s.binHz - side) / 4000
					s.magnitude[bin] /= math.Sqrt(1 - 2*radii[i]*math.Cos(apart) + radii[i]*radii[i])
				}
			}
		}
		p := newPredictor(&s)
		p.step(0, &s)
		if got, _ := p.step(1, &s); !(math.Abs(got-want) < 2) {
			t.Errorf("resonances at %.0f and %.0f Hz with radii %v read %.1f", low, high, radii, got)
		}
	}
}

func TestTwoWayMismatchFindsThePitchOfAnAh(t *testing.T) {
	for _, s := range singers {
		f, sound := NewFollower(48000), s.sing(s.ah, 200, 48000)
		f.Set(using(slope))
		f.Process(sound, sound)
		if got := f.frames.measures[slope].(*harmonicSlope).pitch; math.Abs(got/s.pitch-1) > 0.02 {
			t.Errorf("a %s at %v Hz reads %.0f", s.name, s.pitch, got)
		}
	}
}

func TestTheCepstrumRisesByAKnownRipple(t *testing.T) {
	// A ripple of depth d in the log powers, one half wave over the 40 filters,
	// raises the first coefficient by d sqrt(20), and is remembered for three frames.
	s := spectrum{binHz: 4, magnitude: make([]float64, 1600)}
	m := newMelRise(&s)
	var got []float64
	for _, depth := range []float64{0, 0, 1, 1, 1, 1, 0} {
		for bin := range s.magnitude {
			filter := 41*math.Log((700+float64(bin)*s.binHz)/1400)/math.Log(6700.0/1400) - 0.5
			s.magnitude[bin] = math.Exp(depth / 2 * math.Cos(math.Pi*filter/40))
		}
		m.step(0, &s)
		rise, _ := m.step(1, &s)
		got = append(got, rise)
	}
	rise := math.Sqrt(20)
	if !slices.EqualFunc(got[1:], []float64{0, rise, rise, rise, 0, 0}, func(a, b float64) bool { return math.Abs(a-b) < 0.1 }) {
		t.Errorf("rises %.2f, want three of %.2f", got, rise)
	}
}

func TestEveryDescriptorMovesOnAWowAtEveryRate(t *testing.T) {
	for _, rate := range rates {
		wow := woman.wow(rate)
		for d := range descriptors {
			sweep := trace(using(d), rate, wow)
			oo, _ := settled(sweep)
			if most := slices.Max(sweep[vowelMS : 2*vowelMS]); most < oo+0.3 || sweep[len(sweep)-1] != 0 {
				t.Errorf("%s at %d Hz goes from %.2f to %.2f, and ends at %v", descriptors[d].name, rate, oo, most, sweep[len(sweep)-1])
			}
		}
	}
}

func TestAnOoAfterAPauseStartsClosed(t *testing.T) {
	for pause := 100; pause < 125; pause += 4 {
		ah := man.sing(man.ah, vowelMS, 16000)
		oo := man.sing(man.oo, vowelMS, 16000)
		for i := range 320 {
			oo[i] *= float32(i) / 320
		}
		sound := slices.Concat(ah, at(-70, hiss(pause)), oo)
		for _, d := range []int{balance, area, lpc} {
			if most := slices.Max(trace(using(d), 16000, sound)[vowelMS+pause:]); most > 0.3 {
				t.Errorf("after %d ms, %s opens to %.2f", pause, descriptors[d].name, most)
			}
		}
	}
}
