// Package gpio drives the parts that are wired to a pedal's header:
// footswitches, LEDs, a bypass relay, and pots on an ADC. It knows periph's
// interfaces only, so real and simulated pins run the same code. Each part is
// for one goroutine at a time.
package gpio

import "periph.io/x/conn/v3/gpio"

// output is a pin that switches something. It is never read: reading one of
// periph's lines turns it into an input.
type output struct {
	pin       gpio.PinOut
	activeLow bool
}

func (o output) drive(on bool) error { return o.pin.Out(gpio.Level(on != o.activeLow)) }

// LED is a lamp on a pin.
type LED struct{ output }

// NewLED returns a dark LED. An active-low one is wired to 3.3 V instead of ground.
func NewLED(pin gpio.PinOut, activeLow bool) (*LED, error) {
	led := &LED{output{pin, activeLow}}
	return led, led.Light(false)
}

// Light turns the LED on or off.
func (l *LED) Light(on bool) error { return l.drive(on) }
