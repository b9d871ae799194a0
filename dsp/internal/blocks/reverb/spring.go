package reverb

import (
	"math"

	"treadle/dsp/internal/parts"
)

// A spring is a loop through a long chain of allpasses, which holds high notes back, so
// that each echo is a chirp (Välimäki, Parker and Abel, "Parametric Spring Reverberation
// Effect", 2010). A spring carries little above 4 kHz, so it runs at about springRate.
const (
	springRate = 8000
	springTop  = 3400
	turns      = 64
	dispersion = 0.58
	springGain = 0.47
)

// tripMS is the time from one echo to the next, in the left spring and in the right.
var tripMS = [2]float64{41.3, 53.9}

// coil is one spring.
type coil struct {
	line parts.Line
	trip float64 // in frames at the springs' rate
	back int     // the part of that which is the line
	loss loss
	dark float32
	// Each allpass's last two outputs. With a frame of delay between each and the next, which
	// the line gives back, none waits for another. The two rows take turns to be the newer.
	rows  [2][turns + 1]float32
	out   float64
	eased [2]parts.BiquadState
}

type springs struct {
	rate       float64 // of the springs
	every, age int     // frames to one of theirs, and since the last
	newer      int
	band       [2]parts.Biquad // a fourth-order low-pass, on the way in and on the way out
	lowCut     parts.Biquad
	heard      [3]parts.BiquadState
	each       [2]coil
}

func newSprings(rate float64) *springs {
	s := &springs{every: max(int(math.Round(rate/springRate)), 1)}
	s.rate = rate / float64(s.every)
	top := min(springTop, 0.43*s.rate)
	s.band = [2]parts.Biquad{parts.LowPass(top, 0.541, rate), parts.LowPass(top, 1.307, rate)}
	s.lowCut = parts.HighPass(110, parts.Butterworth, s.rate)
	// Low notes are held back by (1 - a) / (1 + a) frames in each allpass.
	chain := turns * (1 + (1-dispersion)/(1+dispersion))
	for i := range s.each {
		trip := tripMS[i] * s.rate / 1000
		s.each[i] = coil{line: parts.NewLine(int(trip)), trip: trip, back: max(int(trip-chain), 1)}
	}
	return s
}

func (s *springs) clear() {
	s.age, s.heard = 0, [3]parts.BiquadState{}
	for i := range s.each {
		one := &s.each[i]
		one.line.Clear()
		one.dark, one.rows, one.out, one.eased = 0, [2][turns + 1]float32{}, 0, [2]parts.BiquadState{}
	}
}

func (s *springs) tune(decaySeconds, toneHz float64) {
	for i := range s.each {
		keep := kept(s.each[i].trip/s.rate, decaySeconds)
		// The knob's whole range is spread over the little that a spring has.
		s.each[i].loss = newLoss(keep, keep, min(math.Sqrt(1000*toneHz), 0.45*s.rate), s.rate)
	}
}

func (s *springs) ring(in, left, right []float32) {
	a, b := &s.each[0], &s.each[1]
	in0, in1, a0, a1, b0, b1 := s.heard[0], s.heard[1], a.eased[0], a.eased[1], b.eased[0], b.eased[1]
	for i, sample := range in {
		var x, l, r float64
		in0, x = s.band[0].Step(in0, float64(sample))
		in1, x = s.band[1].Step(in1, x)
		if s.age++; s.age == s.every {
			s.age, s.newer = 0, 1-s.newer
			s.heard[2], x = s.lowCut.Step(s.heard[2], x)
			a.step(float32(x)+lifted, s.newer)
			b.step(float32(x)+lifted, s.newer)
		}
		a0, l = s.band[0].Step(a0, a.out)
		a1, l = s.band[1].Step(a1, l)
		b0, r = s.band[0].Step(b0, b.out)
		b1, r = s.band[1].Step(b1, r)
		left[i], right[i] = float32(l), float32(r)
	}
	s.heard[0], s.heard[1], s.heard[2] = in0, in1, s.heard[2].Settled()
	a.eased, b.eased = [2]parts.BiquadState{a0, a1}, [2]parts.BiquadState{b0, b1}
}

// step takes a frame. Each echo comes back upside down.
func (s *coil) step(x float32, newer int) {
	s.dark = s.loss.gain*s.line.Read(s.back) + s.loss.pole*s.dark
	next, last := &s.rows[newer&1], &s.rows[^newer&1]
	for i := turns; i > 0; i-- {
		next[i] = dispersion*(last[i-1]-last[i]) + next[i-1]
	}
	next[0] = x - s.dark
	s.line.Write(next[turns])
	s.out = springGain * float64(next[turns])
}
