package midi

import (
	"cmp"
	"errors"
	"slices"
	"time"
)

// strangerPort is the Port of programs that send to the pedal's sequencer port unasked.
const strangerPort = 255

// inputs opens jacks for listening, and gives each a seat.
type inputs struct {
	sequencer *sequencer
	hear      func(Event)
	wake      func()
	seats     []*seat // Port n is seats[n-1]
}

// input is a link that gives up its seat when it closes.
type input struct {
	link
	seat *seat
}

func (in input) close() {
	in.link.close()
	in.seat.take(false)
}

func (in *inputs) open(j jack) (opened input, err error) {
	switch opened.seat = in.seat(cmp.Or(j.Name, j.Path)); {
	case opened.seat == nil:
		err = errors.New("too many ports are open")
	case j.port != nil:
		opened.link, err = in.sequencer.listenTo(j.port.Addr, opened.seat)
	default:
		opened.link, err = openPort(j, opened.seat, in.wake)
	}
	if err == nil {
		opened.seat.take(true)
	}
	return opened, err
}

// seat finds the number that this name had, or else a new one, or else any that is free.
func (in *inputs) seat(name string) *seat {
	if i := slices.IndexFunc(in.seats, func(s *seat) bool { return !s.taken && s.name == name }); i >= 0 {
		return in.seats[i]
	}
	i := len(in.seats)
	if i < strangerPort-1 {
		in.seats = append(in.seats, nil)
	} else if i = slices.IndexFunc(in.seats, func(s *seat) bool { return !s.taken }); i < 0 {
		return nil
	}
	in.seats[i] = &seat{number: uint8(i + 1), name: name, out: in.hear}
	return in.seats[i]
}

func (in *inputs) checkPulses(now time.Time) {
	for _, s := range in.seats {
		s.checkPulse(now)
	}
}
