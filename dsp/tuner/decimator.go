package tuner

import "math"

// decimator keeps the latest sound at a working rate of 8 to 16 kHz.
type decimator struct {
	rate          float64 // the working rate, Hz
	factor, phase int
	lowPass       [4]section // eighth-order Butterworth
	offset        float64    // the input's DC
	ring          [history]float64
	next          int
}

// section is a two-pole low-pass in transposed direct form.
type section struct{ b0, a1, a2, s1, s2 float64 }

func newDecimator(rate int) decimator {
	d := decimator{factor: max(rate/8000, 1)}
	d.rate = float64(rate) / float64(d.factor)
	g := math.Tan(math.Pi * 2800 / float64(rate))
	for i := range d.lowPass {
		k := 2 * math.Sin(math.Pi*float64(2*i+1)/16)
		a0 := 1 + g*(g+k)
		d.lowPass[i] = section{b0: g * g / a0, a1: 2 * (g*g - 1) / a0, a2: (1 + g*(g-k)) / a0}
	}
	return d
}

func (d *decimator) feed(frames []float32) {
	for _, frame := range frames {
		x := float64(frame)
		if x-x != 0 {
			x = 0
		}
		x += 1e-20 // keeps the filters clear of denormals in silence
		for i := range d.lowPass {
			s := &d.lowPass[i]
			in := s.b0 * x
			x = in + s.s1
			s.s1, s.s2 = 2*in+s.s2-s.a1*x, in-s.a2*x
		}
		if d.phase++; d.phase == d.factor {
			d.offset += (x - d.offset) * 0.008 // a high-pass at about 10 Hz
			d.ring[d.next] = x - d.offset
			d.phase, d.next = 0, (d.next+1)%history
		}
	}
}

func (d *decimator) unroll(dst []float64) {
	n := copy(dst, d.ring[d.next:])
	copy(dst[n:], d.ring[:d.next])
}

func (d *decimator) reset() {
	for i := range d.lowPass {
		d.lowPass[i].s1, d.lowPass[i].s2 = 0, 0
	}
	d.phase, d.offset = 0, 0
	clear(d.ring[:])
}
