// Package wipers reads a board's pots and expression jacks from its ADC.
// Other channels float, and are never read.
package wipers

import (
	"context"
	"math"
	"time"

	"treadle/board/internal/parts"
	"treadle/gpio"
)

const (
	// A hand needs fewer readings than a foot, and so does a jack that has
	// stayed within stirredBy for dozeAfter. Waking is most of the cost.
	potInterval = 4 * gpio.JackInterval
	stirredBy   = 0.01
	dozeAfter   = 2 * time.Second
)

// Wiper is a pot or an expression jack.
type Wiper struct {
	Channel int
	Reverse bool
	Jack    bool
	Treadle bool // it is a jack that can turn the volume off
	Tell    func(value float64)
}

// Fit keeps reading the wipers, of which there is at least one.
func Fit(rack *parts.Rack, bus Bus, chip Chip, wipers []Wiper) {
	// What is known outlives a failure of the ADC, so that its return moves nothing.
	s := scanner{converter: newConverter(chip, wipers)}
	for _, w := range wipers {
		s.readers = append(s.readers, reader{Wiper: w})
	}
	rack.Fit(func() (parts.Job, error) {
		return s.work, s.converter.connect(bus)
	})
}

type scanner struct {
	converter *converter
	readers   []reader
}

func (s *scanner) work(ctx context.Context) error {
	defer s.converter.close()
	err := s.scan(ctx)
	if err != nil {
		for i := range s.readers {
			s.readers[i].lose()
		}
	}
	return err
}

// scan reads until ctx ends or the ADC fails.
func (s *scanner) scan(ctx context.Context) error {
	timer := time.NewTimer(0)
	defer timer.Stop()
	var now, potsDue, alertUntil time.Duration // counted in waits, not by the clock
	for _, r := range s.readers {
		if r.Jack {
			alertUntil = dozeAfter // to learn soon where it lies
		}
	}
	for {
		select {
		case <-timer.C:
		case <-ctx.Done():
			return nil
		}
		pots := now >= potsDue
		if pots {
			potsDue = now + potInterval
		}
		for i := range s.readers {
			r := &s.readers[i]
			if !r.Jack && !pots {
				continue
			}
			reading, believed, err := s.converter.read(r.Channel)
			if err != nil {
				return err
			}
			if !believed {
				continue
			}
			if r.Jack && math.Abs(reading-r.lay) > stirredBy {
				r.lay, alertUntil = reading, now+dozeAfter
			}
			r.take(reading)
		}
		wait := potInterval
		if now < alertUntil {
			wait = gpio.JackInterval
		}
		now += wait
		timer.Reset(wait)
	}
}
