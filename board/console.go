package board

import (
	"cmp"
	"errors"
	"image"
	"sync"
	"time"

	"periph.io/x/conn/v3/i2c"
	"periph.io/x/conn/v3/physic"

	"treadle/board/internal/header"
	"treadle/board/internal/panel"
	"treadle/board/internal/parts"
	"treadle/board/internal/sim"
	"treadle/gpio"
)

const (
	lcdClockKHz = 10000 // the datasheet's limit, which most panels beat
	screenLoss  = "so the screen or its encoder is off"
)

// Touch is what a hand did to the encoder.
type Touch int

// The touches.
const (
	TurnLeft Touch = iota
	TurnRight
	Press
	Hold
)

// consoleWiring is the Pi's header or a simulated one.
type consoleWiring interface {
	wiring
	I2C() (i2c.BusCloser, error)
	Pair(a, b int) (parts.Pair, error)
}

// Console is a running screen and its encoder. It is opened by a process other than the
// pedal's. Its methods are safe from any goroutine, and none waits for a bus.
type Console struct {
	wired   ScreenWiring
	pins    consoleWiring
	rack    *parts.Rack
	painter *panel.Painter
	fitting sync.WaitGroup

	// The other side of the simulated wires.
	glass interface{ Picture() *image.RGBA }
	knob  *sim.Encoder
	push  *sim.Switch
}

// OpenConsole starts a screen, and its encoder if it has one. It never fails: what is
// missing is named by Warnings and used when it appears. touch must return quickly.
func OpenConsole(w ScreenWiring, touch func(Touch)) *Console {
	c := &Console{wired: w, pins: &header.Header{Loss: screenLoss}}
	if w.Virtual {
		c.simulate()
	}
	c.start(touch)
	return c
}

func (c *Console) simulate() {
	pins := new(sim.Header)
	switch s := c.wired.Screen; {
	case s.Chip == oled:
		c.glass = pins.SSD1306(0x3C)
	case s.Reset == "":
		c.glass = pins.ILI9341(s.DC.number(), -1)
	default:
		c.glass = pins.ILI9341(s.DC.number(), s.Reset.number())
	}
	if e := c.wired.Encoder; c.wired.HasEncoder() {
		c.knob, c.push = pins.Encoder(e.HalfStep), pins.Switch(e.Push.number(), false, false)
	}
	c.pins = pins
}

func (c *Console) start(touch func(Touch)) {
	c.rack, c.painter = parts.NewRack(), panel.NewPainter()
	if e := c.wired.Encoder; c.wired.HasEncoder() {
		contacts := func() (parts.Pair, error) { return c.pins.Pair(e.A.number(), e.B.number()) }
		parts.FitEncoder(c.rack, contacts, parts.Quadrature{HalfStep: e.HalfStep}, func(click int) {
			touch(map[int]Touch{-1: TurnLeft, 1: TurnRight}[click])
		})
		parts.FitSwitch(c.rack, c.pins, "the encoder's switch", e.Push.number(), gpio.Switch{Hold: true}, func(g gpio.Gesture) {
			touch(map[gpio.Gesture]Touch{gpio.Press: Press, gpio.Hold: Hold}[g])
		})
	}
	c.fitting.Go(func() { c.painter.Fit(c.rack, func() (panel.Panel, error) { return c.wired.Screen.open(c.pins) }) })
}

func (s screen) open(pins consoleWiring) (panel.Panel, error) {
	if s.Chip == oled {
		bus, err := pins.I2C()
		if err != nil {
			return nil, err
		}
		return panel.OpenOLED(bus, s.Flip)
	}
	wires := panel.LCD{Clock: physic.Frequency(cmp.Or(s.ClockKHz, lcdClockKHz)) * physic.KiloHertz, Flip: s.Flip}
	var err error
	if wires.DC, err = pins.Pin(s.DC.number()); err == nil && s.Reset != "" {
		wires.Reset, err = pins.Pin(s.Reset.number())
	}
	if err == nil {
		wires.Port, err = pins.SPI(s.Port.numbers())
	}
	if err != nil {
		return nil, err
	}
	return panel.OpenLCD(wires)
}

// Size is the screen's in pixels, and colour is false if they are only lit or dark.
func (c *Console) Size() (size image.Point, colour bool) {
	if c.wired.Screen.Chip == oled {
		return panel.OLEDSize, false
	}
	return panel.LCDSize, true
}

// Show takes a picture of that size, which must not be changed afterwards.
func (c *Console) Show(picture *image.RGBA) { c.painter.Show(picture) }

// Warnings has a line, with its mend, for each thing that is not working now.
func (c *Console) Warnings() []string {
	warnings := c.rack.Warnings()
	if c.painter.Stuck() {
		warnings = append(warnings, panel.ErrStuck.Error())
	}
	return warnings
}

// Close darkens the screen and lets go of the pins. It gives up on a bus that is stuck.
func (c *Console) Close() {
	closed := make(chan struct{})
	go func() {
		defer close(closed)
		c.rack.Stop()
		c.fitting.Wait()
		c.rack.Close()
		c.pins.Close()
	}()
	select {
	case <-closed:
	case <-time.After(2 * time.Second):
	}
}

// Glass is what a virtual screen has made of the bytes on its bus, or nil for a real one.
func (c *Console) Glass() *image.RGBA {
	if c.glass == nil {
		return nil
	}
	return c.glass.Picture()
}

var errNoKnob = errors.New("this board has no virtual encoder; use: treadle config set encoder=20,21,12")

// Turn moves a virtual encoder by some clicks, clockwise if positive, with contact bounce.
func (c *Console) Turn(clicks int) error {
	if c.knob == nil {
		return errNoKnob
	}
	return c.knob.Turn(clicks)
}

// Push puts a virtual encoder's switch down or lets it up, with contact bounce.
func (c *Console) Push(down bool) error {
	if c.push == nil {
		return errNoKnob
	}
	return c.push.Move(down)
}

// Probe says why a real screen cannot work, with the mend, and disturbs nothing that
// 'treadle screen' holds. Of an ILI9341 only the port can be checked.
func (w ScreenWiring) Probe() error { return w.probe(&header.Header{Loss: screenLoss}) }

func (w ScreenWiring) probe(pins consoleWiring) error {
	switch {
	case w.UsesSPI():
		port, err := pins.SPI(w.Screen.Port.numbers())
		if err != nil {
			return err
		}
		return port.Close()
	case w.UsesI2C():
		bus, err := pins.I2C()
		if err != nil {
			return err
		}
		defer bus.Close()
		_, err = panel.FindOLED(bus)
		return err
	}
	return nil
}
