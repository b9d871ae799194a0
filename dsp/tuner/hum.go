package tuner

import (
	"math"
	"math/cmplx"
)

const (
	// Mean squares. A line above loudestHum, -40 dBFS, is a string's even at
	// 50 Hz. A string above drownsHum, -20 dBFS, is measured as it is.
	loudestHum = 1e-4
	drownsHum  = 1e-2

	mainsDrift = 0.004 // 0.2 Hz in 50
	lineReach  = 0.4   // Hz, of a harmonic from where the lowest lines put it
	lowLines   = 3     // hum has at least one of its first three harmonics
)

// line is a steady sine in the history.
type line struct {
	hz     float64
	phasor complex128 // its amplitude, and its phase at the first sample
}

func (l line) power() float64 { return real(l.phasor*cmplx.Conj(l.phasor)) / 2 }

// removeHum subtracts the mains and its harmonics from the whole history. It
// says whether a sound is left.
//
// Hum is known by being faint and exactly on 50 or 60 Hz, which are 35 and 49
// cents from the nearest notes. A notch could not do that: G1 is 1 Hz away.
func (p *partials) removeHum(x []float64) (left bool) {
	before := energy(x)
	if p.faint = before < drownsHum*history; !p.faint || before < quiet*history {
		return true
	}
	p.analyse(x, p.long)
	mains, power := p.findMains(x, 50)
	if other, its := p.findMains(x, 60); its > power {
		mains, power = other, its
	}
	if mains == 0 {
		return true
	}
	for k := 1.0; k*mains < topHz; k++ {
		if l, ok := p.lineAt(x, k*mains, lineReach+0.01*k); ok && l.power() < min(2*power, loudestHum) {
			turn := cmplx.Rect(1, 2*math.Pi*l.hz/p.rate)
			for i := range x {
				x[i] -= real(l.phasor)
				l.phasor *= turn
			}
		}
	}
	return energy(x) > before/3
}

// nearHum says whether a partial is too close to a low line for the spectrum to part them.
func nearHum(hz float64) bool {
	const unparted = 6 // Hz: three bins
	return hz < (lowLines+0.5)*60 && min(math.Abs(math.Remainder(hz, 50)), math.Abs(math.Remainder(hz, 60))) < unparted
}

// findMains measures the mains near a nominal frequency, and its low lines' power.
func (p *partials) findMains(x []float64, nominal float64) (hz, power float64) {
	strongest := 0.0
	for k := 1.0; k <= lowLines; k++ {
		l, ok := p.lineAt(x, k*nominal, mainsDrift*k*nominal)
		if !ok {
			continue
		}
		if l.power() > loudestHum {
			return 0, 0 // a string is passing through on its way to pitch
		}
		if power += l.power(); l.power() > strongest {
			hz, strongest = l.hz/k, l.power()
		}
	}
	return hz, power
}

// lineAt measures the peak of the long spectrum that is within reach of a frequency.
func (p *partials) lineAt(x []float64, near, reach float64) (l line, ok bool) {
	top := p.crest(near, reach)
	if top == 0 || p.power(top) < faintest*p.total {
		return l, false
	}
	if l.hz = p.exactHz(top); !(math.Abs(l.hz-near) <= reach) {
		return l, false
	}
	z, turn := complex(2.0/history, 0), cmplx.Rect(1, -2*math.Pi*l.hz/p.rate)
	for i, weight := range p.long.taper {
		l.phasor += z * complex(x[i]*weight, 0)
		z *= turn
	}
	return l, true
}
