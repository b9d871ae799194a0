package params

import (
	"math"
	"strings"
	"testing"
)

func TestEveryParameterHasAFieldOfItsOwn(t *testing.T) {
	for _, p := range Table {
		s, other := Defaults(), p.At(1)
		if other == p.Default {
			other = p.At(0)
		}
		if p.IsText() {
			other = "other"
		}
		p.Set(&s, other)
		for _, q := range Table {
			// A choice of one cannot change.
			if changed := q.Get(&s) != q.Default; changed != (p == q && len(p.Choices) != 1) {
				t.Errorf("setting %s: %s changed is %v", p.Name, q.Name, changed)
			}
		}
	}
}

func TestAKnobReachesBothEndsAndItsValuesSurviveAFile(t *testing.T) {
	for _, p := range Table {
		if p.IsNumber() && (p.At(0) != p.Min || p.At(1) != p.Max) {
			t.Errorf("%s runs from %v to %v", p.Name, p.At(0), p.At(1))
		}
		for _, value := range []any{p.Default, p.At(0), p.At(0.37), p.At(1)} {
			if got, err := p.Parse(Text(value)); got != value {
				t.Errorf("%s: %v comes back as %v, %v", p.Name, value, got, err)
			}
			if got := p.At(p.Travel(value)); math.Abs(p.Travel(got)-p.Travel(value)) > 1e-4 {
				t.Errorf("%s: the knob's place for %v gives %v", p.Name, value, got)
			}
		}
	}
	if p, _ := Find("lfo.rate_hz"); p.At(0.5) != 1.0 {
		t.Errorf("the middle of a log taper from 0.05 to 20 is %v", p.At(0.5))
	}
}

func TestAssignments(t *testing.T) {
	for text, want := range map[string]string{
		"WAH.Q = 7.5":                "7.5",
		"wah.model=Classic":          "classic",
		"bypass=ON":                  "true",
		"mod.effect=false":           "off",
		"wah.q=99":                   "wah.q: 99 is out of range; it takes 0.5 to 20",
		"wah.q=nan":                  `wah.q: "nan" is not a number`,
		"wah.q=1e999":                "is not a number",
		"wah.q=7,5":                  "has a comma",
		"wah.minhz=300":              "did you mean wah.min_hz?",
		"sensitivity=3":              "did you mean envelope.sensitivity?",
		"wah.model=vox":              "it takes universal, classic",
		"chain.order=Wah, FUZZ":      "wah fuzz",
		"chain.order=delay comb":     `"comb" is not a block`,
		"chain.order=eq wah eq":      "eq is named twice",
		"chain.order=output wah":     `"output" is not a block that can be moved`,
		"assign1.target=Wah.Q":       "wah.q",
		"assign1.target=false":       "off",
		"assign1.target=wah.model":   "wah.model is not a number",
		"assign1.target=position":    "nothing can sweep it",
		"assign1.target=assign2.toe": "nothing can sweep it",
		"assign1.target=wah.mx":      "did you mean wah.mix?",
		"wah.q":                      "is not NAME=VALUE",
		"output.limiter=maybe":       "neither on nor off",
	} {
		_, value, err := Assignment(text)
		if err == nil && Text(value) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v; want %s", text, value, err, want)
		}
	}
}

func TestAnAssignsEndsSuitItsTarget(t *testing.T) {
	for batches, want := range map[string]string{
		"assign1.target=wah.q":                               "0.5 to 20",
		"assign1.target=wah.q assign1.toe=9":                 "0.5 to 9",
		"assign1.target=wah.level_db assign1.toe=-9":         "0 to -9",
		"assign1.target=output.level_db assign1.toe=0":       "-60 to 0",
		"assign1.heel=8 assign1.toe=2; assign1.target=wah.q": "8 to 2",
		"assign1.target=wah.q; assign1.target=wah.min_hz":    "40 to 2000",
		"assign1.target=wah.q assign1.heel=30":               "assign1.heel: 30 is out of range; wah.q takes 0.5 to 20",
		"assign1.target=wah.q; assign1.toe=0":                "assign1.toe: 0 is out of range; wah.q takes 0.5 to 20",
		"assign1.target=wah.q; assign3.target=wah.q":         "assign3.target: assign1 already moves wah.q; set one of them to off",
	} {
		s := Defaults()
		var err error
		for batch := range strings.SplitSeq(batches, ";") {
			var given []*Param
			for text := range strings.FieldsSeq(batch) {
				p, value, _ := Assignment(text)
				p.Set(&s, value)
				given = append(given, p)
			}
			_, err = s.Complete(given)
		}
		heel, _ := Find("assign1.heel")
		toe, _ := Find("assign1.toe")
		if got := Text(heel.Get(&s)) + " to " + Text(toe.Get(&s)); err == nil && got != want || err != nil && err.Error() != want {
			t.Errorf("%s: got %s, %v; want %s", batches, got, err, want)
		}
	}
}

// The first release has 49 parameters, and must go on opening a file that uses no others.
func TestFormatOneGainsNoKey(t *testing.T) {
	s, count := Defaults(), 0
	for _, p := range Table {
		if p.Format(nil) == 1 {
			count++
		} else if p.Needed(&s) {
			t.Errorf("%s is written at its default", p.Name)
		}
	}
	if model, _ := Find("wah.model"); count != 49 || model.Format("circuit") != 2 || model.Format("fir") != 1 {
		t.Errorf("format 1 has %d parameters, or the circuit", count)
	}
}
