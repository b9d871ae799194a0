// Package reverb is a room, a plate and a spring.
package reverb

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type style uint8

const (
	room style = iota
	plate
	spring
)

const (
	longestPredelayMS = 200
	// retuneEvery is the frames between the steps of a gliding decay or tone.
	retuneEvery = 32
	// lifted keeps a dying tank out of the denormal numbers. Adding and taking away
	// drowned rounds it off again, so that a tail ends in silence.
	lifted, drowned = 1e-22, 1e-8
)

type settings struct {
	style                             style
	decayS, predelayMS, toneHz, level float64
	trails                            bool
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "reverb", Help: "A room, a plate or a spring", Stereo: true, Widens: true,
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Choice("style", &s.style, "plate", []string{"room", "plate", "spring"}, "room is close, plate is wide and smooth, spring chirps"),
			block.Number("decay_s", &s.decayS, 0.2, 20, 2, "s", "The time to fall by 60 dB, around 500 Hz").Log(),
			block.Number("predelay_ms", &s.predelayMS, 0, longestPredelayMS, 10, "ms", "Silence before the reverb begins"),
			block.Number("tone_hz", &s.toneHz, 1000, 16000, 6000, "Hz", "Above this it dies sooner").Log(),
			block.Number("level", &s.level, 0, 1, 0.3, "", "The reverb against the dry signal"),
			block.Toggle("trails", &s.trails, true, "Ring on after being switched off"),
		}
	},
	New: func(s *settings, f block.Format) block.Block[settings] {
		slow := parts.NewGlideOver(300, f.Rate)
		r := &reverb{
			rate: f.Rate, line: parts.NewLine(int(longestPredelayMS*f.Rate/1000) + 2), predelay: parts.NewTap(f.Rate),
			decay: slow, tone: slow, level: parts.NewGlide(f.Rate),
		}
		if s.style == spring {
			r.tank = newSprings(f.Rate)
		} else {
			r.tank = newNetwork(&spaces[s.style], f.Rate)
		}
		// Touching the memory now spares the audio thread its page faults.
		r.tank.clear()
		return r
	},
})

// tank makes the wet signal.
type tank interface {
	clear()
	tune(decaySeconds, toneHz float64)
	ring(in, left, right []float32)
}

type reverb struct {
	rate               float64
	tank               tank
	line               parts.Line
	predelay           parts.Tap
	decay, tone, level parts.Glide // the first two as logarithms
	untilRetune        int
	trails             bool
	in, left, right    [parts.Chunk]float32
}

func (v *reverb) Set(s *settings) {
	v.decay.To(math.Log(s.decayS))
	v.tone.To(math.Log(s.toneHz))
	// A long decay gathers more sound. Taking half of that back, in dB, keeps the knob usable.
	v.level.To(s.level * math.Sqrt(math.Sqrt(2/s.decayS)))
	v.predelay.To(1 + int(s.predelayMS*v.rate/1000))
	v.trails = s.trails
}

func (v *reverb) Reset() {
	v.level.Arrive()
	v.predelay.Arrive()
	v.line.Clear()
	v.tank.clear()
	v.retune(math.MaxInt32)
	v.untilRetune = 0
}

func (v *reverb) retune(frames int) {
	v.tank.tune(math.Exp(v.decay.Skip(frames)), min(math.Exp(v.tone.Skip(frames)), 0.45*v.rate))
}

func (v *reverb) Tail() int {
	if !v.trails {
		return 0
	}
	return int((longestPredelayMS + 200) * v.rate / 1000)
}

func (v *reverb) Process(r *block.Run) {
	first, last := r.Audio[0], r.Audio[len(r.Audio)-1]
	in, left, right := v.in[:len(first)], v.left[:len(first)], v.right[:len(first)]
	for i := range in {
		v.line.Write(0.5*(first[i]+last[i]) + lifted)
		now, old, share := v.predelay.Next()
		if in[i] = v.line.Read(now); share != 0 {
			in[i] += share * (v.line.Read(old) - in[i])
		}
	}
	for at := 0; at < len(in); {
		if v.untilRetune == 0 && (v.decay.Moving() || v.tone.Moving()) {
			v.retune(retuneEvery)
			v.untilRetune = retuneEvery
		}
		end := len(in)
		if v.untilRetune > 0 {
			end = min(end, at+v.untilRetune)
			v.untilRetune -= end - at
		}
		v.tank.ring(in[at:end], left[at:end], right[at:end])
		at = end
	}
	if r.Widen(); len(r.Audio) == 1 {
		// The sides are unrelated, so this sum is as loud as either.
		for i := range first {
			first[i] += float32(v.level.Next()*(math.Sqrt2/2)) * (left[i] + right[i] + drowned - drowned)
		}
		return
	}
	last = r.Audio[1][:len(first)]
	for i := range first {
		level := float32(v.level.Next())
		first[i] += level * (left[i] + drowned - drowned)
		last[i] += level * (right[i] + drowned - drowned)
	}
}

// loss is the filter that gives one trip round a loop its share of the decay: the one-pole
// y = gain x + pole y'. At toneHz the loop dies twice as fast as at 500 Hz, or loses 6 dB more
// if that is less (Jot and Chaigne, "Digital Delay Networks for Designing Artificial Reverberators", 1991).
type loss struct{ gain, pole float32 }

// newLoss takes what the filter must keep at 500 Hz, and what the whole trip keeps there.
func newLoss(keep, trip, toneHz, rate float64) loss {
	// The low-pass has |H|^2 = 1 / (1 + k sin^2(w/2)), with k = 4 pole / (1 - pole)^2.
	atTone, at500, more := math.Sin(math.Pi*toneHz/rate), math.Sin(math.Pi*500/rate), max(trip, 0.5)
	k := (1/(more*more) - 1) / (atTone * atTone)
	root := math.Sqrt(1 + k)
	pole := (root - 1) / (root + 1)
	return loss{gain: float32(keep * math.Sqrt(1+k*at500*at500) * (1 - pole)), pole: float32(pole)}
}

// kept is the share of a sound that is left after some time.
func kept(seconds, decaySeconds float64) float64 { return parts.Gain(-60 * seconds / decaySeconds) }
