package dsp

import (
	"math"
	"math/cmplx"
)

// Snapshot is a chain at one moment. Taking one is cheap; its methods are not,
// and belong to another thread.
type Snapshot struct {
	In, Out  float32 // peaks since the last snapshot; 1 is full scale
	Sweep    float64 // 0 to 1: the wah's, or the mod block's when there is no wah
	Volume   float64 // the volume pedal's gain
	Envelope float64 // the detector's level, when it moves something
	Heard    float64 // how far the wah is in, 0 to 1

	tuning   tuning
	filter   filterKind
	now      coefficients
	dry, wet float64
}

// Snapshot reads the chain and restarts its peak meters.
func (c *Chain) Snapshot(s *Snapshot) {
	if !c.begun {
		c.begin()
	}
	l := c.playing
	p := &l.patch
	s.In, s.Out = c.peakIn.value(), c.peakOut.value()
	c.peakIn, c.peakOut = 0, 0
	s.Sweep, s.Volume, s.Envelope = unit(l.motion.shown), unit(l.volumes[0].now), 0
	if p.uses(fromEnvelope) {
		s.Envelope = l.motion.envelope.level
	}
	s.tuning, s.filter, s.now = p.wah.tuning, p.wah.filter, l.wah.poles[0].now
	s.dry, s.wet, s.Heard = p.wah.dry, p.wah.wet, 0
	if p.wah.source != fromNothing {
		s.Heard = l.wahIn.ahead(0) * c.engaged.ahead(0)
	}
}

// Hz is the wah's frequency.
func (s *Snapshot) Hz() float64 {
	if s.tuning.rate == 0 {
		return 0
	}
	return s.tuning.hz(s.Sweep)
}

// Response is the wah block's gain in dB at a frequency, from the coefficients
// that were playing. It is 0 while the wah is out.
func (s *Snapshot) Response(hz float64) float64 {
	if s.Heard == 0 {
		return 0
	}
	omega := 2 * math.Pi * min(hz/s.tuning.rate, 0.5)
	z := cmplx.Rect(1, omega)
	c := &s.now
	p, q, r := complex(c.p, 0), complex(c.q, 0), complex(c.r, 0)
	var h complex128
	switch s.filter {
	case svfFilter:
		h = complex(c.dx, 0) + (complex(c.d1, 0)*q+complex(c.dv, 0)*(z-p))*(z-1)/((z-p)*(z-r)+q*q)
	case chamberlinFilter:
		h = complex(c.dx, 0) + complex(c.d1, 0)*q*z*(z-1)/((z-p)*(z-1)+q*q*z)
	case firFilter:
		w, delay := s.tuning.angle(s.Sweep), firDelay(s.tuning.rate)
		sum := firPrototype(0, delay) * 2 * w
		for n := 1; n <= delay; n++ {
			sum += 2 * firPrototype(n, delay) * math.Sin(2*w*float64(n)) * math.Cos(omega*float64(n))
		}
		h = complex(s.dry+s.wet*sum, 0)
	}
	h = complex(1-s.Heard, 0) + complex(s.Heard, 0)*h
	return 20 * math.Log10(max(cmplx.Abs(h), 1e-6))
}
