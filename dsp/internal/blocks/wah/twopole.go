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
	filter
	aims [block.MostCues]aim
	tuning

	placed bool
	sweep  float64 // at the last tick
	parked float64 // the sweep that exact belongs to
	exact  parts.SVF
	exacts [block.MostCues + 1]parts.SVF // for the aims that are not in the table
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
	f.filter, f.placed = filter{}, false
	clear(f.known[:])
}

func (f *twoPole) Process(r *block.Run) {
	if !f.placed {
		f.park(r.Cues[0].Sweep[f.source])
		f.now, f.placed = f.exact, true
	}
	if aims := f.lookUp(r.Cues); f.model == chamberlinModel {
		f.each(aims, r.Audio[0], chamberlin)
	} else {
		f.play(aims, r.Audio[0])
	}
}

func (f *twoPole) park(sweep float64) {
	f.sweep, f.parked, f.exact = sweep, sweep, f.coefficients(f.rate, sweep)
}

// lookUp gives each tick the coefficients of its sweep. Its first loop calls nothing, so that
// it keeps its registers, and stops at anything but a moving filter whose rows are known.
func (f *twoPole) lookUp(cues []block.Cue) []aim {
	aims, source := f.aims[:len(cues)], f.source&3
	for i := 0; i < len(cues); {
		last := f.sweep
		for ; i < len(cues) && !f.gliding; i++ {
			c := &cues[i]
			sweep := c.Sweep[source]
			place := sweep * tableSteps
			row := uint(int(place))
			if row > tableSteps || !f.known[row] || sweep == last || !c.Tick() {
				break
			}
			aims[i], last = aim{(*[2]parts.SVF)(f.table[row:]), place - float64(int(row)), c.PerFrame, c.To}, sweep
		}
		if f.sweep = last; i < len(cues) && f.workOut(&cues[i], i) {
			i++
		}
	}
	return aims
}

// workOut aims a cue from the equations, or else fills in the rows that it lacks and returns false.
func (f *twoPole) workOut(c *block.Cue, i int) bool {
	switch sweep := c.Sweep[f.source]; {
	case !c.Tick():
	case f.gliding:
		if f.glide(c.Stride); !f.gliding {
			clear(f.known[:])
		}
		f.park(sweep)
	case sweep != f.sweep && sweep >= 0:
		f.learn(uint(sweep * tableSteps))
		return false
	case f.parked != sweep:
		f.park(sweep)
	}
	f.exacts[i] = f.exact
	f.aims[i] = aim{(*[2]parts.SVF)(f.exacts[i:]), 0, c.PerFrame, c.To}
	return true
}

func (f *twoPole) learn(row uint) {
	for n := row; n <= row+1; n++ {
		f.table[n] = f.coefficients(f.rate, min(float64(n)/tableSteps, 1))
	}
	f.known[row] = true
}
