package mod

import (
	"math"

	"treadle/dsp/internal/parts"
)

// flangerDelay is in frames: 6 ms at the heel and 0.375 ms at the toe.
func flangerDelay(travel, rate float64) float64 { return 0.006 * rate * math.Exp2(-4*travel) }

// flange is a short swept delay.
func (m *mod) flange(samples []float32) {
	for i, sample := range samples {
		x, y, mix := float64(sample), m.line.Linear(m.control.Next()), m.mix.Next()
		m.line.Write(float32(parts.Flushed(x + m.feedback.Next()*y)))
		samples[i] = float32((1-mix)*x + mix*y)
	}
}
