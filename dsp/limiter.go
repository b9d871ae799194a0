package dsp

import "math"

const (
	// threshold is just above -3 dBFS.
	threshold = 0.71
	// ceiling is what the loudest peak approaches.
	ceiling = 0.98
)

// limiter turns the gain down at once for a peak, holds it for longer than the
// period of a bass's low B so that the wave keeps its shape, and lets it back.
// All channels share one gain.
type limiter struct {
	level      float64 // the peak being held; 0 at unity gain
	gain       float64
	held, hold int
	release    float64
}

func newLimiter(rate float64) limiter {
	return limiter{gain: 1, hold: int(0.035 * rate), release: math.Exp(-1 / (0.1 * rate))}
}

// idle reports whether a run with this peak would pass untouched.
func (l *limiter) idle(on bool, peak float32) bool {
	return l.level == 0 && (!on || float64(peak) <= threshold)
}

// process limits in place. Switched off, it lets go of the gain as it would after a peak.
func (l *limiter) process(on bool, channels [][]float32, scratch []float32) {
	for i, sample := range loudest(channels, scratch) {
		x := math.Abs(float64(sample))
		if l.held > 0 {
			l.held--
		} else if l.level != 0 {
			l.ride(l.level * l.release)
		}
		if on && x > threshold && x >= l.level {
			l.ride(x)
			l.held = l.hold
		}
		for _, channel := range channels {
			channel[i] = float32(float64(channel[i]) * l.gain)
		}
	}
}

// ride sets the gain that brings a peak of level onto the soft knee.
func (l *limiter) ride(level float64) {
	if level <= threshold {
		l.level, l.gain = 0, 1
		return
	}
	const room = ceiling - threshold
	over := level - threshold
	l.level, l.gain = level, (threshold*(over+room)+room*over)/((over+room)*level)
}
