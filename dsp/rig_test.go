package dsp

import (
	"math/rand/v2"

	"treadle/dsp/internal/parts"
	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

// v847 is the parameter defaults, with the limiter off so that levels can be measured.
func v847() Sound {
	var s Sound
	s.Pedal.SmoothingMS, s.Volume.Exponent = 10, 2
	s.Wah = wahSettings{
		Enabled: true, Model: "universal", Source: "pedal", Scale: "log", Curve: 1, MinHz: 400, MaxHz: 2500, Q: 4,
		BassDB: -60, MidDB: 20, TrebleDB: -60, QExp: -1.1, MidExp: -0.1, BandwidthHz: 250, Mix: 1,
	}
	s.Envelope = envelopeSettings{Detector: "peak", Direction: "up", AttackMS: 1, ReleaseMS: 50, BandwidthHz: 20, Sensitivity: 1, Base: 0.2}
	s.LFO = lfoSettings{Shape: "sine", Sync: "off", RateHz: 1, Depth: 0.5, Center: 0.5}
	s.Mod = modSettings{Effect: "off", Source: "lfo", Depth: 1, Mix: 0.5}
	return s
}

func with(change func(*Sound)) Sound {
	s := v847()
	change(&s)
	return s
}

// anySound draws every setting from its whole range, with the ends favoured.
func anySound(dice *rand.Rand) Sound {
	between := func(low, high float64) float64 { return low + (high-low)*parts.Unit(1.4*dice.Float64()-0.2) }
	oneOf := func(choices ...string) string { return choices[dice.IntN(len(choices))] }
	s := v847()
	s.Pedal.SmoothingMS, s.Volume.Exponent, s.Volume.Floor = between(1, 100), between(1, 4), between(0, 1)
	s.Wah = wahSettings{
		Enabled: true, Model: oneOf(models...), Source: oneOf("pedal", "envelope", "lfo", "voice"), Scale: oneOf("log", "linear"),
		Curve: between(1, 4), MinHz: between(40, 2000), MaxHz: between(200, 5000), Q: between(0.5, 20),
		BassDB: between(-60, 30), MidDB: between(-20, 30), TrebleDB: between(-60, 30),
		QExp: between(-2, 2), BassExp: between(-2, 2), MidExp: between(-2, 2), TrebleExp: between(-2, 2),
		BandwidthHz: between(50, 1000), Mix: between(0.5, 1),
	}
	s.Envelope = envelopeSettings{
		Detector: oneOf("peak", "butterworth"), Direction: oneOf("up", "down"), AttackMS: between(1, 50),
		ReleaseMS: between(10, 500), BandwidthHz: between(5, 50), Sensitivity: between(0, 30), Base: between(0, 1),
	}
	s.LFO = lfoSettings{Shape: oneOf("sine", "triangle"), Sync: oneOf("off", "1/16t"), RateHz: between(0.05, 20), Depth: between(0, 1), Center: between(0, 1)}
	s.Mod = modSettings{
		Effect: oneOf("off", "phaser", "flanger", "tremolo"), Source: oneOf("pedal", "envelope", "lfo", "voice"),
		Depth: between(0, 0.95), Feedback: between(-0.9, 0.9), Mix: between(0, 1),
	}
	return s
}

// move is something done at a frame: a new foot, a new sound, or both.
type move struct {
	at    int
	foot  *Foot
	sound *Sound
	clean bool
}

type take struct {
	sound  Sound
	foot   Foot
	rate   int // 48000 if 0
	buffer int // 64 if 0
	voice  []float32
	moves  []move
	chain  *Chain
}

func (t *take) play(in ...[]float32) [][]float32 {
	if t.rate == 0 {
		t.rate = 48000
	}
	if t.buffer == 0 {
		t.buffer = 64
	}
	t.chain = NewChain(t.rate, len(in))
	out := make([][]float32, len(in))
	for c := range out {
		out[c] = make([]float32, len(in[c]))
	}
	moves := append([]move{{0, &t.foot, &t.sound, true}}, t.moves...)
	for at := 0; at < len(in[0]); {
		for ; len(moves) > 0 && moves[0].at <= at; moves = moves[1:] {
			if m := moves[0]; m.sound != nil {
				p := new(Patch)
				p.Design(*m.sound, t.rate)
				t.chain.Load(p, m.clean)
			}
			if moves[0].foot != nil {
				t.chain.Play(moves[0].foot)
			}
		}
		end := min(at+t.buffer, len(in[0]))
		if len(moves) > 0 {
			end = min(end, moves[0].at)
		}
		var ins, outs [][]float32
		for c := range in {
			ins, outs = append(ins, in[c][at:end]), append(outs, out[c][at:end])
		}
		t.chain.Process(ins, outs, t.voice[min(at, len(t.voice)):])
		at = end
	}
	return out
}

// look is the chain before its first frame.
func (t *take) look() (s Snapshot) {
	var p Patch
	p.Design(t.sound, t.rate)
	board, patch := pedalboard.NewChain(t.rate, 1), new(pedalboard.Patch)
	board.Design(patch, p.settings)
	board.Load(patch, true)
	board.Play((*pedalboard.Foot)(&t.foot))
	(&Chain{board: board}).Snapshot(&s)
	return s
}

func at(position float64) Foot { return Foot{Position: position, Placed: true} }

var (
	tone, plucks, impulse, newScaled = trial.Tone, trial.Plucks, trial.Impulse, trial.Scaled
	decibels, gainAt, residual       = trial.Decibels, trial.GainAt, trial.Residual
	rms, peak, click                 = trial.RMS, trial.Peak, trial.Click
)
