package stage

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"treadle/firmware/internal/engine"
	"treadle/midi"
)

func TestASyncedLFOLandsOnTheClocksBeats(t *testing.T) {
	s := newStage(t, "default", "wah.source=lfo", "lfo.sync=1/2", "lfo.depth=1")
	e := engine.New(48000, 1, false, new(engine.Taps))
	s.Attach(e, 0)
	dice := rand.New(rand.NewPCG(1, 1))
	in, out := [][]float32{make([]float32, 1500)}, [][]float32{make([]float32, 1500)} // a tick at 80 bpm
	e.Process(in, out, nil)
	s.MIDI(midi.Event{Kind: midi.Start}, 0)
	var shot engine.Snapshot
	for tick := range 64 * 24 {
		now := time.Duration(tick)*31250*time.Microsecond + time.Duration(dice.Float64()*float64(4*ms))
		s.MIDI(midi.Event{Kind: midi.Clock}, now)
		s.Publish(now)
		e.Process(in, out, nil)
		e.Look(&shot)
		// The sine's steepest slope is 2.1 a second, so this is 15 ms.
		if want := 0.5 + 0.5*math.Sin(math.Pi*float64(tick+1)/24); tick > 30 && math.Abs(shot.Sweep-want) > 0.032 {
			t.Fatalf("the sweep is %.3f at tick %d, want %.3f", shot.Sweep, tick, want)
		}
	}
	if s.beat.marks > 3 {
		t.Errorf("jitter moved the phase: %d marks", s.beat.marks)
	}
}

func TestTheTempoHoldsWhenTheClockStops(t *testing.T) {
	s := newStage(t, "default")
	s.MIDI(midi.Event{Kind: midi.Start}, 0)
	for tick := range 96 {
		s.MIDI(midi.Event{Kind: midi.Clock}, time.Duration(tick)*25*ms)
	}
	s.MIDI(midi.Event{Kind: midi.Stop}, 3*time.Second)
	s.MIDI(midi.Event{Kind: midi.Clock}, time.Minute)
	if fmt.Sprintf("%.3f", s.Tempo) != "100.000" || s.beat.marks > 2 {
		t.Errorf("%g bpm after %d marks", s.Tempo, s.beat.marks)
	}
}

func TestOneClockIsFollowedUntilItStops(t *testing.T) {
	s := newStage(t, "default")
	now := time.Duration(0)
	for _, part := range []struct {
		story string
		every [3]time.Duration // between each port's ticks, and between taps
		want  float64
	}{
		{"two at 100", [3]time.Duration{25, 25, 0}, 100},
		{"the second speeds up", [3]time.Duration{25, 20, 0}, 100},
		{"taps change nothing", [3]time.Duration{25, 20, 400}, 100},
		{"the first stops", [3]time.Duration{0, 20, 0}, 125},
		{"and comes back", [3]time.Duration{25, 20, 0}, 125},
		{"with none, taps count", [3]time.Duration{0, 0, 400}, 150},
	} {
		for end := now + 4*time.Second; now < end; now += 5 * ms {
			for port, e := range []midi.Event{{Kind: midi.Clock}, {Kind: midi.Clock}, cc(82, 127)} {
				if every := part.every[port] * ms; every != 0 && now%every == 0 {
					s.MIDI(from(uint8(port+1), e), now)
				}
			}
			if now > end-time.Second && math.Abs(s.Tempo-part.want) > 0.01 {
				t.Fatalf("%s: %g bpm, want %g", part.story, s.Tempo, part.want)
			}
		}
	}
}

func TestALatchingSwitchTapsOnEachClick(t *testing.T) {
	s := newStage(t, "midi = [{cc = 20, target = 'tap', switch = 'any'}]")
	for i, value := range []uint8{127, 0, 127, 0} {
		s.MIDI(cc(20, value), time.Duration(i)*600*ms)
	}
	if math.Abs(s.Tempo-100) > 1e-6 {
		t.Errorf("%g bpm", s.Tempo)
	}
}
