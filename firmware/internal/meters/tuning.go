package meters

import (
	"treadle/dsp/tuner"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/stage"
)

// tuning runs the tuner, while it is on.
type tuning struct {
	taps    *engine.Taps
	tap     *engine.Tap
	tuner   *tuner.Tuner
	samples []float32
	ticks   int
	reading tuner.Reading
}

func (t *tuning) follow(s *stage.Stage, rate int) {
	if !s.Tuning {
		t.stop()
		return
	}
	if t.tap == nil {
		t.tap, t.tuner, t.samples = t.taps.Open(engine.Guitar, 15), tuner.New(rate), make([]float32, 0, 1<<15)
	}
	t.tuner.Feed(t.tap.Drain(t.samples))
	if t.ticks++; t.ticks%3 == 0 {
		t.tuner.SetA4(s.Settings.A4Hz)
		t.reading = t.tuner.Read()
	}
}

func (t *tuning) stop() {
	if t.tap != nil {
		t.taps.Close(t.tap)
		*t = tuning{taps: t.taps}
	}
}
