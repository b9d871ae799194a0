package voice

import (
	"math"
	"slices"
	"testing"
)

// With -v this prints the manual's figures for synthesised voices.
func TestBalanceBeatsThePapersFive(t *testing.T) {
	const rate = 16000
	type score struct {
		loud, quiet, bleed int
		delays             []float64
	}
	var scores [len(descriptors)]score
	voices, bleed := choir(), at(-35, guitar(4*vowelMS))
	for _, s := range voices {
		wow := s.wow(rate)
		quiet, bled := mix(wow, -0.9, wow), mix(wow, 1, bleed)
		for d := range scores {
			if sweep := trace(using(d), rate, wow); tracked(sweep) {
				scores[d].loud++
				scores[d].delays = append(scores[d].delays, delayMS(sweep))
			}
			if tracked(trace(using(d), rate, quiet)) {
				scores[d].quiet++
			}
			if tracked(trace(using(d), rate, bled)) {
				scores[d].bleed++
			}
		}
	}
	ours := scores[balance]
	if least := min(ours.loud, ours.quiet, ours.bleed); least < len(voices)*9/10 {
		t.Fatalf("balance follows only %d of %d voices", least, len(voices))
	}
	if slowest := slices.Max(ours.delays); slowest > 12 {
		t.Errorf("balance is up to %v ms late", slowest)
	}
	for d, s := range scores {
		delay := math.NaN()
		if s.loud > 0 {
			delay = median(s.delays)
		}
		t.Logf("%-8s of %d: %2d loud, %2d quiet, %2d with guitar; %.1f ms late", descriptors[d].name, len(voices), s.loud, s.quiet, s.bleed, delay)
		if d != balance && (s.loud+s.quiet+s.bleed >= ours.loud+ours.quiet+ours.bleed || delay <= median(ours.delays)) {
			t.Errorf("%s does as well as balance", descriptors[d].name)
		}
	}
}

func TestBalanceFollowsABassAndASoprano(t *testing.T) {
	for pitch := 80.0; pitch <= 500; pitch += 20 {
		s := man
		if pitch > 200 {
			s = woman
		}
		s.pitch = pitch
		if sweep := trace(using(balance), 16000, s.wow(16000)); !tracked(sweep) {
			oo, ah := settled(sweep)
			t.Errorf("at %v Hz, oo is %.2f and ah is %.2f", pitch, oo, ah)
		}
	}
}

func TestAMouthOpeningSlowlyOpensTheWahSmoothly(t *testing.T) {
	previous, halfOpen := 0.0, 0
	for step := range 21 {
		var vowel formants
		for i := range vowel {
			vowel[i] = man.oo[i] + (man.ah[i]-man.oo[i])*float64(step)/20
		}
		held := trace(using(balance), 16000, man.sing(vowel, 200, 16000))[100:]
		now := median(held)
		if shake := slices.Max(held) - slices.Min(held); shake > 0.07 || now < previous-0.05 {
			t.Errorf("step %d: the sweep went from %.2f to %.2f, and shakes by %.3f", step, previous, now, shake)
		}
		if now > 0.1 && now < 0.9 {
			halfOpen++
		}
		previous = now
	}
	if halfOpen < 4 || previous < 0.99 {
		t.Errorf("%d steps are half open, and the last is %.2f", halfOpen, previous)
	}
}

func TestTheRoomLeavesTheWahClosed(t *testing.T) {
	const rate = 16000
	for name, room := range map[string][]float32{
		"silence":                make([]float32, rate),
		"a quiet room":           at(-65, hiss(1000)),
		"loud hiss":              at(-30, hiss(1000)),
		"mains hum":              sines(1000, rate, 50, 0.03, 100, 0.003, 150, 0.002),
		"a far guitar":           at(-56, guitar(1000)),
		"a voice under the gate": at(-58, man.sing(man.ah, 1000, rate)),
	} {
		for d := range descriptors {
			// The first moments hold the click with which the sound begins.
			if most := slices.Max(trace(using(d), rate, room)[30:]); most > 0.01 {
				t.Errorf("%s opens %s to %.2f", name, descriptors[d].name, most)
			}
		}
	}
}

func TestARaisedGateKeepsTheGuitarOutAndLetsTheVoiceIn(t *testing.T) {
	s := using(balance)
	s.GateDB = -34
	sweep := trace(s, 16000, mix(man.wow(16000), 1, at(-35, guitar(4*vowelMS))))
	if pause := slices.Max(sweep[3*vowelMS+40:]); !tracked(sweep) || pause > 0.01 {
		t.Errorf("followed the voice: %v; the guitar alone opens the wah to %.2f", tracked(sweep), pause)
	}
}
