package motion

import "treadle/dsp/internal/block"

type pedalSettings struct{ smoothingMS float64 }

// Pedal declares how the treadle is followed.
var Pedal = block.Declare(block.Kind[pedalSettings]{
	Name: "pedal", Help: "The treadle", Switch: block.Always,
	Knobs: func(s *pedalSettings) []block.Knob {
		return []block.Knob{block.Number("smoothing_ms", &s.smoothingMS, 1, 100, 10, "ms", "Time constant of the treadle's glide").Log()}
	},
})

// Foot is the performance: what the player is doing now.
type Foot struct {
	Position float64 // 0 at the heel, 1 at the toe
	Placed   bool    // a position has arrived; until then the volume is unity
	Volume   bool    // the treadle is the volume, and what it swept is out
	Resting  bool    // auto-engage has taken out what the treadle sweeps
	Bypass   bool
	Mute     bool
	Tempo    float64 // beats a minute, for what is synced
	Beat     float64 // the beats that have passed, as of the last mark
	Marks    uint32  // each change puts a synced LFO on Beat
}

// Lifted reports whether what the treadle sweeps is out.
func (f *Foot) Lifted() bool { return f.Volume || f.Resting }

func (f *Foot) swell() float64 {
	if !f.Placed {
		return 1
	}
	return f.Position
}
