// Package circuit plays a pedal from its schematic, by the nodal DK method
// (Yeh, 2009; Holters and Zölzer, DAFx 2011).
//
// Everything linear is reduced to one small matrix, which takes the input, the
// charge of each capacitor and coil, and the current of each junction to the next
// sample. Only the junctions are left to solve, by Newton's method. All of it is
// reckoned from the operating point, so a circuit starts at rest and a changed part
// makes no thump.
package circuit

// Node is a place where parts join.
type Node uint8

// Every circuit has these nodes. It numbers its own from First.
const (
	Ground Node = iota
	In
	Out
	Battery
	First
)

// BatteryVolts is the voltage of the Battery node.
const BatteryVolts = 9

// The most that one circuit may hold. A larger pedal is cut in two at a buffer.
const (
	mostNodes     = 20
	mostStores    = 6 // capacitors and coils
	mostJunctions = 4 // one in a diode, two in a transistor
)

// Kind is a kind of part.
type Kind uint8

// The Schematic's method of each name says what a Part's fields mean.
const (
	Resistor Kind = iota
	Capacitor
	Coil
	Treadle
	Diode
	NPN
	OpAmp
)

// Part is one line of a schematic.
type Part struct {
	Kind    Kind
	A, B, C Node
	Value   float64
	Model
}

// Model describes a diode or a transistor in SPICE's terms.
type Model struct {
	Saturation        float64 // current, A
	Emission          float64 // of a diode
	Beta, ReverseBeta float64 // of a transistor
}

// Schematic is a circuit's parts and their nodes.
type Schematic struct{ Parts []Part }

// Design is a circuit with its knobs set. Draw runs on the audio thread, and
// draws the same parts each time; only their values may differ.
type Design interface{ Draw(*Schematic) }

func (s *Schematic) add(p Part) { s.Parts = append(s.Parts, p) }

// Resistor joins a and b.
func (s *Schematic) Resistor(a, b Node, ohms float64) {
	s.add(Part{Kind: Resistor, A: a, B: b, Value: ohms})
}

// Capacitor joins a and b.
func (s *Schematic) Capacitor(a, b Node, farads float64) {
	s.add(Part{Kind: Capacitor, A: a, B: b, Value: farads})
}

// Coil joins a and b.
func (s *Schematic) Coil(a, b Node, henries float64) {
	s.add(Part{Kind: Coil, A: a, B: b, Value: henries})
}

// Pot has its slider at the bottom for a wiper of 0, and at the top for 1.
func (s *Schematic) Pot(top, slider, bottom Node, ohms, wiper float64) {
	upper, lower := Track(ohms, wiper)
	s.Resistor(top, slider, upper)
	s.Resistor(slider, bottom, lower)
}

// Treadle is the one pot whose wiper is given while the circuit plays, at a
// fraction of the cost of a changed part. It must carry no direct current.
func (s *Schematic) Treadle(top, slider, bottom Node, ohms float64) {
	s.add(Part{Kind: Treadle, A: top, B: slider, C: bottom, Value: ohms})
}

// Track gives a pot's resistance over and under its wiper. An ohm is left at each end.
func Track(ohms, wiper float64) (upper, lower float64) {
	return ohms*(1-wiper) + 1, ohms*wiper + 1
}

// Diode follows Shockley's equation.
func (s *Schematic) Diode(anode, cathode Node, m Model) {
	s.add(Part{Kind: Diode, A: anode, B: cathode, Model: m})
}

// NPN is a transistor that follows Ebers and Moll's equations.
func (s *Schematic) NPN(collector, base, emitter Node, m Model) {
	s.add(Part{Kind: NPN, A: collector, B: base, C: emitter, Model: m})
}

// OpAmp has a gain of a million, and no limit of speed or swing.
func (s *Schematic) OpAmp(out, plus, minus Node) {
	s.add(Part{Kind: OpAmp, A: out, B: plus, C: minus, Value: 1e6})
}
