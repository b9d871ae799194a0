package eq_test

import (
	"math"
	"math/cmplx"
	"testing"

	"treadle/dsp/internal/trial"
)

// Each section against its analogue prototype, at the frequency that the bilinear transform maps to.
func TestEachBandIsItsAnaloguePrototypeAndTheCurveShowsIt(t *testing.T) {
	a := complex(math.Pow(10, 9.0/40), 0)
	shelf := func(s complex128) complex128 {
		width := cmplx.Sqrt(2*a) * s
		return a * (s*s + width + a) / (a*s*s + width + 1)
	}
	for set, band := range map[string]struct {
		hz        float64
		prototype func(s complex128) complex128
	}{
		"":                  {1000, func(complex128) complex128 { return 1 }},
		"eq.level_db=-18":   {1000, func(complex128) complex128 { return 1 / (a * a * a * a) }},
		"eq.low_cut_hz=150": {150, func(s complex128) complex128 { return s * s / (s*s + math.Sqrt2*s + 1) }},
		"eq.bass_db=9":      {120, shelf},
		"eq.treble_db=9":    {3200, func(s complex128) complex128 { return shelf(1 / s) }},
		"eq.mid_db=-9, eq.mid_hz=700, eq.mid_q=3": {700, func(s complex128) complex128 { return (s*s + s/a/3 + 1) / (s*s + s*a/3 + 1) }},
		"eq.high_cut_hz=4000":                     {4000, func(s complex128) complex128 { return 1 / (s*s + math.Sqrt2*s + 1) }},
	} {
		for _, rate := range []int{44100, 96000} {
			take := trial.Take{Set: "eq.enabled=true," + set, Rate: rate}
			h, now := take.Play(trial.Impulse(rate / 4))[0], take.Look()
			for _, hz := range []float64{40, 120, 650, 3200, 15000} {
				s := complex(0, math.Tan(math.Pi*hz/float64(rate))/math.Tan(math.Pi*band.hz/float64(rate)))
				want := trial.Decibels(cmplx.Abs(band.prototype(s)))
				if got, drawn := trial.GainAt(h, hz, rate), now.Curve("eq")(hz); math.Abs(got-want) > 0.002 || math.Abs(drawn-want) > 0.002 {
					t.Errorf("%s at %g of %d Hz: it plays %.3f dB and draws %.3f, not %.3f", set, hz, rate, got, drawn, want)
				}
			}
		}
	}
}
