package motion

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

const (
	butterworth = 1 // as a detector
	down        = 1 // as a direction
)

type envelopeSettings struct {
	detector, direction              uint8
	attackMS, releaseMS, bandwidthHz float64
	sensitivity, base                float64
}

// Envelope declares the follower of the player's picking.
var Envelope = block.Declare(block.Kind[envelopeSettings]{
	Name: "envelope", Help: "Follows how hard you pick", Switch: block.Always,
	Knobs: func(s *envelopeSettings) []block.Knob {
		return []block.Knob{
			block.Choice("detector", &s.detector, "peak", []string{"peak", "butterworth"}, "peak snaps; butterworth swells"),
			block.Number("attack_ms", &s.attackMS, 1, 50, 1, "ms", "Rise time of the peak detector").Log().When("detector", "peak"),
			block.Number("release_ms", &s.releaseMS, 10, 500, 50, "ms", "Fall time of the peak detector").Log().When("detector", "peak"),
			block.Number("bandwidth_hz", &s.bandwidthHz, 5, 50, 20, "Hz", "Speed of the Butterworth detector").Log().When("detector", "butterworth"),
			block.Number("sensitivity", &s.sensitivity, 0, 30, 1, "", "Sweep for a full-scale envelope"),
			block.Choice("direction", &s.direction, "up", []string{"up", "down"}, "Which way a harder note moves the filter"),
			block.Number("base", &s.base, 0, 1, 0.2, "", "Sweep in silence"),
		}
	},
})

// envelope follows how hard the guitar is played.
type envelope struct {
	detectorState
	base, slope     float64
	gliding         bool
	toBase, toSlope parts.Glide
	attack, release float64 // the peak detector's share kept in a frame
	butterworth     bool
	onePole         float64   // the Butterworth's first-order section: g / (1+g)
	twoPole         parts.SVF // and its second-order one
}

type detectorState struct{ level, s0, s1, s2 float64 }

func (e *envelope) set(s *envelopeSettings, rate float64) {
	if e.butterworth != (s.detector == butterworth) {
		// Either detector is at rest on this.
		e.butterworth, e.detectorState = !e.butterworth, detectorState{level: e.level, s0: e.level, s2: e.level}
	}
	w := math.Pi * s.bandwidthHz / rate
	g := math.Tan(w)
	e.attack, e.release = math.Exp(-1000/(s.attackMS*rate)), math.Exp(-1000/(s.releaseMS*rate))
	e.onePole, e.twoPole = g/(1+g), parts.Voicing{K: 1, Low: 1}.SVF(w, 0, 1)
	slope := s.sensitivity
	if s.direction == down {
		slope = -slope
	}
	e.toBase.To(s.base)
	e.toSlope.To(slope)
	e.gliding = true
}

func (e *envelope) reset() {
	e.detectorState = detectorState{}
	e.glide(math.MaxInt32)
}

func (e *envelope) glide(frames int) {
	e.base, e.slope = e.toBase.Skip(frames), e.toSlope.Skip(frames)
	e.gliding = e.toBase.Moving() || e.toSlope.Moving()
}

func (e *envelope) sweep() float64 { return parts.Unit(e.base + e.slope*e.level) }

// tick ends a decay, and returns the sweep.
func (e *envelope) tick(stride int) float64 {
	if e.level < parts.Tiny {
		e.level, e.s0, e.s2 = parts.Flushed(e.level), parts.Flushed(e.s0), parts.Flushed(e.s2)
	}
	if e.s1 = parts.Flushed(e.s1); e.gliding {
		e.glide(stride)
	}
	return e.sweep()
}

func (e *envelope) listen(in []float32) {
	if e.butterworth {
		e.smooth(in)
	} else {
		e.peak(in)
	}
}

// peak is e = |x| + a (e - |x|), multiplied out so that only one operation waits for e.
func (e *envelope) peak(in []float32) {
	level, attack, release := e.level, e.attack, e.release
	rise, fall := 1-attack, 1-release
	for _, bits := range parts.Magnitudes(in) {
		if x := float64((bits &^ (1 << 31)).Value()); x > level {
			level = math.FMA(attack, level, rise*x)
		} else {
			level = math.FMA(release, level, fall*x)
		}
	}
	e.level, e.s0 = level, 0
}

// smooth is |x| through a third-order Butterworth low-pass. It is built of
// sections because in direct form its poles are too close to 1 to stay inside.
func (e *envelope) smooth(in []float32) {
	level, s0, s1, s2, c := e.level, e.s0, e.s1, e.s2, &e.twoPole
	for _, sample := range in {
		half := e.onePole * (math.Abs(float64(sample)) - s0)
		x := s0 + half
		s0 = x + half
		v := x - s2
		level = c.DX*x + c.D1*s1 + c.DV*v
		s1, s2 = c.P*s1+c.Q*v, x+c.Q*s1-c.R*v
	}
	e.detectorState = detectorState{level, s0, s1, s2}
}
