package wah_test

import (
	"math"
	"testing"

	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

func TestTheCircuitsCurveAndPeakAreWhatItPlays(t *testing.T) {
	for _, c := range []struct {
		name, set string
		position  float64
	}{
		{"a Cry Baby at the heel", "", 0},
		{"at the toe", "", 1},
		{"a bass wah", "circuit.sweep_nf=68, circuit.input_nf=47", 0.2},
		{"the highest sweep", "circuit.sweep_nf=3.3, circuit.inductor_mh=200", 1},
		{"with a curve, and half dry", "wah.curve=2, wah.mix=0.5, wah.level_db=-6, circuit.q_kohm=100", 0.7},
	} {
		take := trial.Take{Set: "wah.enabled=true, wah.model=circuit," + c.set, Foot: pedalboard.Foot{Position: c.position}}
		h := trial.Scaled(take.Play(trial.Scaled(trial.Impulse(24000), 1e-3))[0], 1e3)
		look := take.Look()
		curve, top := look.Curve("wah"), look.Hz()
		for _, hz := range []float64{100, 300, top, 1000, 5000} {
			if drawn, played := curve(hz), trial.GainAt(h, hz, 48000); math.Abs(drawn-played) > 0.1 {
				t.Errorf("%s: at %.0f Hz it draws %.2f dB and plays %.2f", c.name, hz, drawn, played)
			}
		}
		if at := trial.GainAt(h, top, 48000); trial.GainAt(h, top*1.03, 48000) > at || trial.GainAt(h, top/1.03, 48000) > at {
			t.Errorf("%s: its peak is not at %.0f Hz", c.name, top)
		}
	}
}
