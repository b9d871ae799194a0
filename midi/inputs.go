package midi

import (
	"cmp"
	"errors"
	"slices"
)

// strangerPort is the Port of programs that send to the pedal's sequencer port unasked.
const strangerPort = 255

// inputs opens jacks for listening, gives each its number, and says when one goes or returns.
type inputs struct {
	sequencer *sequencer
	hear      func(Event)
	wake      func()
	seats     []*seat // Port n is seats[n-1]
}

// seat is a port number, kept for the name that last had it.
type seat struct {
	name  string
	taken bool
	lost  bool
}

// input is a link that gives up its seat when it closes.
type input struct {
	link
	left func()
}

func (in input) close() {
	in.link.close()
	in.left()
}

func (in *inputs) open(j jack) (input, error) {
	number, seat := in.seat(cmp.Or(j.Name, j.Path))
	if seat == nil {
		return input{}, errors.New("too many ports are open")
	}
	hear := func(e Event) {
		e.Port = number
		in.hear(e)
	}
	var link link
	var err error
	if j.port != nil {
		link, err = in.sequencer.listenTo(j.port.Addr, number)
	} else {
		link, err = openPort(j, hear, in.wake)
	}
	if err != nil {
		return input{}, err
	}
	if seat.lost {
		hear(Event{Kind: Back})
	}
	seat.taken, seat.lost = true, false
	return input{link, func() {
		seat.taken, seat.lost = false, true
		hear(Event{Kind: Lost})
	}}, nil
}

// seat finds the number that this name had, or else a new one, or else any that is free.
func (in *inputs) seat(name string) (uint8, *seat) {
	i := slices.IndexFunc(in.seats, func(s *seat) bool { return !s.taken && s.name == name })
	if i < 0 && len(in.seats) < strangerPort-1 {
		i, in.seats = len(in.seats), append(in.seats, &seat{name: name})
	}
	if i < 0 {
		if i = slices.IndexFunc(in.seats, func(s *seat) bool { return !s.taken }); i < 0 {
			return 0, nil
		}
		in.seats[i] = &seat{name: name}
	}
	return uint8(i + 1), in.seats[i]
}
