package output

import (
	"math"

	"treadle/dsp/internal/parts"
)

const (
	// threshold is just above -3 dBFS.
	threshold = 0.71
	// ceiling is what the loudest peak approaches.
	ceiling = 0.98
)

// Limiter turns the gain down at once for a peak. It lets it back no further than
// the highest peak of the last 35 to 70 ms, which is longer than a cycle of a
// bass's low B, so a wave keeps its shape. All channels share one gain.
type Limiter struct {
	level        float64 // the peak that the gain is set for; 0 at unity gain
	gain         float64
	newer, older float64 // the peaks of this window and the one before
	age, window  int     // in frames
	release      float64
}

// NewLimiter is at unity gain.
func NewLimiter(rate float64) Limiter {
	return Limiter{gain: 1, window: int(0.035 * rate), release: math.Exp(-1 / (0.1 * rate))}
}

// Idle reports whether a run with this peak would pass untouched.
func (l *Limiter) Idle(on bool, peak float32) bool {
	return l.level == 0 && (!on || float64(peak) <= threshold)
}

// Process limits in place. Switched off, it lets go of the gain as it would after a peak.
func (l *Limiter) Process(on bool, channels [][]float32, scratch []float32) {
	for i, sample := range parts.Loudest(channels, scratch) {
		if x := math.Abs(float64(sample)); on && x > threshold && x > l.newer {
			l.newer = x
		} else if l.level == 0 {
			continue
		}
		if level := max(l.level*l.release, l.newer, l.older); level != l.level {
			l.ride(level)
		}
		if l.age++; l.age == l.window || l.level == 0 {
			l.older, l.newer, l.age = l.newer, 0, 0
		}
		for _, channel := range channels {
			channel[i] = float32(float64(channel[i]) * l.gain)
		}
	}
}

// ride sets the gain that brings a peak of level onto the soft knee.
func (l *Limiter) ride(level float64) {
	if level <= threshold {
		l.level, l.gain = 0, 1
		return
	}
	const room = ceiling - threshold
	over := level - threshold
	l.level, l.gain = level, (threshold*(over+room)+room*over)/((over+room)*level)
}
