package board

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"periph.io/x/conn/v3/physic"

	"treadle/gpio"
)

const (
	defaultClockKHz = 500

	// A hand needs fewer readings than a foot, and so does a jack that has
	// stayed within stirredBy for dozeAfter. Waking is most of the cost.
	potInterval = 4 * gpio.JackInterval
	stirredBy   = 0.01
	dozeAfter   = 2 * time.Second

	// failuresAllowed is how many transfers may fail in a row before the ADC is called broken.
	failuresAllowed = 50
)

// reader follows one pot or jack.
type reader struct {
	wiper
	label  string
	jack   bool
	lay    float64 // the unfiltered reading when it last stirred
	filter func(reading float64) (value float64, changed bool)
	tell   func(name, target string, value float64)
}

func (w wiper) target() string { return string(cmp.Or(w.Target, "position")) }

// fitWipers reads the pots and jacks. Other channels float, and are never read.
func (b *Board) fitWipers() {
	if !b.profile.readsADC() {
		return
	}
	// The filters outlive a failure of the ADC, so that its return moves nothing.
	var readers []reader
	for _, w := range b.profile.Jacks {
		readers = append(readers, reader{wiper: w, label: w.name(), jack: true, filter: new(gpio.Jack).Filter, tell: b.player.Rock})
	}
	for _, w := range b.profile.Pots {
		readers = append(readers, reader{wiper: w, label: w.name(), filter: new(gpio.Pot).Filter, tell: b.player.Turn})
	}
	wired := b.profile.ADC
	bus, chip := wired.Port.numbers()
	trouble := func(err error) error {
		return fmt.Errorf("the ADC on SPI%d.%d cannot be read (%w), so the pots and the expression jack are off; check its wiring", bus, chip, err)
	}
	b.fit(func() (job, error) {
		port, err := b.wiring.SPI(bus, chip)
		if err != nil {
			return nil, err
		}
		clock := physic.Frequency(orDefault(wired.ClockKHz, defaultClockKHz)) * physic.KiloHertz
		converter, err := gpio.NewADC(port, chips[wired.Chip], clock)
		if err == nil {
			_, err = converter.Read(*readers[0].Channel)
		}
		if err != nil {
			port.Close()
			return nil, trouble(err)
		}
		return func() error {
			defer port.Close()
			if err := b.scan(converter, readers); err != nil {
				return trouble(err)
			}
			return nil
		}, nil
	})
}

// scan reads until the board closes.
func (b *Board) scan(converter *gpio.ADC, readers []reader) error {
	timer := time.NewTimer(0)
	defer timer.Stop()
	var now, potsDue, alertUntil time.Duration // counted in waits, not by the clock
	if readers[0].jack {
		alertUntil = dozeAfter // to learn soon where it lies
	}
	for failures := 0; ; {
		select {
		case <-timer.C:
		case <-b.ctx.Done():
			return nil
		}
		pots := now >= potsDue
		if pots {
			potsDue = now + potInterval
		}
		for i := range readers {
			r := &readers[i]
			if !r.jack && !pots {
				continue
			}
			reading, err := converter.Read(*r.Channel)
			if err != nil {
				if failures++; failures > failuresAllowed {
					return err
				}
				continue
			}
			failures = 0
			if r.jack && math.Abs(reading-r.lay) > stirredBy {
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

func (r *reader) take(reading float64) {
	if r.Reverse {
		reading = 1 - reading
	}
	if value, changed := r.filter(reading); changed {
		r.tell(r.label, r.target(), value)
	}
}
