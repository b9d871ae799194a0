// Package slot is a block's place on the board, and its footswitch. It switches the
// block in and out, crossfades from one made for old choices to one made for new,
// and lets a tail ring on.
package slot

import (
	"slices"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

const (
	// Grid is the frames between the moments at which a slot may change by itself. They
	// count from the start of the stream, so the output never depends on the buffer size.
	Grid = 64
	// inaudible is -120 dBFS, where a tail has died.
	inaudible = 1e-6
	// longestTail, in seconds, ends the repeats of a delay that was left at full feedback.
	longestTail = 60
	// mostAwake is one pedal that plays, one that fades out, and the tails of two more.
	mostAwake = 4
)

// Bench is scratch space that the slots of a chain share.
type Bench struct{ dry, fed, wet parts.Planes }

// NewBench makes room for some channels.
func NewBench(channels int) *Bench {
	return &Bench{parts.NewPlanes(channels), parts.NewPlanes(channels), parts.NewPlanes(channels)}
}

// Slot belongs to the audio thread.
type Slot struct {
	playing *Pedal   // nil while it is switched off
	awake   []*Pedal // that one, and those that are fading out or ringing
	room    [mostAwake]*Pedal
	bench   *Bench
	rate    float64
}

// Init readies an empty slot.
func (s *Slot) Init(bench *Bench, rate float64) { s.bench, s.rate, s.awake = bench, rate, s.room[:0] }

// Manner is how a slot changes.
type Manner uint8

// The manners.
const (
	Glide  Manner = iota
	Clean         // as for a new preset: a twinned block starts from silence
	AtOnce        // before anything has been heard
)

// Switch makes p the pedal that plays, with these settings; nil is off. It reports
// whether that began a crossfade between two pedals, which must end before the next begins.
func (s *Slot) Switch(p *Pedal, settings block.Settings, turns []block.Turn, how Manner) (crossfading bool) {
	if p != nil && p.twin != nil {
		p = s.pickTwin(p, settings, how)
	}
	if s.playing != nil && s.playing != p {
		s.playing.switchOff()
	}
	if s.playing = p; p == nil {
		return false
	}
	if p.set(settings, turns); slices.Contains(s.awake, p) {
		p.switchOn()
		return false
	}
	crossfading = slices.ContainsFunc(s.awake, func(other *Pedal) bool { return !other.feed.FullyOff() })
	if len(s.awake) == mostAwake {
		s.awake = slices.Delete(s.awake, 0, 1)
	}
	s.awake = append(s.awake, p)
	p.wake(how == AtOnce)
	return crossfading
}

// pickTwin keeps the one that can be heard if it can glide to the settings, and otherwise takes the other.
func (s *Slot) pickTwin(p *Pedal, settings block.Settings, how Manner) *Pedal {
	if s.playing == p.twin || !slices.Contains(s.awake, p) {
		p = p.twin
	}
	if slices.Contains(s.awake, p) && (how == Clean || p.units[0].Restarts(settings)) {
		return p.twin
	}
	return p
}

// Set hands the pedal that plays its settings again, with other turns.
func (s *Slot) Set(settings block.Settings, turns []block.Turn) {
	if s.playing != nil {
		s.playing.set(settings, turns)
	}
}

// Awake reports whether Process has anything to do.
func (s *Slot) Awake() bool { return len(s.awake) > 0 }

// Steady reports whether nothing is fading or ringing. Until then, call Settle on the Grid.
func (s *Slot) Steady() bool {
	return len(s.awake) == 0 || len(s.awake) == 1 && s.awake[0].steady()
}

// Sided reports whether a mono block is on a stereo board, where it must be looked at on the Grid.
func (s *Slot) Sided() bool {
	return s.playing != nil && !s.playing.stereo && len(s.playing.units) == 2
}

// Player is what to call until the next Switch or Settle: the block itself, if that is all
// that Process would do.
func (s *Slot) Player() block.Processor {
	if len(s.awake) == 1 && s.Steady() && len(s.awake[0].units) == 1 {
		return s.awake[0].first
	}
	return s
}

// Settle puts to sleep what can no longer be heard.
func (s *Slot) Settle() {
	s.awake = slices.DeleteFunc(s.awake, func(p *Pedal) bool {
		if p.second.FullyOff() {
			p.wide = false
		}
		if p.ringing() && float64(p.rung) > longestTail*s.rate {
			p.heard.On = false
		}
		return p.heard.FullyOff() || p.ringing() && p.quiet > p.ringer.Tail()
	})
}

// Process plays a run in place.
func (s *Slot) Process(r *block.Run) {
	if len(s.awake) == 1 && s.awake[0].heard.FullyOn() && s.awake[0].feed.FullyOn() {
		s.awake[0].play(r)
		return
	}
	dry := s.bench.dry.Copy(r.Audio)
	for _, p := range s.awake {
		fed := s.bench.fed.Copy(dry)
		unfed := p.feed.FullyOff()
		p.feed.Blend(fed, nil)
		out := r.Audio
		r.Audio = s.bench.wet.Copy(fed)
		p.play(r)
		wet := r.Audio
		if r.Audio = out; len(wet) > len(out) {
			r.Widen()
		}
		mix(r.Audio, fed, wet, &p.heard)
		if p.quiet, p.rung = p.quiet+len(dry[0]), p.rung+len(dry[0]); !unfed {
			p.quiet, p.rung = 0, 0
		} else if last := lastAudible(wet); last >= 0 {
			p.quiet = len(dry[0]) - 1 - last
		}
	}
}

// mix adds a pedal's share, in an order that leaves exactly wet when it is fully in.
func mix(out, fed, wet [][]float32, heard *parts.Fade) {
	for c, samples := range out {
		before, after := fed[min(c, len(fed)-1)][:len(samples)], wet[min(c, len(wet)-1)][:len(samples)]
		if heard.FullyOn() {
			for i := range samples {
				samples[i] = float32(float64(samples[i]) - float64(before[i]) + float64(after[i]))
			}
			continue
		}
		for i := range samples {
			weight := heard.Ahead(i)
			samples[i] = float32(float64(samples[i]) - weight*float64(before[i]) + weight*float64(after[i]))
		}
	}
	heard.Advance(len(out[0]))
}

func lastAudible(channels [][]float32) int {
	for i := len(channels[0]) - 1; i >= 0; i-- {
		for _, samples := range channels {
			if x := samples[i]; x > inaudible || x < -inaudible {
				return i
			}
		}
	}
	return -1
}

// Light is how far the block is in, 0 to 1, and whether a tail is ringing on.
func (s *Slot) Light() (in float64, ringing bool) {
	for _, p := range s.awake {
		if p.heard.FullyOn() && p.feed.FullyOn() {
			in++
		} else if p.ringer == nil {
			in += p.heard.Ahead(0)
		} else {
			in += p.heard.Ahead(0) * p.feed.Ahead(0)
		}
		ringing = ringing || p.ringing()
	}
	return parts.Unit(in), ringing
}

// Meter is what the block that plays is doing.
func (s *Slot) Meter() block.Meter {
	if s.playing != nil && s.playing.metered != nil {
		return s.playing.metered.Meter()
	}
	return block.Meter{}
}

// Stomp does one of the block's actions.
func (s *Slot) Stomp(action int) {
	if s.playing != nil {
		for _, stomper := range s.playing.stompers {
			stomper.Stomp(action)
		}
	}
}
