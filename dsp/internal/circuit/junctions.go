package circuit

import "math"

// pn is one junction. Voltages are in thermal voltages and currents in saturation
// currents, so that it conducts e^volts, which is also its slope.
type pn struct {
	volts, conducts float64
	bias, atRest    float64 // the same two at the operating point
	current         float64 // the answer: how much more than atRest it conducts

	// At its knee a junction begins to move the voltages around it. Under it the
	// circuit sets its voltage, and over it its current. Far under it, it is off.
	knee, kneeVolts, offVolts float64
}

func (p *pn) law(volts float64) float64 {
	if volts < p.offVolts {
		return 0
	}
	return exp(volts)
}

// move takes one of Newton's steps, and reports whether the tangent that it followed
// came within a share tolerance of the junction's law.
func (p *pn) move(step, tolerance float64) bool {
	volts, tangent := p.volts+step, p.conducts+p.conducts*step
	p.current = tangent - p.atRest
	trusted := true
	if step*step > 0.25 {
		// So long a step would overshoot an exponential going up, and crawl down it.
		if tangent > p.knee {
			volts, trusted = roughLog(tangent), false
		} else if volts > p.kneeVolts {
			volts, trusted = p.kneeVolts, false
		}
	}
	p.volts, p.conducts = volts, p.law(volts)
	miss, most := p.conducts-tangent, tolerance*(p.conducts+p.knee)
	return trusted && miss < most && -miss < most
}

// junctions solves volts = bias + open + coupling current, for all of them at once.
type junctions [mostJunctions]pn

// rebias moves the operating point, and each junction with it.
func (j *junctions) rebias(m *matrix, bias *[mostJunctions]float64) {
	for k := range j {
		strongest := 1e-20
		for i := junction; i < store; i++ {
			strongest = max(strongest, math.Abs(m[i][junction+k]))
		}
		p := &j[k]
		p.knee, p.kneeVolts = 1/strongest, -roughLog(strongest)
		p.offVolts = p.kneeVolts - 10
		p.volts, p.bias = p.volts-p.bias+bias[k], bias[k]
		p.conducts, p.atRest = p.law(p.volts), p.law(p.bias)
	}
}

// coupling is how two junctions' currents, from column on, move two's voltages, from row on.
func (m *matrix) coupling(row, column int) square {
	return square{m[row][column], m[row][column+1], m[row+1][column], m[row+1][column+1]}
}

// solve takes Newton's steps from the last answer, until all have settled or most
// are taken, and returns how many it took. It solves for the front pair of
// junctions first, which is all there is to do while the rear pair is off.
func (j *junctions) solve(m *matrix, open *[mostJunctions]float64, tolerance float64, most int) int {
	const front, rear = junction, junction + 2
	a, b, c, d := &j[0], &j[1], &j[2], &j[3]
	for steps := 1; ; steps++ {
		frontSlope, rearSlope := pair{a.conducts, b.conducts}, pair{c.conducts, d.conducts}
		frontCurrent, rearCurrent := frontSlope.minus(pair{a.atRest, b.atRest}), rearSlope.minus(pair{c.atRest, d.atRest})
		frontMiss := pair{a.bias - a.volts, b.bias - b.volts}.plus(m.coupling(front, rear).of(rearCurrent)).
			plus(m.coupling(front, front).of(frontCurrent)).plus(pair{open[0], open[1]})
		frontSolver := m.coupling(front, front).scaled(frontSlope).fromOne().inverse()
		frontStep := frontSolver.of(frontMiss)
		rearStep := pair{c.bias - c.volts + open[2], d.bias - d.volts + open[3]}.plus(m.coupling(rear, rear).of(rearCurrent)).
			plus(m.coupling(rear, front).of(frontCurrent.plus(frontSlope.times(frontStep))))

		var settled bool
		if c.conducts+d.conducts == 0 && c.volts+rearStep.a < c.offVolts && d.volts+rearStep.b < d.offVolts {
			c.current, d.current, settled = rearCurrent.a, rearCurrent.b, true
		} else {
			back := frontSolver.times(m.coupling(front, rear).scaled(rearSlope))
			forth := m.coupling(rear, front).scaled(frontSlope)
			rearStep = m.coupling(rear, rear).scaled(rearSlope).fromOne().minus(forth.times(back)).inverse().of(rearStep)
			frontStep = frontStep.plus(back.of(rearStep))
			settled = c.move(rearStep.a, tolerance)
			settled = d.move(rearStep.b, tolerance) && settled
		}
		settled = a.move(frontStep.a, tolerance) && settled
		if b.move(frontStep.b, tolerance) && settled || steps >= most {
			return steps
		}
	}
}
