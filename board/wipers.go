package board

import (
	"cmp"
	"fmt"
	"time"

	"periph.io/x/conn/v3/physic"

	"treadle/gpio"
)

const (
	defaultClockKHz = 500

	// A hand needs fewer readings than a foot.
	potInterval = 4 * gpio.JackInterval

	// failuresAllowed is how many transfers may fail in a row before the ADC is called broken.
	failuresAllowed = 50
)

// reader follows one pot or jack.
type reader struct {
	wiper
	label    string
	interval time.Duration
	filter   func(reading float64) (value float64, changed bool)
	tell     func(name, target string, value float64)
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
		readers = append(readers, reader{w, w.name(), gpio.JackInterval, new(gpio.Jack).Filter, b.player.Rock})
	}
	for _, w := range b.profile.Pots {
		readers = append(readers, reader{w, w.name(), potInterval, new(gpio.Pot).Filter, b.player.Turn})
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

// scan reads until the board closes. The readers with the shortest interval come first.
func (b *Board) scan(converter *gpio.ADC, readers []reader) error {
	step := readers[0].interval
	tick := time.NewTicker(step)
	defer tick.Stop()
	failures := 0
	for now := time.Duration(0); ; now += step {
		for i := range readers {
			r := &readers[i]
			if now%r.interval != 0 {
				continue
			}
			reading, err := converter.Read(*r.Channel)
			if err == nil {
				failures = 0
				r.take(reading)
			} else if failures++; failures > failuresAllowed {
				return err
			}
		}
		select {
		case <-tick.C:
		case <-b.ctx.Done():
			return nil
		}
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
