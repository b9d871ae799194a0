package parts

import (
	"context"

	"treadle/gpio"
)

// FitLED returns the switch of an LED on a pin. It never waits for the pin.
func FitLED(rack *Rack, pins Pins, pin int, activeLow bool) (light func(on bool)) {
	lit := newWish()
	rack.Fit(func() (Job, error) {
		line, err := pins.Pin(pin)
		if err != nil {
			return nil, err
		}
		led, err := gpio.NewLED(line, activeLow)
		return func(ctx context.Context) error {
			return pinTrouble("an LED", pin, lit.grant(ctx, led.Light))
		}, pinTrouble("an LED", pin, err)
	})
	return lit.set
}
