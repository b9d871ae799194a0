package circuit

// A circuit's equations are one square table. Each index is both a column, for a
// quantity that is put in, and a row, for one that comes out:
//
//	            column                       row
//	signal      the input, V                 the output, V
//	junction    its saturation currents      its thermal voltages
//	store       what it holds now            what it holds a sample later
//	track       current added to a half      the voltage across that half
//	            of the treadle's pot
//	supply      1
//	node        its voltage                  the currents leaving it, which sum to 0
const (
	signal   = 0
	junction = signal + 1
	store    = junction + mostJunctions
	track    = store + mostStores
	supply   = track + 2
	node     = supply + 1
)

const (
	thermalVolts = 0.025865 // at 27 °C
	leak         = 1e-12    // siemens from each node to ground, so that none floats
)

// Under the trapezoidal rule, a small capacitor across a conducting diode rings at half
// the rate, and the diode folds that down. Leaning a little towards the newer sample
// damps it, and takes 7 dB off the screamer's aliasing.
const (
	smallFarads = 1e-9
	smallLean   = 0.54
)

type equations struct {
	at           [node + mostNodes][node + mostNodes]float64
	stores       int
	fronts, rear int     // junctions, counted from the first and from the last
	treadleOhms  float64 // 0 if there is no treadle
	clipper      bool    // its only junctions are two like diodes, back to back
}

// write states Kirchhoff's law at each node, with the trapezoidal rule for
// the stores and the treadle halfway, and then eliminates the nodes.
func (e *equations) write(parts []Part, rate float64) {
	*e = equations{}
	last := Battery
	for i := range parts {
		p := &parts[i]
		e.place(p, rate)
		last = max(last, p.A, p.B, p.C)
	}
	if e.stores > mostStores || e.fronts+e.rear > mostJunctions {
		panic("circuit: too many stores or junctions")
	}
	e.across(signal, Out, Ground, 1)
	e.drive(In)[signal] = 1
	e.drive(Battery)[supply] = BatteryVolts
	for i := range parts {
		if p := &parts[i]; p.Kind == OpAmp {
			e.drive(p.A)
			e.across(node+int(p.A), p.B, p.C, p.Value)
		}
	}
	e.clipper = e.fronts == 2 && e.rear == 0 && e.opposed()
	for k := node + int(last); k > node+int(Ground); k-- {
		e.fold(k, -1/(e.at[k][k]+leak), k)
	}
}

func (e *equations) opposed() bool {
	for k := range e.at {
		if e.at[junction][k] != -e.at[junction+1][k] || e.at[k][junction] != -e.at[k][junction+1] {
			return false
		}
	}
	return true
}

func (e *equations) place(p *Part, rate float64) {
	switch p.Kind {
	case Resistor:
		e.conduct(p.A, p.B, 1/p.Value)
	case Capacitor: // i = g (v - x), and next x = x + (v - x) / lean
		lean := 0.5
		if p.Value < smallFarads {
			lean = smallLean
		}
		g := rate * p.Value / lean
		e.hold(p, g, -g, 1/lean, 1-1/lean)
	case Coil: // i = g v + x, and next x = 2 g v + x
		g := 1 / (2 * rate * p.Value)
		e.hold(p, g, 1, 2*g, 1)
	case Treadle:
		e.treadleOhms = p.Value
		half, _ := Track(p.Value, 0.5)
		for i, ends := range [2][2]Node{{p.A, p.B}, {p.B, p.C}} {
			e.conduct(ends[0], ends[1], 1/half)
			e.across(track+i, ends[0], ends[1], 1)
			e.flow(track+i, ends[0], ends[1], 1)
		}
	case Diode:
		k := junction + e.fronts
		e.fronts++
		e.across(k, p.A, p.B, 1/(p.Emission*thermalVolts))
		e.flow(k, p.A, p.B, p.Saturation)
	case NPN:
		// The collectors' junctions go last, where they cost little while they are off.
		e.rear++
		e.transport(junction+e.fronts, p.B, p.A, p.C, p.Saturation, p.Beta)
		e.transport(store-e.rear, p.B, p.C, p.A, p.Saturation, p.ReverseBeta)
		e.fronts++
	}
}

func (e *equations) hold(p *Part, siemens, current, gained, kept float64) {
	k := store + e.stores
	e.stores++
	e.conduct(p.A, p.B, siemens)
	e.flow(k, p.A, p.B, current)
	e.across(k, p.A, p.B, gained)
	e.at[k][k] = kept
}

// transport is half a transistor: the junction from base to sink draws a current from source.
func (e *equations) transport(k int, base, source, sink Node, saturation, beta float64) {
	e.across(k, base, sink, 1/thermalVolts)
	e.flow(k, source, sink, saturation)
	e.flow(k, base, sink, saturation/beta)
}

// across adds the voltage from a to b to a row.
func (e *equations) across(row int, a, b Node, scale float64) {
	e.at[row][node+a] += scale
	e.at[row][node+b] -= scale
}

// flow makes a column draw a current from a to b.
func (e *equations) flow(column int, a, b Node, scale float64) {
	e.at[node+a][column] += scale
	e.at[node+b][column] -= scale
}

func (e *equations) conduct(a, b Node, siemens float64) {
	e.across(node+int(a), a, b, siemens)
	e.across(node+int(b), b, a, siemens)
}

// drive holds a node, whatever its load, at the sum of the terms that the caller
// adds to the returned row.
func (e *equations) drive(n Node) []float64 {
	row := e.at[node+n][:]
	clear(row)
	row[node+n] = -1
	return row
}

// fold takes index k out of the first size rows and columns, given that column k
// is factor times the rest of row k.
func (e *equations) fold(k int, factor float64, size int) {
	from := e.at[k][:size]
	for i := range size {
		if share := e.at[i][k] * factor; share != 0 && i != k {
			row := e.at[i][:size]
			for j, x := range from {
				row[j] += share * x
			}
		}
	}
}
