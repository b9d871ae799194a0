// Package sim is a simulated header: switches that bounce, loads that show
// what drives them, and an ADC that answers SPI frames, all behind periph's
// interfaces. Parts are wired first; after that everything is safe from any
// goroutine.
package sim

import (
	"errors"
	"fmt"
	"sync/atomic"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/spi"
)

// Header holds what has been wired. The zero value is bare.
type Header struct {
	pins map[int]gpio.PinIO
	adc  *ADC

	oled    *SSD1306
	lcd     *ILI9341
	encoder *Encoder
}

func (h *Header) wire(number int, pin gpio.PinIO) {
	if h.pins == nil {
		h.pins = map[int]gpio.PinIO{}
	}
	h.pins[number] = pin
}

// Pin returns the pedal's end of a wired pin.
func (h *Header) Pin(number int) (gpio.PinIO, error) {
	if pin, ok := h.pins[number]; ok {
		return pin, nil
	}
	return nil, fmt.Errorf("nothing is wired to the simulated GPIO%d", number)
}

// SPI returns the port of the screen or the ADC, whichever is asked for. No header has both.
func (h *Header) SPI(_, _ int) (spi.PortCloser, error) {
	if h.lcd != nil {
		return lcdPort{h.lcd}, nil
	}
	if h.adc == nil {
		return nil, errors.New("nothing is wired to the simulated SPI port")
	}
	return h.adc, nil
}

// Close does nothing: the parts stay as they were left, and can still be looked at.
func (*Header) Close() {}

// load is an output pin. The embedded invalid pin refuses everything else.
type load struct {
	gpio.PinIO
	activeLow bool
	powered   func(on bool)
}

func (l load) Out(level gpio.Level) error {
	l.powered(bool(level) != l.activeLow)
	return nil
}

// Load wires an LED or a plain relay, and returns whether it is on.
func (h *Header) Load(number int, activeLow bool) (on func() bool) {
	state := new(atomic.Bool)
	h.wire(number, load{gpio.INVALID, activeLow, state.Store})
	return state.Load
}

// Latch wires a latching relay, and returns whether it is set.
func (h *Header) Latch(set, reset int, activeLow bool) (isSet func() bool) {
	state := new(atomic.Bool)
	coil := func(to bool) load {
		return load{gpio.INVALID, activeLow, func(on bool) {
			if on {
				state.Store(to)
			}
		}}
	}
	h.wire(set, coil(true))
	h.wire(reset, coil(false))
	return state.Load
}
