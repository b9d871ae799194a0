package mod

import (
	"math"

	"treadle/dsp/internal/parts"
)

// phaser is four first-order allpasses, which mixed with the dry signal make
// notches at 0.41 and 2.4 times their frequency.
type phaser struct {
	stages [4]float64
	last   float64
}

// phaserCoefficient tunes the allpasses from 200 Hz at the heel to 3200 Hz at the toe.
func phaserCoefficient(travel, rate float64) float64 {
	t := math.Tan(math.Pi * 200 * math.Exp2(4*travel) / rate)
	return (t - 1) / (t + 1)
}

func (p *phaser) settle() {
	if math.Abs(p.last)+math.Abs(p.stages[0])+math.Abs(p.stages[3]) < parts.Tiny {
		*p = phaser{}
	}
}

func (m *mod) phase(samples []float32) {
	p := &m.phaser
	for i, sample := range samples {
		// Each stage is a rotation, so no sweep can add energy to the feedback loop.
		c, mix := m.control.Next(), m.mix.Next()
		s := math.Sqrt(1 - c*c)
		y := float64(sample) + m.feedback.Next()*p.last
		for n, state := range &p.stages {
			y, p.stages[n] = c*y+s*state, s*y-c*state
		}
		p.last = y
		samples[i] = float32((1-mix)*float64(sample) + mix*y)
	}
}
