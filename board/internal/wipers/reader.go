package wipers

import "treadle/gpio"

// humLead is more readings than a jack needs to know hum when it comes.
const humLead = 32

// reader turns one wiper's readings into movements.
type reader struct {
	Wiper
	pot  gpio.Pot
	jack gpio.Jack
	lay  float64 // the unfiltered reading when it last stirred

	// Where the jack's filter had it, now and at the last two multiples of humLead readings.
	now, lately, earlier float64
	readings             int
	moved                bool
}

func (r *reader) take(reading float64) {
	if r.Reverse {
		reading = 1 - reading
	}
	if !r.Jack {
		if value, changed := r.pot.Filter(reading); changed {
			r.Tell(value)
		}
		return
	}
	if r.readings = (r.readings + 1) % humLead; r.readings == 0 {
		r.earlier, r.lately = r.lately, r.now
	}
	value, changed := r.jack.Filter(reading)
	if !changed {
		return
	}
	if r.jack.Empty() && !r.Treadle {
		value = r.earlier // the toe is no safe place for a level or a delay's feedback
	}
	if !r.moved {
		r.earlier, r.lately = value, value
	}
	r.now, r.moved = value, !r.jack.Empty()
	r.Tell(value)
}

// lose is for an ADC that has failed. Everything stays where it is, but for a
// treadle near the heel: no foot could bring the volume back.
func (r *reader) lose() {
	if r.Treadle && r.moved && r.now < nearGround {
		r.jack, r.moved = gpio.Jack{}, false
		r.Tell(1)
	}
}
