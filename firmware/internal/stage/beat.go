package stage

import (
	"math"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/midi"
)

// offBeat is how far a synced LFO may stray from the clock before it is put back.
// It is well above the clock's jitter, which must not move it.
const offBeat = 12 * time.Millisecond

// beat keeps a synced LFO in step with taps and with MIDI clock.
type beat struct {
	taps    controls.Taps
	clock   controls.Clock
	port    uint8 // whose clock it is
	running bool  // between Start or Continue, and Stop
	ticks   int   // of the clock since Start

	marks  uint32  // each change tells the audio thread
	marked float64 // that this many beats have passed
	beats  float64 // where the audio thread should be,
	at     time.Duration
	lfo    lfoInUse // and for which LFO
}

type lfoInUse struct {
	loads int
	sync  string
}

func (s *Stage) mark(beats float64, now time.Duration) {
	b := &s.beat
	b.marks++
	b.marked, b.beats, b.at, b.lfo = beats, beats, now, lfoInUse{s.loads, s.Settings.Sync()}
}

func (s *Stage) setTempo(bpm float64, now time.Duration) {
	if math.Round(bpm) != math.Round(s.Tempo) {
		s.reportf("tempo = %.0f", bpm)
	}
	s.beat.beats += s.Tempo * (now - s.beat.at).Minutes()
	s.beat.at, s.Tempo = now, bpm
}

// follows reports whether a port's clock is the one to heed: the first is, until it stops.
func (b *beat) follows(port uint8, now time.Duration) bool {
	if port != b.port && !b.clock.Runs(now) {
		b.port, b.running = port, false
	}
	return port == b.port
}

func (s *Stage) tap(now time.Duration) {
	if s.beat.clock.Runs(now) {
		s.reportf("the tap is ignored, since MIDI clock sets the tempo")
	} else if bpm, ok := s.beat.taps.Tap(now); ok {
		s.setTempo(bpm, now)
		s.mark(0, now)
	}
}

func (s *Stage) transport(kind midi.Kind, now time.Duration) {
	if s.beat.running = kind != midi.Stop; kind == midi.Start {
		s.beat.ticks = 0
		s.mark(0, now)
	}
}

// clockTick follows the tempo. A tempo is known only a beat after it changes, so
// the LFO is then put back where the ticks since Start say that it belongs.
func (s *Stage) clockTick(now time.Duration) {
	b := &s.beat
	if bpm, ok := b.clock.Tick(now); ok {
		s.setTempo(bpm, now)
		due := float64(b.ticks) / controls.TicksPerBeat
		strayed := math.Abs(b.beats-due) > bpm*offBeat.Minutes()
		if b.running && (strayed || b.lfo != lfoInUse{s.loads, s.Settings.Sync()}) {
			s.mark(due, now)
		}
	}
	if b.running {
		b.ticks++
	}
}
