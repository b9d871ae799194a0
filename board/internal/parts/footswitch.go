package parts

import (
	"context"

	"treadle/gpio"
)

// FitFootswitch calls act for every gesture of a switch on a pin.
func FitFootswitch(rack *Rack, pins Pins, pin int, kind gpio.Switch, act func(gpio.Gesture)) {
	FitSwitch(rack, pins, "a footswitch", pin, kind, act)
}

// FitSwitch is FitFootswitch for any switch. part names it in a warning.
func FitSwitch(rack *Rack, pins Pins, part string, pin int, kind gpio.Switch, act func(gpio.Gesture)) {
	rack.Fit(func() (Job, error) {
		line, err := pins.Pin(pin)
		if err != nil {
			return nil, err
		}
		footswitch, err := gpio.NewFootswitch(line, kind)
		return func(ctx context.Context) error {
			return pinTrouble(part, pin, footswitch.Watch(ctx, act))
		}, pinTrouble(part, pin, err)
	})
}
