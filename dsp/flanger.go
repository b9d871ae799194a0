package dsp

import "math"

// flanger is a short swept delay.
type flanger struct {
	line []float64 // a power of two long
	at   int
}

// flangerDelay is in frames: 6 ms at the heel and 0.375 ms at the toe.
func flangerDelay(travel, rate float64) float64 { return 0.006 * rate * math.Exp2(-4*travel) }

func newFlanger(rate float64) flanger {
	length := 4
	for float64(length) < flangerDelay(0, rate)+2 {
		length *= 2
	}
	return flanger{line: make([]float64, length)}
}

func (f *flanger) process(d *modDesign, control *ramp, samples []float32) {
	mask := len(f.line) - 1
	for i, sample := range samples {
		delay := control.next()
		whole := int(delay)
		newer, older := f.line[(f.at-whole)&mask], f.line[(f.at-whole-1)&mask]
		// Linear interpolation never gains, so any feedback below 1 is stable.
		y := newer + (delay-float64(whole))*(older-newer)
		f.line[f.at] = flushed(float64(sample) + d.feedback*y)
		f.at = (f.at + 1) & mask
		samples[i] = float32((1-d.mix)*float64(sample) + d.mix*y)
	}
}
