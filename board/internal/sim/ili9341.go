package sim

import (
	"errors"
	"image"
	"image/color"

	"periph.io/x/conn/v3"
	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

const lcdColumns, lcdPages = 240, 320

// ILI9341 is a colour LCD on four-wire SPI, after the datasheet's command list.
// Its glass has blue first, and lies on its side as in a pi-Stomp.
type ILI9341 struct {
	Cable
	ram           [lcdPages][lcdColumns][3]byte
	data, inReset bool // the D/C and reset pins
	lcdState
}

type lcdState struct {
	command            byte
	with               []byte
	access, format     byte
	columns, pages     [2]int
	column, page       int
	awake, on, inverse bool
}

// ILI9341 wires an LCD. reset is negative if that pin is tied high.
func (h *Header) ILI9341(dc, reset int) *ILI9341 {
	l := new(ILI9341)
	l.powerOn = func() {
		l.reset()
		for page := range l.ram {
			for column := range l.ram[page] {
				l.ram[page][column] = [3]byte{byte(37 * column), byte(101 * page), byte(column * page)} // it holds anything
			}
		}
	}
	l.powerOn()
	pin := func(change func(high bool)) load {
		return load{gpio.INVALID, false, func(high bool) {
			l.mu.Lock()
			defer l.mu.Unlock()
			change(high)
		}}
	}
	h.wire(dc, pin(func(high bool) { l.data = high }))
	if l.inReset = reset >= 0; l.inReset { // until something drives it
		h.wire(reset, pin(func(high bool) {
			if l.inReset = !high; l.inReset {
				l.reset()
			}
		}))
	}
	h.lcd = l
	return l
}

func (l *ILI9341) reset() {
	l.lcdState = lcdState{format: 0x66, columns: [2]int{0, lcdColumns - 1}, pages: [2]int{0, lcdPages - 1}}
}

type lcdPort struct{ chip *ILI9341 }

func (lcdPort) String() string                    { return "simulated SPI" }
func (lcdPort) Close() error                      { return nil }
func (lcdPort) LimitSpeed(physic.Frequency) error { return nil }
func (lcdPort) Duplex() conn.Duplex               { return conn.Full }
func (lcdPort) TxPackets([]spi.Packet) error      { return errors.ErrUnsupported }

func (p lcdPort) Connect(_ physic.Frequency, mode spi.Mode, bits int) (spi.Conn, error) {
	if mode != spi.Mode0 && mode != spi.Mode3 || bits != 8 {
		return nil, errors.New("an ILI9341 takes whole bytes, on the clock's rising edge")
	}
	return p, nil
}

// Tx succeeds with no chip there, as SPI does.
func (p lcdPort) Tx(w, _ []byte) error {
	if len(w) > 4096 {
		return errors.New("message too long for spidev")
	}
	p.chip.carry(len(w), func() {
		for _, b := range w {
			switch l := p.chip; {
			case l.inReset:
			case l.data:
				l.take(b)
			default:
				l.obey(b)
			}
		}
	})
	return nil
}

func (l *ILI9341) obey(command byte) {
	l.command, l.with = command, l.with[:0]
	switch odd := command&1 == 1; command {
	case 0x01:
		l.reset()
	case 0x10, 0x11:
		l.awake = odd
	case 0x20, 0x21:
		l.inverse = odd
	case 0x28, 0x29:
		l.on = odd
	case 0x2C:
		l.column, l.page = l.columns[0], l.pages[0]
	}
}

func (l *ILI9341) take(b byte) {
	l.with = append(l.with, b)
	w, writing := l.with, l.command == 0x2C || l.command == 0x3C
	span := func() [2]int { return [2]int{int(w[0])<<8 | int(w[1]), int(w[2])<<8 | int(w[3])} }
	switch {
	case l.command == 0x2A && len(w) == 4:
		l.columns = span()
	case l.command == 0x2B && len(w) == 4:
		l.pages = span()
	case l.command == 0x36 && len(w) == 1:
		l.access = b
	case l.command == 0x3A && len(w) == 1:
		l.format = b
	case writing && l.format&7 == 5 && len(w) == 2:
		red, green, blue := w[0]&0xF8, w[0]<<5|w[1]>>5<<2, w[1]<<3
		l.store([3]byte{red | red>>5, green | green>>6, blue | blue>>5})
	case writing && len(w) == 3:
		l.store([3]byte{w[0] & 0xFC, w[1] & 0xFC, w[2] & 0xFC})
	}
}

func (l *ILI9341) store(pixel [3]byte) {
	const mirrorPages, mirrorColumns, exchange, blueFirst = 0x80, 0x40, 0x20, 0x08
	l.with = l.with[:0]
	column, page := l.column, l.page
	if l.access&exchange != 0 {
		column, page = page, column
	}
	if l.access&mirrorColumns != 0 {
		column = lcdColumns - 1 - column
	}
	if l.access&mirrorPages != 0 {
		page = lcdPages - 1 - page
	}
	if l.access&blueFirst == 0 {
		pixel[0], pixel[2] = pixel[2], pixel[0]
	}
	if l.page <= l.pages[1] && image.Pt(column, page).In(image.Rect(0, 0, lcdColumns, lcdPages)) {
		l.ram[page][column] = pixel
	}
	if l.column++; l.column > l.columns[1] {
		l.column, l.page = l.columns[0], l.page+1
	}
}

// Picture is what the glass shows: the backlight's white, unless the chip is awake and on.
func (l *ILI9341) Picture() *image.RGBA {
	l.mu.Lock()
	defer l.mu.Unlock()
	glass := image.NewRGBA(image.Rect(0, 0, lcdPages, lcdColumns))
	for x := range l.ram {
		for y, p := range &l.ram[x] {
			if !l.awake || !l.on {
				p = [3]byte{0xFF, 0xFF, 0xFF}
			} else if l.inverse {
				p = [3]byte{^p[0], ^p[1], ^p[2]}
			}
			glass.SetRGBA(x, y, color.RGBA{p[0], p[1], p[2], 0xFF})
		}
	}
	return glass
}
