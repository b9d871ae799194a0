package schematics

import "treadle/dsp/internal/circuit"

// ScreamerRate is the least at which a Screamer is solved: twice 44.1 kHz.
const ScreamerRate = 88200

// Screamer is an overdrive's knobs, each as a share of its pot's resistance.
type Screamer struct{ Amount, Tone float64 }

// Draw is the TS808's clipping and tone stages, without its buffers. Ground stands
// for half the battery, around which they work.
func (d *Screamer) Draw(s *circuit.Schematic) {
	const (
		plus1 = circuit.First + iota
		minus1
		leg1
		clipped
		plus2
		minus2
		slider
		leg2
		toned
		coupled
	)
	silicon := circuit.Model{Saturation: 2.52e-9, Emission: 1.752}

	// The first op-amp lifts what is above 720 Hz, until the diodes across it conduct.
	s.Capacitor(circuit.In, plus1, 1e-6)
	s.Resistor(plus1, circuit.Ground, 10e3)
	s.OpAmp(clipped, plus1, minus1)
	s.Resistor(minus1, leg1, 4.7e3)
	s.Capacitor(leg1, circuit.Ground, 47e-9)
	s.Resistor(minus1, clipped, 51e3+500e3*d.Amount)
	s.Capacitor(minus1, clipped, 51e-12)
	s.Diode(minus1, clipped, silicon)
	s.Diode(clipped, minus1, silicon)

	// A low-pass takes the edge off, and the second op-amp gives some back.
	s.Resistor(clipped, plus2, 1e3)
	s.Capacitor(plus2, circuit.Ground, 220e-9)
	s.Resistor(plus2, circuit.Ground, 10e3)
	s.OpAmp(toned, plus2, minus2)
	s.Resistor(minus2, toned, 1e3)
	s.Pot(minus2, slider, plus2, 20e3, d.Tone)
	s.Capacitor(slider, leg2, 220e-9)
	s.Resistor(leg2, circuit.Ground, 220)

	s.Capacitor(toned, coupled, 1e-6)
	s.Resistor(coupled, circuit.Out, 1e3)
	s.Resistor(circuit.Out, circuit.Ground, 100e3)
}
