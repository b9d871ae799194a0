// Package gate shuts out hiss between notes.
package gate

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

const (
	openMS = 0.9
	// leastHoldMS is half a cycle of a bass's low B: any shorter quiet may lie between two peaks.
	leastHoldMS = 17
	// shut is -120 dB, from where the gain drops to nothing.
	shut = 1e-6
)

type settings struct{ thresholdDB, holdMS, releaseMS float64 }

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "gate", Help: "A noise gate, which listens to the guitar wherever it stands", Stereo: true, Listens: true,
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Number("threshold_db", &s.thresholdDB, -90, -20, -60, "dB", "A peak above this opens the gate; 6 dB under, it may shut"),
			block.Number("hold_ms", &s.holdMS, 0, 500, 50, "ms", "How long the guitar is quiet before the gate starts to shut"),
			block.Number("release_ms", &s.releaseMS, 5, 1000, 100, "ms", "The time to fall by 60 dB").Log(),
		}
	},
	New: func(_ *settings, f block.Format) block.Block[settings] {
		return &gate{rate: f.Rate, opening: parts.NewFade(openMS, f.Rate, false)}
	},
})

type gate struct {
	rate      float64
	threshold float32
	hold      int
	release   float64 // the share of the gain that is kept in a frame

	quiet      int        // frames since the last peak that keeps it open
	opening    parts.Fade // on while it is open
	from, gain float64    // the gain when it began to open, and now
}

func (g *gate) Set(s *settings) {
	g.threshold = float32(parts.Gain(s.thresholdDB))
	g.hold = int(max(s.holdMS, leastHoldMS) * g.rate / 1000)
	g.release = parts.Gain(-60 * 1000 / (s.releaseMS * g.rate))
}

func (g *gate) Reset() {
	g.opening.Jump(false)
	g.gain = 0
}

func (g *gate) Process(r *block.Run) {
	for i, sample := range r.Guitar {
		switch x := parts.MagnitudeOf(sample).Value(); {
		case g.opening.On && 2*x > g.threshold:
			g.quiet = 0
		case g.opening.On:
			g.quiet++
			g.opening.On = g.quiet <= g.hold
		case x > g.threshold:
			g.from, g.quiet = g.gain, 0
			g.opening.Rise()
		}
		switch {
		case g.opening.FullyOn():
			continue
		case g.opening.On:
			g.opening.Advance(1)
			g.gain = 1 - (1-g.from)*(1-g.opening.Ahead(0))
		case g.gain > shut:
			g.gain *= g.release
		default:
			g.gain = 0
		}
		for _, samples := range r.Audio {
			samples[i] *= float32(g.gain)
		}
	}
}

// Meter is the gain reduction in dB, as far as 60.
func (g *gate) Meter() block.Meter {
	if g.opening.On {
		return block.Meter{State: "open"}
	}
	return block.Meter{Value: float32(-20 * math.Log10(max(g.gain, 1e-3))), State: "shut"}
}
