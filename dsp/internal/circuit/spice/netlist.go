// Package spice has ngspice play the schematics that the pedal solves, as the
// judge of tests and benchmarks. The pedal's binary does not hold it.
package spice

import (
	"fmt"
	"strings"

	"treadle/dsp/internal/circuit"
)

// Netlist is d in SPICE's words, with its Treadle at wiper. Nodes keep their numbers.
func Netlist(d circuit.Design, wiper float64) string {
	var s circuit.Schematic
	d.Draw(&s)
	var text strings.Builder
	line := func(format string, values ...any) { fmt.Fprintf(&text, format+"\n", values...) }
	line("Vbattery %d 0 %d", circuit.Battery, circuit.BatteryVolts)
	for i, p := range s.Parts {
		switch p.Kind {
		case circuit.Resistor:
			line("R%d %d %d %g", i, p.A, p.B, p.Value)
		case circuit.Capacitor:
			line("C%d %d %d %g", i, p.A, p.B, p.Value)
		case circuit.Coil:
			line("L%d %d %d %g", i, p.A, p.B, p.Value)
		case circuit.Treadle:
			upper, lower := circuit.Track(p.Value, wiper)
			line("Rupper %d %d %g", p.A, p.B, upper)
			line("Rlower %d %d %g", p.B, p.C, lower)
		case circuit.Diode:
			line("D%d %d %d model%[1]d", i, p.A, p.B)
			line(".model model%d d is=%g n=%g", i, p.Saturation, p.Emission)
		case circuit.NPN:
			line("Q%d %d %d %d model%[1]d", i, p.A, p.B, p.C)
			line(".model model%d npn is=%g bf=%g br=%g", i, p.Saturation, p.Beta, p.ReverseBeta)
		case circuit.OpAmp:
			line("E%d %d 0 %d %d %g", i, p.A, p.B, p.C, p.Value)
		}
	}
	return text.String()
}
