package circuit

import "treadle/dsp/internal/parts"

// Newton's method is paid for in credit, which bounds the cost of any buffer. Guitar
// needs little more than one step a sample, and saves the rest for its sharpest edges.
const (
	stepPrice = 2
	wage      = 5 // a sample
	savings   = 128
	mostSteps = 16 // in one sample
	tolerance = 0.01
)

// wild is more volts, or amperes, than a store can hold unless the solver has lost its way.
const wild = 1000

// solver plays a circuit, sample by sample.
type solver struct {
	course    course
	junctions junctions
	held      [mostStores]float64 // how far each store is from rest
	credit    int
}

func (s *solver) reset(wiper float64) {
	s.course.arrive(wiper)
	s.rest()
}

func (s *solver) rest() {
	s.junctions = junctions{}
	s.junctions.rebias(&s.course.now, &s.course.network.bias)
	s.held, s.credit = [mostStores]float64{}, savings
}

// tick aims at a wiper some samples ahead, and lets the stores keep a share of their charge.
func (s *solver) tick(wiper float64, samples int, kept float64) {
	if s.course.aim(wiper, samples) {
		s.junctions.rebias(&s.course.now, &s.course.network.bias)
	}
	for k, x := range &s.held {
		if s.held[k] = parts.Flushed(kept * x); !(x*x < wild*wild) {
			s.rest()
		}
	}
}

// process turns volts at In into volts at Out.
func (s *solver) process(volts []float64) {
	if s.course.equations.clipper {
		s.clip(volts)
		return
	}
	m, j, x := &s.course.now, &s.junctions, &s.held
	for n, u := range volts {
		s.course.advance()
		var open [mostJunctions]float64
		x0, x1, x2, x3, x4, x5 := x[0], x[1], x[2], x[3], x[4], x[5]
		for k := range open {
			open[k] = m[junction+k].linear(u, x0, x1, x2, x3, x4, x5)
		}
		s.credit = min(s.credit+wage, savings)
		s.credit -= stepPrice * j.solve(m, &open, tolerance, min(s.credit/stepPrice, mostSteps))
		x0, x1, x2, x3, x4, x5 = x[0], x[1], x[2], x[3], x[4], x[5]
		i0, i1, i2, i3 := j[0].current, j[1].current, j[2].current, j[3].current
		for k := range x[:s.course.equations.stores] {
			x[k] = m[store+k].linear(u, x0, x1, x2, x3, x4, x5) + m[store+k].driven(i0, i1, i2, i3)
		}
		volts[n] = clipped(m[signal].linear(u, x0, x1, x2, x3, x4, x5) + m[signal].driven(i0, i1, i2, i3))
	}
}

// clip is process for a clipper, which needs none of Newton's steps.
func (s *solver) clip(volts []float64) {
	m, x := &s.course.now, &s.held
	var diodes clipper
	for n, u := range volts {
		s.course.advance()
		if load := -m[junction][junction]; load != diodes.load {
			diodes = newClipper(load)
		}
		x0, x1, x2, x3, x4, x5 := x[0], x[1], x[2], x[3], x[4], x[5]
		i := diodes.current(m[junction].linear(u, x0, x1, x2, x3, x4, x5))
		for k := range x {
			x[k] = m[store+k].linear(u, x0, x1, x2, x3, x4, x5) + m[store+k][junction]*i
		}
		volts[n] = clipped(m[signal].linear(u, x0, x1, x2, x3, x4, x5) + m[signal][junction]*i)
	}
}

// linear weighs the input and the stores, which are passed one by one to stay in registers.
func (r *row) linear(u, x0, x1, x2, x3, x4, x5 float64) float64 {
	return (r[signal]*u + r[store]*x0) + (r[store+1]*x1 + r[store+2]*x2) + (r[store+3]*x3 + r[store+4]*x4 + r[store+5]*x5)
}

// driven weighs the junctions' currents.
func (r *row) driven(i0, i1, i2, i3 float64) float64 {
	return (r[junction]*i0 + r[junction+1]*i1) + (r[junction+2]*i2 + r[junction+3]*i3)
}
