package schematics

import "treadle/dsp/internal/circuit"

// FuzzRate is the least at which a Fuzz is solved: four times 44.1 kHz, for edges that are nearly square.
const FuzzRate = 176400

// Transistors is what a fuzz is built with.
type Transistors uint8

// The transistors.
const (
	Silicon Transistors = iota
	Germanium
)

var builds = [...]struct{ saturation, firstBeta, secondBeta, topOhms float64 }{
	Silicon:   {20e-15, 300, 400, 330},
	Germanium: {5e-6, 70, 120, 470},
}

// Fuzz is a fuzz and the guitar that feeds it.
type Fuzz struct {
	Transistors        Transistors
	Amount, SourceKohm float64
}

// Draw is the Fuzz Face, with NPN transistors.
func (f *Fuzz) Draw(s *circuit.Schematic) {
	const (
		guitar = circuit.First + iota
		base1
		collector1
		collector2
		emitter2
		slider
		tap
	)
	build := &builds[f.Transistors]

	// The first transistor's base takes little voltage, so the guitar's own resistance sets the gain.
	s.Resistor(circuit.In, guitar, f.SourceKohm*1e3)
	s.Capacitor(guitar, base1, 2.2e-6)
	s.NPN(collector1, base1, circuit.Ground, circuit.Model{Saturation: build.saturation, Beta: build.firstBeta, ReverseBeta: 4})
	s.Resistor(circuit.Battery, collector1, 33e3)

	// The second feeds back to the first, less as the knob shorts its emitter.
	s.NPN(collector2, collector1, emitter2, circuit.Model{Saturation: build.saturation, Beta: build.secondBeta, ReverseBeta: 4})
	s.Resistor(emitter2, base1, 100e3)
	s.Pot(emitter2, slider, circuit.Ground, 1e3, f.Amount)
	s.Capacitor(slider, circuit.Ground, 20e-6)

	// The output is a small share of its swing.
	s.Resistor(collector2, tap, 8.2e3)
	s.Resistor(tap, circuit.Battery, build.topOhms)
	s.Capacitor(tap, circuit.Out, 10e-9)
	s.Resistor(circuit.Out, circuit.Ground, 500e3)
}
