package wah

import (
	"math"
	"math/cmplx"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/circuit"
	"treadle/dsp/internal/circuit/schematics"
	"treadle/dsp/internal/parts"
)

type circuitParts = schematics.Wah

func circuitKnobs(p *circuitParts) []block.Knob {
	stock := schematics.GCB95
	part := func(name string, field *float64, least, most, initial float64, unit, help string) block.Knob {
		return block.Number("circuit."+name, field, least, most, initial, unit, help).Log().When("model", "circuit")
	}
	return []block.Knob{
		part("inductor_mh", &p.InductorMH, 200, 1000, stock.InductorMH, "mH", "The coil; more lowers the whole sweep"),
		part("sweep_nf", &p.SweepNF, 3.3, 100, stock.SweepNF, "nF", "The sweep capacitor; more lowers the sweep, and 68 makes a bass wah"),
		part("q_kohm", &p.QKohm, 10, 220, stock.QKohm, "kΩ", "The resistor across the coil; more gives a sharper, more vocal peak"),
		part("mid_kohm", &p.MidKohm, 1, 4.7, stock.MidKohm, "kΩ", "More gives more middle, and a smoother sweep"),
		part("gain_ohm", &p.GainOhm, 100, 1000, stock.GainOhm, "Ω", "The first emitter's resistor; less gives more gain and growl"),
		part("bias_kohm", &p.BiasKohm, 68, 120, stock.BiasKohm, "kΩ", "The first transistor's bias, which sets the headroom"),
		part("input_nf", &p.InputNF, 4.7, 100, stock.InputNF, "nF", "The input capacitor; more lets in more bass"),
	}
}

// circuitWah is the inductor wah, solved from its parts.
type circuitWah struct {
	*circuit.Pedal
	source block.Source
	curve  parts.Glide
}

func newCircuitWah(s *settings, f block.Format) block.Block[settings] {
	// Its distortion is too mild to need oversampling.
	w := &circuitWah{Pedal: circuit.NewPedal(&s.circuit, f.Rate, 0), curve: parts.NewGlide(f.Rate)}
	w.Wiper = func(cue *block.Cue, frames int) float64 {
		return wiper(cue.Sweep[w.source], w.curve.Skip(frames))
	}
	return w
}

func (w *circuitWah) Set(s *settings) {
	w.source = s.source
	w.curve.To(s.curve)
	w.Mix(s.levels())
	w.Change(&s.circuit)
}

func (w *circuitWah) Reset() {
	w.curve.Arrive()
	w.Pedal.Reset()
}

func wiper(sweep, curve float64) float64 { return schematics.Wiper(math.Pow(sweep, curve)) }

func circuitCurve(s *settings, rate, sweep float64) func(hz float64) complex128 {
	gain := circuit.Response(&s.circuit, rate, wiper(sweep, s.curve))
	dry, wet := s.levels()
	return func(hz float64) complex128 { return complex(dry, 0) + complex(wet, 0)*gain(hz) }
}

// circuitHz is where the circuit's response peaks, which hardly depends on the rate.
func circuitHz(s *settings, sweep float64) float64 {
	const rate = 48000
	gain := circuit.Response(&s.circuit, rate, wiper(sweep, s.curve))
	// A golden-section search, in octaves.
	level := func(octave float64) float64 { return cmplx.Abs(gain(math.Exp2(octave))) }
	from, to := math.Log2(40), math.Log2(0.45*rate)
	best := to - (to-from)/math.Phi
	highest := level(best)
	for math.Abs(to-from) > 0.001 {
		other := from + to - best
		if l := level(other); l > highest {
			from, best, highest = best, other, l
		} else {
			from, to = other, from
		}
	}
	return math.Exp2(best)
}
