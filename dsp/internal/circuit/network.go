package circuit

import (
	"unsafe"

	"treadle/dsp/internal/parts"
)

// row weighs the signal, the junctions and the stores.
type row [track]float64

// matrix is all that the circuit needs to know of its linear parts to play a sample.
type matrix [track]row

// network is a circuit without its nodes, for any place of its treadle.
type network struct {
	at          [supply][supply]float64
	bias        [mostJunctions]float64 // each junction's thermal voltages at rest
	treadleOhms float64
}

// reduce uses e as scratch space, and the old bias as its first guess at the new.
func (n *network) reduce(e *equations, parts []Part, rate float64) {
	e.write(parts, rate)
	for i := range n.at {
		copy(n.at[i][:], e.at[i][:])
	}
	n.treadleOhms = e.treadleOhms
	n.findBias(e)
}

func (n *network) findBias(e *equations) {
	// At rest, each store holds next what it holds now.
	for k := store; k < store+e.stores; k++ {
		e.fold(k, 1/(1-e.at[k][k]), node)
	}
	var direct matrix
	var open [mostJunctions]float64
	for k := range open {
		copy(direct[junction+k][:store], e.at[junction+k][:])
		open[k] = e.at[junction+k][supply]
	}
	var cold junctions
	cold.rebias(&direct, &[mostJunctions]float64{})
	for k, guess := range n.bias {
		cold[k].volts, cold[k].conducts = guess, cold[k].law(guess)
	}
	cold.solve(&direct, &open, 1e-7, 100)
	// A junction that is off does not follow each step, so its voltage is worked out afresh.
	for k := range cold {
		if n.bias[k] = cold[k].volts; cold[k].conducts > 0 {
			continue
		}
		n.bias[k] = open[k]
		for i := range cold {
			n.bias[k] += direct[junction+k][junction+i] * cold[i].current
		}
	}
}

// approach moves n a share of the way to goal.
func (n *network) approach(goal *network, share float64) {
	for i := range n.at {
		for j, x := range &goal.at[i] {
			n.at[i][j] += share * (x - n.at[i][j])
		}
	}
	for k, x := range goal.bias {
		n.bias[k] += share * (x - n.bias[k])
	}
}

func (n *network) matrix(wiper float64) (m matrix) {
	n.towards(&m, &matrix{}, wiper, 1)
	return m
}

// towards sets way to a share of the way from one matrix to that of a wiper. The
// treadle's two halves make a change of rank two (Woodbury's identity).
func (n *network) towards(way, from *matrix, wiper, share float64) {
	var added pair // siemens
	if n.treadleOhms > 0 {
		upper, lower := Track(n.treadleOhms, wiper)
		half := (upper + lower) / 2
		added = pair{1/upper - 1/half, 1/lower - 1/half}
	}
	over, under := &n.at[track], &n.at[track+1]
	load := square{over[track], over[track+1], under[track], under[track+1]}
	factor := square{aa: added.a, bb: added.b}.times(load.scaled(added).fromOne().inverse())
	for i := range way {
		at, from, way := &n.at[i], &from[i], &way[i]
		a := at[track]*factor.aa + at[track+1]*factor.ba
		b := at[track]*factor.ab + at[track+1]*factor.bb
		for j := range way {
			way[j] = share * (at[j] - from[j] + a*over[j] + b*under[j])
		}
	}
}

func (m *matrix) add(step *matrix) { parts.Add(m.numbers(), step.numbers()) }

// numbers is all the rows, end to end.
func (m *matrix) numbers() []float64 { return unsafe.Slice(&m[0][0], len(m)*len(m[0])) }
