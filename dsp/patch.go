package dsp

import "math"

// Patch is a Sound worked out for one sample rate, so that the audio thread
// looks no name up and builds no table. It can be copied.
type Patch struct {
	rate     float64
	stride   int // frames between control ticks
	inGain   float32
	outGain  float32
	limiter  bool
	glide    glideDecay
	exponent float64
	floor    float64
	envelope envelopeDesign
	lfo      lfoDesign
	mod      modDesign
	wah      wahDesign
}

// source is what moves a filter.
type source uint8

const (
	fromNothing source = iota // the block is off
	fromPedal
	fromEnvelope
	fromLFO
	fromVoice
)

var sources = map[string]source{"pedal": fromPedal, "envelope": fromEnvelope, "lfo": fromLFO, "voice": fromVoice}

// Design sets p to play s at rate Hz. It is slow: never call it on the audio thread.
func (p *Patch) Design(s Sound, rate int) {
	p.rate = float64(rate)
	p.inGain = float32(gain(s.Input.GainDB))
	p.outGain = float32(gain(s.Output.LevelDB))
	p.limiter = s.Output.Limiter
	p.glide = newGlideDecay(s.Pedal.SmoothingMS, p.rate)
	p.exponent, p.floor = s.Volume.Exponent, s.Volume.Floor
	p.envelope = designEnvelope(s.Envelope, p.rate)
	p.lfo = designLFO(s.LFO, p.rate)
	p.mod = designMod(s.Mod, p.rate)
	p.wah.design(s.Wah, p.rate)

	// A foot needs a tick about every half millisecond, and a 1 ms attack twice as often.
	for p.stride = longestStride; p.stride > 4 && rate < 2000*p.stride; {
		p.stride /= 2
	}
	if p.uses(fromEnvelope) {
		p.stride /= 2
	}
}

// Delay is the frames by which the patch delays the guitar: 0 for all but the FIR model.
func (p *Patch) Delay() int {
	if p.wah.source == fromNothing || p.wah.filter != firFilter {
		return 0
	}
	return firDelay(p.rate)
}

func (p *Patch) uses(s source) bool { return p.wah.source == s || p.mod.source == s }

// volume is Keller's volume law at a treadle position.
func (p *Patch) volume(position float64) float64 {
	taper := position * position
	if p.exponent != 2 {
		taper = math.Pow(position, p.exponent)
	}
	return 1 - (1-p.floor)*(1-taper)
}

func gain(db float64) float64 { return math.Pow(10, db/20) }

// tiny is where a decaying state is cut to zero: far below hearing, and far
// above the denormal numbers that slow a processor down.
const tiny = 1e-20

func flushed(x float64) float64 {
	if x*x < tiny*tiny {
		return 0
	}
	return x
}

func unit(x float64) float64 {
	if x < 0 {
		return 0
	}
	if x > 1 {
		return 1
	}
	return x
}
