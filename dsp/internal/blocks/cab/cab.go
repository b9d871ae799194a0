// Package cab is a speaker cabinet: an impulse response, or a built-in speaker.
package cab

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/convolve"
	"treadle/dsp/internal/parts"
)

// builtIn is the name of the speaker that needs no file.
const builtIn = "built-in"

type settings struct {
	ir      block.Loaded // holds a *Loaded
	levelDB float64
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "cab", Help: "A speaker cabinet, for playing into a desk or headphones",
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.File("ir", &s.ir, builtIn, "The impulse response, by its name in the library"),
			block.Number("level_db", &s.levelDB, -30, 12, 0, "dB", "Gain after the cabinet"),
		}
	},
	New: func(s *settings, f block.Format) block.Block[settings] {
		loaded := s.loaded(f.Rate)
		if loaded == nil {
			return nil
		}
		return loaded.newCab()
	},
})

// loaded returns nil for a file that could not be read.
func (s *settings) loaded(rate float64) *Loaded {
	loaded, ok := s.ir.Data.(*Loaded)
	switch {
	case ok && loaded.rate == rate:
		return loaded
	case ok:
		return loaded.source.Load(rate)
	case s.ir.Name == builtIn || s.ir.Name == "":
		return speaker(rate).Load(rate)
	}
	return nil
}

// Loaded is what the ir knob holds: an Impulse, ready for a stream's rate.
type Loaded struct {
	source   *Impulse
	rate     float64
	response *convolve.Response
}

// Bytes returns the memory that it takes, and that each block does.
func (l *Loaded) Bytes() (shared, each int) {
	shared, each = l.response.Bytes()
	return shared + 4*len(l.source.taps), each
}

// Player returns a block that plays it at the default settings.
func (l *Loaded) Player() block.Player {
	b := l.newCab()
	b.Set(&settings{})
	b.Reset()
	return b
}

func (l *Loaded) newCab() *cab { return &cab{l.response.NewConvolver(), parts.NewGlide(l.rate)} }

type cab struct {
	convolver *convolve.Convolver
	level     parts.Glide
}

func (b *cab) Set(s *settings) { b.level.To(parts.Gain(s.levelDB)) }

func (b *cab) Reset() {
	b.level.Arrive()
	b.convolver.Reset()
}

func (b *cab) Process(r *block.Run) {
	b.convolver.Process(r.Audio[0])
	b.level.Scale(r.Audio)
}
