package amp

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/nam"
	"treadle/dsp/internal/rate"
)

// Loaded is what the model knob holds: a capture, ready for a stream's rate.
type Loaded struct {
	rate       float64
	full, lite routed
}

type routed struct {
	model *nam.Model
	route *rate.Route // nil at the model's own rate
}

func route(model *nam.Model, streamRate float64) routed {
	if hz := int(math.Round(streamRate)); hz != model.Rate {
		return routed{model, rate.NewRoute(hz, model.Rate)}
	}
	return routed{model: model}
}

// Load takes the model that the sizes auto and full play, and the one that lite does.
func Load(full, lite *nam.Model, streamRate float64) *Loaded {
	l := &Loaded{rate: streamRate, full: route(full, streamRate)}
	if l.lite = (routed{lite, l.full.route}); lite.Rate != full.Rate {
		l.lite = route(lite, streamRate)
	}
	return l
}

// Bytes returns the memory that it takes, and the most that each block does.
func (l *Loaded) Bytes() (shared, each int) {
	shared = l.full.model.Bytes
	if l.lite.model != l.full.model {
		shared += l.lite.model.Bytes
	}
	if l.full.route != nil {
		shared += l.full.route.Bytes()
	}
	return shared, max(l.full.model.PlayerBytes, l.lite.model.PlayerBytes)
}

// Player returns a block that plays it at the default settings.
func (l *Loaded) Player() block.Player {
	s := Type.Defaults.(settings)
	s.model.Data = l
	b := newAmp(&s, block.Format{Rate: l.rate, Channels: 1})
	b.Set(&s)
	b.Reset()
	return b
}
