// Package meters reads what comes back from the audio thread: levels, the scope and the tuner.
package meters

import (
	"math"
	"time"

	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// Meters belongs to the control goroutine.
type Meters struct {
	Latest engine.Snapshot

	engine    *engine.Engine // nil until the first stream
	arrived   [8]engine.Snapshot
	scope     [][4]float32
	clipUntil time.Duration
	tuning    tuning
}

// New makes meters whose tuner listens through taps.
func New(taps *engine.Taps) *Meters { return &Meters{tuning: tuning{taps: taps}} }

// Attach turns to a new stream.
func (m *Meters) Attach(e *engine.Engine) {
	m.engine = e
	m.tuning.stop()
}

// Rate is the stream's, or 0 before the first.
func (m *Meters) Rate() int {
	if m.engine == nil {
		return 0
	}
	return m.engine.Rate
}

// Read takes what has arrived since the last tick.
func (m *Meters) Read(on *stage.Stage, now time.Duration) {
	if m.engine == nil {
		return
	}
	m.tuning.follow(on, m.engine.Rate)
	for _, s := range m.engine.Snapshots(m.arrived[:0]) {
		m.Latest = s
		m.scope = append(m.scope, [4]float32{rounded(float64(s.In)), rounded(float64(s.Out)), rounded(s.Sweep), rounded(s.Envelope)})
		// A converter's full scale is a hair under 1, and the limiter stays under this.
		if max(s.In, s.Out) >= 0.99 {
			m.clipUntil = now + 300*time.Millisecond
		}
	}
}

// rounded keeps a meter's JSON short, down to -80 dB.
func rounded(x float64) float32 { return float32(math.Round(x*1e4) / 1e4) }

// Clipping holds for long enough to be seen.
func (m *Meters) Clipping(now time.Duration) bool { return now < m.clipUntil }

// TakeScope returns the rows since the last call. They last until the next Read.
func (m *Meters) TakeScope() [][4]float32 {
	scope := m.scope
	m.scope = scope[:0]
	return scope
}

// Heard is the tuner's latest reading, with no note while it is off.
func (m *Meters) Heard() remote.Tuner {
	heard := m.tuning.reading
	return remote.Tuner{Note: heard.Note, Hz: heard.Hz, Cents: heard.Cents}
}

// Tuner is the reading for a status or a frame: nil while the tuner is off.
func (m *Meters) Tuner(s *stage.Stage) *remote.Tuner {
	if !s.Tuning {
		return nil
	}
	return new(m.Heard())
}
