package wipers

import (
	"errors"
	"fmt"
	"slices"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"

	"treadle/gpio"
)

const (
	// trustedAfter is how many good frames in a row end a doubt. A loose wire
	// that picks up noise gets every other null bit right.
	trustedAfter = 16
	// failuresAllowed is how many frames may fail during one doubt before the ADC is called broken.
	failuresAllowed = 50

	nearGround = 0.2 // further than a foot moves between two readings
)

var errZeros = errors.New("it gives only zeros, as a missing chip does with no pull-up on MISO")

// Bus opens the SPI ports of the Pi's header or a simulated one.
type Bus interface {
	SPI(bus, chip int) (spi.PortCloser, error)
}

// Chip is an ADC and where it is wired.
type Chip struct {
	Kind        gpio.Chip
	Bus, Select int
	Clock       physic.Frequency
}

// Probe says why the chip cannot be believed, with the mend. The kernel keeps
// its frames apart from those of a running pedal.
func Probe(bus Bus, chip Chip, wipers []Wiper) error {
	c := newConverter(chip, wipers)
	err := c.connect(bus)
	if err == nil {
		c.close()
	}
	return err
}

// converter tells an ADC's readings from those of a wire that leads nowhere.
type converter struct {
	chip     Chip
	channels []int
	port     spi.PortCloser
	adc      *gpio.ADC

	last           [gpio.Channels]float64
	good, failures int
}

func newConverter(chip Chip, wipers []Wiper) *converter {
	c := &converter{chip: chip}
	for _, w := range wipers {
		c.channels = append(c.channels, w.Channel)
		// One wiper may well lie at ground when the power comes on. Several seldom do.
		if len(wipers) > 1 {
			c.last[w.Channel] = 1
		}
	}
	return c
}

func (c *converter) connect(bus Bus) (err error) {
	if c.port, err = bus.SPI(c.chip.Bus, c.chip.Select); err != nil {
		return err
	}
	c.adc, err = gpio.NewADC(c.port, c.chip.Kind, c.chip.Clock)
	for i := 0; i < trustedAfter && err == nil; i++ {
		_, err = c.convert(c.channels[i%len(c.channels)])
	}
	if err != nil {
		c.close()
		return c.trouble(err)
	}
	c.good, c.failures = trustedAfter, 0
	return nil
}

func (c *converter) close() { c.port.Close() }

func (c *converter) trouble(err error) error {
	return fmt.Errorf("the ADC on SPI%d.%d cannot be read (%w), so the pots and the expression jack are off; check its power and its wires, DOUT to MISO first",
		c.chip.Bus, c.chip.Select, err)
}

// read fails only when the ADC is broken. A passing fault is just not believed.
func (c *converter) read(channel int) (reading float64, believed bool, err error) {
	if reading, err = c.convert(channel); err != nil {
		if c.good, c.failures = 0, c.failures+1; c.failures > failuresAllowed {
			return 0, false, c.trouble(err)
		}
		return 0, false, nil
	}
	if c.good = min(c.good+1, trustedAfter); c.good < trustedAfter {
		return 0, false, nil
	}
	c.failures, c.last[channel] = 0, reading
	return reading, true, nil
}

// convert doubts a frame with no 1 in it, which only a board with no pull-up
// gives. It stands if every wiper was near ground, or another shows the chip alive.
func (c *converter) convert(channel int) (float64, error) {
	reading, err := c.adc.Read(channel)
	if err != nil || !c.adc.Blank() || slices.Max(c.last[:]) < nearGround {
		return reading, err
	}
	for _, witness := range c.channels {
		if _, err := c.adc.Read(witness); err != nil || !c.adc.Blank() {
			return 0, err
		}
	}
	return 0, errZeros
}
