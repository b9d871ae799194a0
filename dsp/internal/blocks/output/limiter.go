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
	gain         float32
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

// Process limits a run with this peak in place. Switched off, it lets go of the gain as it would after a peak.
func (l *Limiter) Process(on bool, peak float32, channels [][]float32, scratch []float32) {
	// Most runs only hold the gain.
	if frames := len(channels[0]); float64(peak) <= max(l.newer, threshold) && l.level == max(l.newer, l.older) && l.age+frames < l.window {
		l.age += frames
		for _, samples := range channels {
			parts.Scale(samples, l.gain)
		}
		return
	}
	level, gain, newer, older, age := l.level, l.gain, l.newer, l.older, l.age
	gains := scratch[:len(channels[0])]
	for i, sample := range parts.Loudest(channels, scratch) {
		if x := math.Abs(float64(sample)); on && x > threshold && x > newer {
			newer = x
		} else if level == 0 {
			gains[i] = 1
			continue
		}
		next := level * l.release
		if next < older {
			next = older
		}
		if next < newer {
			next = newer
		}
		if next != level {
			level, gain = ride(next)
		}
		if age++; age == l.window || level == 0 {
			older, newer, age = newer, 0, 0
		}
		gains[i] = gain
	}
	l.level, l.gain, l.newer, l.older, l.age = level, gain, newer, older, age
	for _, samples := range channels {
		for i, gain := range gains[:len(samples)] {
			samples[i] *= gain
		}
	}
}

// ride returns the gain that brings a peak of level onto the soft knee.
func ride(level float64) (kept float64, gain float32) {
	if level <= threshold {
		return 0, 1
	}
	const room = ceiling - threshold
	over := level - threshold
	return level, float32((threshold*(over+room) + room*over) / ((over + room) * level))
}
