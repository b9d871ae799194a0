package wah

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// fir is Jarske, Neuvo and Mitra's variable linear-phase low-pass. With
// w = pi f / rate, tap n from the centre is c[n] sin(2wn), and the centre is c[0] 2w.
type fir struct {
	tuning
	dry, wet   parts.Ramp
	placed     bool
	c          []float64 // fixed by a Hamming-windowed prototype
	taps, step []float64 // at the last tick, and their change in a frame
	since      float64   // frames since the last tick
	history    []float64 // every sample is stored twice, so that a window never wraps
	at         int
}

// FIRDelay is the most frames that fit in 2 ms.
func FIRDelay(rate float64) int { return int(rate) / 500 }

// firPrototype is c[n] for a filter that reaches delay frames either side of its centre.
func firPrototype(n, delay int) float64 {
	window := 0.54 + 0.46*math.Cos(math.Pi*float64(n)/float64(delay))
	return window / (math.Pi * float64(max(n, 1)))
}

func newFIR(rate float64) *fir {
	delay := FIRDelay(rate)
	f := &fir{
		tuning:  newTuning(rate),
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
		f.step[n] = parts.Flushed((c*shape - f.taps[n]) * perFrame)
		if n == 0 {
			shape = sin
		} else {
			before, shape = shape, 2*cos*shape-before
		}
	}
	f.since = 0
}

func (f *fir) Delay() int { return len(f.c) - 1 }

func (f *fir) Reset() {
	f.arrive()
	clear(f.history)
	f.placed = false
}

func (s *settings) angle(rate, sweep float64) float64 { return math.Pi * s.hz(rate, sweep) / rate }

// place puts the taps and the levels on a sweep, with no ramp.
func (f *fir) place(sweep float64) {
	clear(f.taps)
	clear(f.step)
	f.aim(f.angle(f.rate, sweep), 1)
	f.since = 1
	f.aim(f.angle(f.rate, sweep), 0)
	dry, wet := f.levels()
	f.dry, f.wet, f.placed = parts.RestingRamp(dry), parts.RestingRamp(wet), true
}

func (f *fir) Process(r *block.Run) {
	if !f.placed {
		f.place(r.Cues[0].Sweep[f.source])
	}
	samples, delay := r.Audio[0], f.Delay()
	length := 2*delay + 1
	taps, step := f.taps[1:], f.step[1:][:delay]
	for i := range r.Cues {
		c := &r.Cues[i]
		if c.Tick() {
			f.glide(c.Stride)
			f.aim(f.angle(f.rate, c.Sweep[f.source]), c.PerFrame)
			dry, wet := f.levels()
			f.dry.Aim(dry, c.PerFrame)
			f.wet.Aim(wet, c.PerFrame)
		}
		for at := c.From; at < c.To; at++ {
			f.history[f.at], f.history[f.at+length] = float64(samples[at]), float64(samples[at])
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
			samples[at] = float32(f.dry.Next()*centre + f.wet.Next()*(y+f.since*slope))
		}
	}
}

// firCurve leaves the delay out.
func firCurve(s *settings, rate, sweep float64) func(hz float64) complex128 {
	w, delay := s.angle(rate, sweep), FIRDelay(rate)
	dry, wet := s.levels()
	return func(hz float64) complex128 {
		omega, sum := 2*math.Pi*min(hz/rate, 0.5), firPrototype(0, delay)*2*w
		for n := 1; n <= delay; n++ {
			sum += 2 * firPrototype(n, delay) * math.Sin(2*w*float64(n)) * math.Cos(omega*float64(n))
		}
		return complex(dry+wet*sum, 0)
	}
}
