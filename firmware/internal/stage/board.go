package stage

import (
	"math"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
)

// pot is a knob that must catch up with its parameter before it moves it.
type pot struct {
	travel float64
	caught bool
	wrote  any // if the parameter is no longer this, something else has moved it
}

// catchZone is how near to the value a pot must come, if it does not cross it.
const catchZone = 0.01

// Turn takes a pot's travel, 0 to 1. The first reading only says where it stands.
func (s *Stage) Turn(name string, p *params.Param, travel float64, now time.Duration) {
	knob := s.pots[name]
	if knob == nil {
		s.pots[name] = &pot{travel: travel}
		return
	}
	value := p.Get(&s.Settings)
	if !knob.caught || knob.wrote != value {
		at := p.Travel(value)
		knob.caught = (knob.travel-at)*(travel-at) <= 0 || math.Abs(travel-at) < catchZone || p.At(travel) == value
	}
	if knob.travel = travel; knob.caught {
		knob.wrote = p.At(travel)
		s.Set(p, knob.wrote, now)
	}
}

// Rock takes an expression jack's raw reading, 0 to 1.
func (s *Stage) Rock(jack string, p *params.Param, raw float64, now time.Duration) {
	s.gauge.read(controls.Pedal{Jack: jack}, 127*raw)
	if ends, calibrated := s.Calibration.Jacks[jack]; calibrated {
		raw = ends.Travel(127 * raw)
	}
	s.Set(p, p.At(raw), now)
}
