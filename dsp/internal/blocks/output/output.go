// Package output is the last level, and the limiter.
package output

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// Settings is exported because the chain runs the [Limiter] itself: one gain serves
// every channel, and it shares a pass over them with the meter.
type Settings struct {
	LevelDB float64
	Limiter bool
}

// Type is the block.
var Type = block.Declare(block.Kind[Settings]{
	Name: "output", Help: "The last level, and the limiter", Switch: block.Always, Stereo: true,
	Knobs: func(s *Settings) []block.Knob {
		return []block.Knob{
			block.Number("level_db", &s.LevelDB, -60, 12, 0, "dB", "Gain before the limiter"),
			block.Toggle("limiter", &s.Limiter, true, "Keep peaks under full scale"),
		}
	},
	New: func(_ *Settings, f block.Format) block.Block[Settings] { return &output{parts.NewGlide(f.Rate)} },
})

type output struct{ level parts.Glide }

func (b *output) Set(s *Settings)      { b.level.To(parts.Gain(s.LevelDB)) }
func (b *output) Reset()               { b.level.Arrive() }
func (b *output) Process(r *block.Run) { b.level.Scale(r.Audio) }
