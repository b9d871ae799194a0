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
		p.Set(&s, other)
		for _, q := range Table {
			if changed := q.Get(&s) != q.Default; changed != (p == q) {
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
		"WAH.Q = 7.5":          "7.5",
		"wah.model=Classic":    "classic",
		"bypass=ON":            "true",
		"mod.effect=false":     "off",
		"wah.q=99":             "wah.q: 99 is out of range; it takes 0.5 to 20",
		"wah.q=nan":            `wah.q: "nan" is not a number`,
		"wah.q=1e999":          "is not a number",
		"wah.q=7,5":            "has a comma",
		"wah.minhz=300":        "did you mean wah.min_hz?",
		"sensitivity=3":        "did you mean envelope.sensitivity?",
		"wah.model=vox":        "it takes universal, classic",
		"wah.q":                "is not NAME=VALUE",
		"output.limiter=maybe": "neither on nor off",
	} {
		_, value, err := Assignment(text)
		if err == nil && Text(value) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v; want %s", text, value, err, want)
		}
	}
}
