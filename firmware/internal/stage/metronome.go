package stage

import (
	"math"
	"sync/atomic"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/midi"
)

// metronome sends MIDI clock. It has a goroutine, since ticks are due between the
// control loop's own. A nil one does nothing.
type metronome struct {
	bpm           atomic.Uint64 // a float64
	ending, ended chan struct{}
}

func startMetronome(bpm float64, send func(midi.Event)) *metronome {
	m := &metronome{ending: make(chan struct{}), ended: make(chan struct{})}
	m.follow(bpm)
	go m.run(send)
	return m
}

func (m *metronome) follow(bpm float64) {
	if m != nil {
		m.bpm.Store(math.Float64bits(bpm))
	}
}

func (m *metronome) stop() {
	if m != nil {
		close(m.ending)
		<-m.ended
	}
}

func (m *metronome) run(send func(midi.Event)) {
	defer close(m.ended)
	timer := time.NewTimer(0)
	defer timer.Stop()
	for due := time.Now(); ; {
		select {
		case <-m.ending:
			return
		case <-timer.C:
		}
		send(midi.Event{Kind: midi.Clock})
		// Each tick is timed from when the last was due, so lateness never adds up.
		tick := time.Duration(float64(time.Minute) / (controls.TicksPerBeat * math.Float64frombits(m.bpm.Load())))
		if due = due.Add(tick); time.Since(due) > controls.TicksPerBeat*tick {
			due = time.Now() // after a suspend, a flood would do more harm than a lost beat
		}
		timer.Reset(time.Until(due))
	}
}
