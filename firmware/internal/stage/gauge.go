package stage

import "treadle/firmware/internal/controls"

// gauge keeps a treadle's raw readings, for calibration.
type gauge struct {
	latest controls.Hold
	moved  bool
	held   *controls.Hold // while calibrating
}

func (g *gauge) read(pedal controls.Pedal, reading float64) {
	g.latest, g.moved = controls.Hold{Pedal: pedal, Low: reading, High: reading}, true
	if h := g.held; h != nil && h.Pedal == pedal {
		h.Low, h.High = min(h.Low, reading), max(h.High, reading)
	} else if h != nil && h.Pedal == (controls.Pedal{}) {
		*h = g.latest
	}
}

// BeginHold starts to gather the readings of the treadle that moved last.
func (s *Stage) BeginHold() { s.gauge.held = new(s.gauge.latest) }

// EndHold returns them, or nil if no treadle has ever moved.
func (s *Stage) EndHold() *controls.Hold {
	held := s.gauge.held
	if s.gauge.held = nil; !s.gauge.moved {
		return nil
	}
	return held
}
