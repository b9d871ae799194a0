// Package schematics has the pedals that Treadle solves, one to a file. The values
// are those of the widely published schematics.
package schematics

import (
	"math"

	"treadle/dsp/internal/circuit"
)

// Wah is the parts of an inductor wah that players change.
type Wah struct {
	InductorMH, SweepNF, InputNF      float64
	QKohm, MidKohm, GainOhm, BiasKohm float64
}

// GCB95 is the Cry Baby.
var GCB95 = Wah{InductorMH: 500, SweepNF: 10, InputNF: 10, QKohm: 33, MidKohm: 1.5, GainOhm: 390, BiasKohm: 82}

// Wiper is the pot's taper, from the heel at 0 to the toe at 1. It moves the peak in nearly even intervals.
func Wiper(travel float64) float64 {
	const ratio, lnRatio = 30, 3.4011973816621555
	return (math.Exp(lnRatio*(1-travel)) - 1) / (ratio - 1)
}

// Draw is the two-transistor inductor wah, as in the Cry Baby after its input buffer.
func (w *Wah) Draw(s *circuit.Schematic) {
	const (
		input = circuit.First + iota
		base1
		emitter1
		collector1
		tank
		winding
		bias
		slider
		base2
		emitter2
		collector2
	)
	transistor := circuit.Model{Saturation: 20e-15, Beta: 900, ReverseBeta: 4}

	// The first transistor amplifies what the tank lets stand at its base.
	s.Resistor(circuit.In, input, 68e3)
	s.Capacitor(input, base1, w.InputNF*1e-9)
	s.NPN(collector1, base1, emitter1, transistor)
	s.Resistor(circuit.Battery, collector1, 22e3)
	s.Resistor(emitter1, circuit.Ground, w.GainOhm)
	s.Capacitor(collector1, circuit.Out, 220e-9)
	s.Resistor(circuit.Out, circuit.Ground, 1e6) // the amplifier

	// The tank's coil, through which the base is also biased.
	s.Resistor(base1, tank, w.MidKohm*1e3)
	s.Coil(tank, winding, w.InductorMH*1e-3)
	s.Resistor(winding, bias, 30)
	s.Resistor(tank, bias, w.QKohm*1e3)
	s.Resistor(collector1, bias, 470e3)
	s.Resistor(bias, circuit.Ground, w.BiasKohm*1e3)
	s.Capacitor(bias, circuit.Ground, 4.7e-6)

	// The second transistor drives the tank's capacitor with a share of the output.
	// The more it gets, the larger the capacitor seems, and the lower the peak.
	s.Treadle(circuit.Out, slider, circuit.Ground, 100e3)
	s.Capacitor(slider, base2, 220e-9)
	s.Resistor(collector1, base2, 470e3)
	s.NPN(collector2, base2, emitter2, transistor)
	s.Resistor(circuit.Battery, collector2, 1e3)
	s.Resistor(emitter2, circuit.Ground, 10e3)
	s.Capacitor(emitter2, tank, w.SweepNF*1e-9)
}
