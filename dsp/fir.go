package dsp

import "math"

// fir is Jarske, Neuvo and Mitra's variable linear-phase low-pass. With
// w = pi f / rate, tap n from the centre is c[n] sin(2wn), and the centre is c[0] 2w.
type fir struct {
	c          []float64 // fixed by a Hamming-windowed prototype
	taps, step []float64 // at the last tick, and their change in a frame
	since      float64   // frames since the last tick
	history    []float64 // every sample is stored twice, so that a window never wraps
	at         int
}

// firDelay is the most frames that fit in 2 ms.
func firDelay(rate float64) int { return int(rate) / 500 }

// firPrototype is c[n] for a filter that reaches delay frames either side of its centre.
func firPrototype(n, delay int) float64 {
	window := 0.54 + 0.46*math.Cos(math.Pi*float64(n)/float64(delay))
	return window / (math.Pi * float64(max(n, 1)))
}

func newFIR(rate float64) fir {
	delay := firDelay(rate)
	f := fir{
		c:       make([]float64, delay+1),
		taps:    make([]float64, delay+1),
		step:    make([]float64, delay+1),
		history: make([]float64, 2*(2*delay+1)),
	}
	for n := range f.c {
		f.c[n] = firPrototype(n, delay)
	}
	return f
}

// aim ramps the taps to those of w. The sines come from their recurrence.
func (f *fir) aim(w, perFrame float64) {
	sin, cos := math.Sincos(2 * w)
	before, shape := 0.0, 2*w
	for n, c := range f.c {
		f.taps[n] += f.since * f.step[n]
		f.step[n] = flushed((c*shape - f.taps[n]) * perFrame)
		if n == 0 {
			shape = sin
		} else {
			before, shape = shape, 2*cos*shape-before
		}
	}
	f.since = 0
}

// start puts the taps on w with no ramp.
func (f *fir) start(w float64) {
	f.aim(w, 1)
	f.since = 1
	f.aim(w, 0)
}

func (f *fir) process(d *wahDesign, cues []cue, in, out []float32) {
	delay := len(f.c) - 1
	length := 2*delay + 1
	taps, step := f.taps[1:], f.step[1:][:delay]
	for i := range cues {
		c := &cues[i]
		if c.tick() {
			f.aim(d.angle(c.sweep), c.perFrame)
		}
		for at := c.from; at < c.to; at++ {
			f.history[f.at], f.history[f.at+length] = float64(in[at]), float64(in[at])
			if f.at++; f.at == length {
				f.at = 0
			}
			older, centre, newer := f.history[f.at:][:delay], f.history[f.at+delay], f.history[f.at+delay+1:][:delay]
			y, slope := f.taps[0]*centre, f.step[0]*centre
			for n, tap := range taps[:delay] {
				pair := newer[n] + older[delay-1-n]
				y += tap * pair
				slope += step[n] * pair
			}
			f.since++
			out[at] = float32(d.dry*centre + d.wet*(y+f.since*slope))
		}
	}
}
