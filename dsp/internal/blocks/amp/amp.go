// Package amp plays a Neural Amp Modeler capture.
package amp

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/kernel"
	"treadle/dsp/internal/nam"
	"treadle/dsp/internal/parts"
	"treadle/dsp/internal/rate"
)

type size uint8

const (
	auto size = iota
	full
	lite
)

type settings struct {
	model           block.Loaded // holds a *Loaded
	size            size
	gainDB, levelDB float64
	normalize       bool
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "amp", Help: "A Neural Amp Modeler capture of an amp or a pedal",
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.File("model", &s.model, "none", "The capture, by its name in the library"),
			block.Choice("size", &s.size, "auto", []string{auto: "auto", full: "full", lite: "lite"},
				"Which of an A2 capture's models plays; auto is the full one where there is room"),
			block.Number("gain_db", &s.gainDB, -24, 24, 0, "dB", "How hard the guitar drives the capture"),
			block.Toggle("normalize", &s.normalize, true, "Bring a capture that gives its loudness to -18 dB"),
			block.Number("level_db", &s.levelDB, -30, 12, 0, "dB", "Gain after the capture"),
		}
	},
	New: newAmp,
})

const (
	highPassHz = 5
	normalDB   = -18
)

type amp struct {
	model       *nam.Model
	player      nam.Player
	detour      *rate.Detour // nil at the model's own rate
	delay       int
	gain, level parts.Glide
	// The high-pass takes out the offset that playing hard leaves.
	pole, lastIn, lastOut float64
}

func newAmp(s *settings, f block.Format) block.Block[settings] {
	loaded, ok := s.model.Data.(*Loaded)
	if !ok {
		return nil
	}
	routed := loaded.full
	if s.size == lite {
		routed = loaded.lite
	}
	if loaded.rate != f.Rate {
		routed = route(routed.model, f.Rate)
	}
	b := &amp{
		model: routed.model, player: routed.model.NewPlayer(),
		gain: parts.NewGlide(f.Rate), level: parts.NewGlide(f.Rate),
		pole: 1 / (1 + 2*math.Pi*highPassHz/f.Rate),
	}
	if routed.route != nil {
		b.detour, b.delay = routed.route.NewDetour(parts.Chunk), routed.route.Delay
	}
	return b
}

func (b *amp) Delay() int { return b.delay }

func (b *amp) Set(s *settings) {
	levelDB := s.levelDB
	if s.normalize && b.model.Loudness != nil {
		levelDB += normalDB - *b.model.Loudness
	}
	b.gain.To(parts.Gain(s.gainDB))
	b.level.To(parts.Gain(levelDB))
}

func (b *amp) Reset() {
	b.gain.Arrive()
	b.level.Arrive()
	b.player.Reset()
	if b.detour != nil {
		b.detour.Reset()
	}
	b.lastIn, b.lastOut = 0, 0
}

func (b *amp) Process(r *block.Run) {
	x := r.Audio[0]
	for i, sample := range x {
		x[i] = kernel.Audible(sample)
	}
	b.gain.Scale(r.Audio)
	if b.detour == nil {
		b.play(x)
	} else {
		inner := b.detour.There(x)
		b.play(inner)
		b.detour.Back(x, inner)
	}
	b.highPass(x)
	b.level.Scale(r.Audio)
}

// play leaves out the model's answer to silence, so that the filters after it
// start settled, and anything that overflowed, so that they recover.
func (b *amp) play(x []float32) {
	b.player.Process(x)
	rest := b.model.Rest
	for i, sample := range x {
		x[i] = kernel.Audible(sample - rest)
	}
}

func (b *amp) highPass(x []float32) {
	a, last, y := b.pole, b.lastIn, b.lastOut
	for i, sample := range x {
		v := float64(sample)
		y, last = parts.Flushed(a*y+a*(v-last)), v
		x[i] = float32(y)
	}
	b.lastIn, b.lastOut = last, y
}
