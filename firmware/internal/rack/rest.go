package rack

import (
	"strings"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/library"
	"treadle/firmware/internal/params"
)

// lineUp has a bit for each thing that takes time beside the amp and the cab.
type lineUp uint64

func lineUpOf(sound *pedalboard.Settings) (l lineUp) {
	for _, p := range params.Table {
		var on bool
		switch {
		case p == library.Amp.Enabled, p == library.Cab.Enabled:
			continue
		case strings.HasSuffix(p.Name, ".enabled"):
			on = p.Board.Get(sound).(bool)
		case p.Name == "wah.model":
			on = p.Board.Get(sound) == "circuit" || p.Board.Get(sound) == "fir"
		case p.Name == "mod.effect":
			on = p.Board.Get(sound) != "off"
		default:
			continue
		}
		if l <<= 1; on {
			l |= 1
		}
	}
	return l
}

// rests is the load that was last measured for each line-up. A song's amp must be judged
// as it starts, and the song before says little about it.
type rests map[lineUp]float64

// of is a line-up's load or, until it has been measured, that of the heaviest known part of it.
func (r rests) of(l lineUp) (load float64) {
	if load, known := r[l]; known {
		return load
	}
	for part, its := range r {
		if part&^l == 0 {
			load = max(load, its)
		}
	}
	return load
}
