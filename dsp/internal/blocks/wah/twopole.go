package wah

import (
	"math"
	"math/cmplx"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// tableSteps keeps a moving V847 within -90 dB of its exact coefficients.
const tableSteps = 512

// twoPole is every published model but the FIR. A moving filter reads its
// coefficients from a table; one at rest uses the exact equations, because a table's
// error could be heard against a high Q.
type twoPole struct {
	state     poleState
	now, step parts.SVF
	goals     [block.MostCues]parts.SVF // of each cue
	tuning

	placed bool
	sweep  float64 // at the last tick
	parked float64 // the sweep that exact belongs to
	exact  parts.SVF
	// A row is worked out when the sweep first passes it, which costs a tick no more
	// than two sets of equations, and lets a knob move with no table being handed over.
	known [tableSteps + 1]bool      // that a row and the next are
	table [tableSteps + 2]parts.SVF // the last row pads the toe
}

// coefficients works the filter out from its equations.
func (s *settings) coefficients(rate, sweep float64) parts.SVF {
	f := s.hz(rate, sweep)
	w := math.Pi * f / rate
	dry, wet := s.levels()
	if s.model == chamberlinModel {
		return chamberlinCoefficients(s.q, w, dry, wet)
	}
	return rules[s.model](&s.numbers, f, w).SVF(w, dry, wet)
}

func twoPoleCurve(s *settings, rate, sweep float64) func(hz float64) complex128 {
	c := s.coefficients(rate, sweep)
	return func(hz float64) complex128 {
		z := cmplx.Rect(1, 2*math.Pi*min(hz/rate, 0.5))
		if s.model == chamberlinModel {
			return chamberlinResponse(&c, z)
		}
		return c.Response(z)
	}
}

func (f *twoPole) Reset() {
	f.arrive()
	f.state, f.step, f.placed = poleState{}, parts.SVF{}, false
	clear(f.known[:])
}

func (f *twoPole) Process(r *block.Run) {
	if !f.placed {
		f.park(r.Cues[0].Sweep[f.source])
		f.now, f.placed = f.exact, true
	}
	if f.lookUp(r.Cues); f.model == chamberlinModel {
		f.chamberlin(r.Cues, r.Audio[0])
	} else {
		f.svf(r.Cues, r.Audio[0])
	}
}

func (f *twoPole) park(sweep float64) {
	f.sweep, f.parked, f.exact = sweep, sweep, f.coefficients(f.rate, sweep)
}

// lookUp gives each tick the coefficients of its sweep.
func (f *twoPole) lookUp(cues []block.Cue) {
	goals := f.goals[:len(cues)]
	for i := range cues {
		c, goal := &cues[i], &goals[i]
		sweep := c.Sweep[f.source&3]
		switch {
		case !c.Tick():
		case f.gliding:
			if f.glide(c.Stride); !f.gliding {
				clear(f.known[:])
			}
			f.park(sweep)
			*goal = f.exact
		case sweep == f.sweep:
			if f.parked != sweep {
				f.park(sweep)
			}
			*goal = f.exact
		default:
			f.sweep = sweep
			place := sweep * tableSteps
			row := min(uint(int(place)), tableSteps)
			if !f.known[row] {
				f.learn(row)
			}
			a, b, t := &f.table[row], &f.table[row+1], place-float64(int(row))
			goal.P = a.P + t*(b.P-a.P)
			goal.Q = a.Q + t*(b.Q-a.Q)
			goal.R = a.R + t*(b.R-a.R)
			goal.DX = a.DX + t*(b.DX-a.DX)
			goal.D1 = a.D1 + t*(b.D1-a.D1)
			goal.DV = a.DV + t*(b.DV-a.DV)
		}
	}
}

func (f *twoPole) learn(row uint) {
	for n := row; n <= row+1; n++ {
		f.table[n] = f.coefficients(f.rate, min(float64(n)/tableSteps, 1))
	}
	f.known[row] = true
}
