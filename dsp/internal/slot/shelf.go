package slot

import (
	"slices"

	"treadle/dsp/internal/block"
)

// Shelf makes a slot's pedals when they are first needed, and keeps them, so that
// stepping through a set makes no garbage. It belongs to the control side.
type Shelf struct {
	Type     *block.Type
	Rate     float64
	Channels int
	made     []made // the latest last
}

type made struct {
	settings block.Settings
	pedal    *Pedal
}

// Pedal returns one that can play the settings, or nil if they need none. It allocates
// only for choices that it has not met.
func (s *Shelf) Pedal(settings block.Settings) *Pedal {
	for i, m := range s.made {
		if s.Type.Alike(m.settings, settings) {
			s.made = append(slices.Delete(s.made, i, i+1), m)
			return m.pedal
		}
	}
	p := newPedal(s.Type, settings, s.Rate, s.Channels)
	if p != nil && s.Type.Twinned {
		p.twin = newPedal(s.Type, settings, s.Rate, s.Channels)
		p.twin.twin = p
	}
	// Choices are few, but files are not, and whoever read them decides how many stay in memory.
	if s.Type.HasFile() && len(s.made) == 2 {
		s.made = slices.Delete(s.made, 0, 1)
	}
	s.made = append(s.made, made{settings, p})
	return p
}

// Tend lets a block with actions make the memory that it may soon need.
func (p *Pedal) Tend() {
	for _, stomper := range p.stompers {
		stomper.Tend()
	}
}
