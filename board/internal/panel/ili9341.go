package panel

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

// LCDSize is an ILI9341's, on its side.
var LCDSize = image.Pt(320, 240)

const (
	lcdReset, lcdWake, lcdOn       = 0x01, 0x11, 0x29
	lcdColumns, lcdPages, lcdWrite = 0x2A, 0x2B, 0x2C
	lcdAccess, lcdFormat           = 0x36, 0x3A

	// longestMicros is how long an ADC on the same bus may be kept waiting.
	longestMicros = 500
	spidevBuffer  = 4096

	// A chip that is only written to cannot be missed, so after this many seconds it is set up and painted again.
	repaintEvery = 5
	bandHeight   = 8
)

// LCD is how an ILI9341 is wired.
type LCD struct {
	Port      spi.PortCloser
	DC, Reset gpio.PinOut // Reset may be nil
	Clock     physic.Frequency
	Flip      bool
}

type lcd struct {
	LCD
	conn   spi.Conn
	shown  *image.RGBA // nil while it is not known
	pixels []byte
	tended int
	err    error // the first, after which nothing is sent
}

// OpenLCD sets up an ILI9341, and takes over the port.
func OpenLCD(wires LCD) (Panel, error) {
	l := &lcd{LCD: wires}
	l.conn, l.err = l.Port.Connect(l.Clock, spi.Mode0, 8)
	if l.Reset != nil {
		l.set(l.Reset, gpio.Low)
		time.Sleep(time.Millisecond)
		l.set(l.Reset, gpio.High)
		time.Sleep(5 * time.Millisecond)
	}
	l.send(lcdReset)
	time.Sleep(120 * time.Millisecond) // before it may be woken
	if l.setUp(); l.err != nil {
		l.Port.Close()
		return nil, l.trouble()
	}
	return l, nil
}

// setUp changes nothing on a screen that is already showing. The levels of the
// supplies are those that Adafruit gives for these panels.
func (l *lcd) setUp() {
	const exchange, mirror, blueFirst, sixteenBits = 0x20, 0xC0, 0x08, 0x55
	access := byte(exchange | blueFirst)
	if l.Flip {
		access |= mirror
	}
	l.send(0xC0, 0x23)       // GVDD
	l.send(0xC1, 0x10)       // step-up factor
	l.send(0xC5, 0x3E, 0x28) // VCOMH and VCOML
	l.send(0xC7, 0x86)       // VCOM offset
	l.send(lcdAccess, access)
	l.send(lcdFormat, sixteenBits)
	l.send(lcdWake)
	time.Sleep(5 * time.Millisecond)
	l.shown = nil
}

func (l *lcd) set(pin gpio.PinOut, level gpio.Level) {
	if l.err == nil {
		l.err = pin.Out(level)
	}
}

func (l *lcd) send(command byte, data ...byte) {
	l.set(l.DC, gpio.Low)
	l.transfer([]byte{command})
	l.set(l.DC, gpio.High)
	l.transfer(data)
}

// transfer pauses between whole pixels, which the chip allows.
func (l *lcd) transfer(data []byte) {
	most := min(int(l.Clock/physic.KiloHertz)*longestMicros/8000, spidevBuffer) &^ 1
	for len(data) > 0 && l.err == nil {
		n := min(most, len(data))
		l.err, data = l.conn.Tx(data[:n], nil), data[n:]
	}
}

func (l *lcd) Draw(picture *image.RGBA) error {
	if picture == l.shown {
		return nil
	}
	for top := 0; top < LCDSize.Y; top += bandHeight {
		band := image.Rect(0, top, LCDSize.X, top+bandHeight)
		if l.shown != nil {
			band = difference(l.shown, picture, band)
		}
		if !band.Empty() {
			l.fill(picture, band)
		}
	}
	if l.shown == nil {
		l.send(lcdOn) // only now, since its memory starts as noise
	}
	l.shown = picture
	return l.trouble()
}

// difference is the least part of an area that holds every changed pixel.
func difference(was, is *image.RGBA, area image.Rectangle) (changed image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		from, to := is.PixOffset(area.Min.X, y), is.PixOffset(area.Max.X, y)
		if bytes.Equal(was.Pix[from:to], is.Pix[from:to]) {
			continue
		}
		left, right := area.Min.X, area.Max.X
		for was.RGBAAt(left, y) == is.RGBAAt(left, y) {
			left++
		}
		for was.RGBAAt(right-1, y) == is.RGBAAt(right-1, y) {
			right--
		}
		changed = changed.Union(image.Rect(left, y, right, y+1))
	}
	return changed
}

func (l *lcd) fill(picture *image.RGBA, area image.Rectangle) {
	span := func(from, to int) []byte { return []byte{byte(from >> 8), byte(from), byte(to >> 8), byte(to)} }
	l.pixels = l.pixels[:0]
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			c := picture.RGBAAt(x, y)
			l.pixels = binary.BigEndian.AppendUint16(l.pixels, uint16(c.R>>3)<<11|uint16(c.G>>2)<<5|uint16(c.B>>3))
		}
	}
	l.send(lcdColumns, span(area.Min.X, area.Max.X-1)...)
	l.send(lcdPages, span(area.Min.Y, area.Max.Y-1)...)
	l.send(lcdWrite, l.pixels...)
}

func (l *lcd) Tend() error {
	if l.tended++; l.tended%repaintEvery == 0 {
		l.setUp()
	}
	return l.trouble()
}

// Close paints it black and leaves it on, because these panels are white when they are off.
func (l *lcd) Close() {
	_ = l.Draw(image.NewRGBA(image.Rectangle{Max: LCDSize}))
	l.Port.Close()
}

func (l *lcd) trouble() error {
	if l.err == nil {
		return nil
	}
	return fmt.Errorf("the screen cannot be written to (%w); see with gpioinfo whether a program or an overlay has its pins", l.err)
}
