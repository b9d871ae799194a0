package dsp

import "math"

type envelopeDesign struct {
	butterworth     bool
	attack, release float64      // the peak detector's share kept in a frame
	onePole         float64      // the Butterworth's first-order section: g / (1+g)
	twoPole         coefficients // and its second-order one
	base, slope     float64
}

func designEnvelope(s envelopeSettings, rate float64) envelopeDesign {
	w := math.Pi * s.BandwidthHz / rate
	g := math.Tan(w)
	d := envelopeDesign{
		butterworth: s.Detector == "butterworth",
		attack:      math.Exp(-1000 / (s.AttackMS * rate)),
		release:     math.Exp(-1000 / (s.ReleaseMS * rate)),
		onePole:     g / (1 + g),
		twoPole:     svfCoefficients(voicing{k: 1, low: 1}, w, 0, 1),
		base:        s.Base,
		slope:       s.Sensitivity,
	}
	if s.Direction == "down" {
		d.slope = -d.slope
	}
	return d
}

// envelope follows how hard the guitar is played.
type envelope struct{ level, s0, s1, s2 float64 }

// steadyEnvelope is either detector at rest on a level.
func steadyEnvelope(level float64) envelope { return envelope{level: level, s0: level, s2: level} }

func (e *envelope) sweep(d *envelopeDesign) float64 { return unit(d.base + d.slope*e.level) }

// settle is called at ticks, to end a decay.
func (e *envelope) settle() {
	if e.level < tiny {
		e.level, e.s0, e.s2 = flushed(e.level), flushed(e.s0), flushed(e.s2)
	}
	e.s1 = flushed(e.s1)
}

func (e *envelope) listen(d *envelopeDesign, in []float32) {
	if d.butterworth {
		e.smooth(d, in)
	} else {
		e.peak(d, in)
	}
}

// peak is e = |x| + a (e - |x|), multiplied out so that only two operations wait for e.
func (e *envelope) peak(d *envelopeDesign, in []float32) {
	level, attack, release := e.level, d.attack, d.release
	rise, fall := 1-attack, 1-release
	for _, bits := range bitsOf(in) {
		if x := float64((bits &^ signBit).value()); x > level {
			level = attack*level + rise*x
		} else {
			level = release*level + fall*x
		}
	}
	e.level, e.s0 = level, 0
}

// smooth is |x| through a third-order Butterworth low-pass. It is built of
// sections because in direct form its poles are too close to 1 to stay inside.
func (e *envelope) smooth(d *envelopeDesign, in []float32) {
	level, s0, s1, s2, c := e.level, e.s0, e.s1, e.s2, &d.twoPole
	for _, sample := range in {
		half := d.onePole * (math.Abs(float64(sample)) - s0)
		x := s0 + half
		s0 = x + half
		v := x - s2
		level = c.dx*x + c.d1*s1 + c.dv*v
		s1, s2 = c.p*s1+c.q*v, x+c.q*s1-c.r*v
	}
	e.level, e.s0, e.s1, e.s2 = level, s0, s1, s2
}

// loudest returns, for each frame, the sample of the channel that is loudest.
func loudest(in [][]float32, scratch []float32) []float32 {
	if len(in) == 1 {
		return in[0]
	}
	out := scratch[:copy(scratch, in[0])]
	for _, channel := range in[1:] {
		for i, x := range channel {
			if x*x > out[i]*out[i] {
				out[i] = x
			}
		}
	}
	return out
}
