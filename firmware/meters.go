package firmware

import (
	"time"

	"treadle/dsp"
	"treadle/dsp/tuner"
	"treadle/firmware/internal/engine"
	"treadle/firmware/remote"
)

// meters is what has come back from the audio thread.
type meters struct {
	arrived   [64]dsp.Snapshot
	latest    dsp.Snapshot
	scope     [][4]float32 // since the last frame
	clipUntil time.Duration
}

func (m *meters) read(e *engine.Engine, now time.Duration) {
	for _, s := range e.Snapshots(m.arrived[:0]) {
		m.latest = s
		m.scope = append(m.scope, [4]float32{rounded(float64(s.In)), rounded(float64(s.Out)), rounded(s.Sweep), rounded(s.Envelope)})
		// A converter's full scale is a hair under 1, and the limiter stays under this.
		if max(s.In, s.Out) >= 0.99 {
			m.clipUntil = now + 300*time.Millisecond
		}
	}
}

func (m *meters) clipping(now time.Duration) bool { return now < m.clipUntil }

// tuning runs the tuner on the control goroutine, while it is on.
type tuning struct {
	tap     *engine.Tap
	tuner   *tuner.Tuner
	samples []float32
	reading tuner.Reading
}

func (t *tuning) follow(on bool, taps *engine.Taps, rate, tick int) {
	if !on {
		t.stop(taps)
		return
	}
	if t.tap == nil {
		t.tap, t.tuner, t.samples = taps.Open(engine.Guitar, 15), tuner.New(rate), make([]float32, 0, 1<<15)
	}
	t.tuner.Feed(t.tap.Drain(t.samples))
	if tick%3 == 0 {
		t.reading = t.tuner.Read()
	}
}

func (t *tuning) stop(taps *engine.Taps) {
	if t.tap != nil {
		taps.Close(t.tap)
		*t = tuning{}
	}
}

// tuned is the tuner for status: nil while it is off.
func (p *Pedal) tuned() *remote.Tuner {
	if !p.stage.Tuning {
		return nil
	}
	heard := p.tuning.reading
	return &remote.Tuner{Note: heard.Note, Hz: heard.Hz, Cents: heard.Cents}
}
