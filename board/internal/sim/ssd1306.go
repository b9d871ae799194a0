package sim

import (
	"errors"
	"image"
	"image/color"

	"periph.io/x/conn/v3/i2c"
	"periph.io/x/conn/v3/physic"
)

// SSD1306 is a 128 by 64 OLED on I2C, after the datasheet's command table. Its
// glass is mounted as on the common modules: upright with both scans reversed.
type SSD1306 struct {
	Cable
	address uint16
	oledState
}

type oledState struct {
	ram                        [8][128]byte
	command                    []byte // one that still lacks arguments
	mode                       byte
	column, page               byte
	columns, pages             [2]byte
	startLine, offset, lastRow byte
	remapped, upward           bool
	on, pumped, inverse, allOn bool
	interleaved                bool
}

const horizontalMode, verticalMode, pageMode = 0, 1, 2

// oledArguments counts the bytes that follow a command.
var oledArguments = map[byte]int{
	0x20: 1, 0x21: 2, 0x22: 2, 0x26: 6, 0x27: 6, 0x29: 5, 0x2A: 5, 0x81: 1, 0x8D: 1,
	0xA3: 2, 0xA8: 1, 0xD3: 1, 0xD5: 1, 0xD9: 1, 0xDA: 1, 0xDB: 1,
}

// SSD1306 wires an OLED at an address.
func (h *Header) SSD1306(address uint16) *SSD1306 {
	s := &SSD1306{address: address}
	s.powerOn = func() {
		s.oledState = oledState{mode: pageMode, columns: [2]byte{0, 127}, pages: [2]byte{0, 7}, lastRow: 63, interleaved: true}
		for page := range s.ram {
			for column := range s.ram[page] {
				s.ram[page][column] = byte(37*column + 101*page) // it holds anything
			}
		}
	}
	s.powerOn()
	h.oled = s
	return s
}

// I2C returns the OLED's bus.
func (h *Header) I2C() (i2c.BusCloser, error) {
	if h.oled == nil {
		return nil, errors.New("nothing is wired to the simulated I2C bus")
	}
	return oledBus{h.oled}, nil
}

type oledBus struct{ chip *SSD1306 }

func (oledBus) String() string                  { return "simulated I2C" }
func (oledBus) SetSpeed(physic.Frequency) error { return nil }
func (oledBus) Close() error                    { return nil }

func (b oledBus) Tx(address uint16, w, r []byte) error {
	if address != b.chip.address || !b.chip.carry(len(w)+len(r), func() { b.chip.hear(w, r) }) {
		return errors.New("no acknowledge")
	}
	return nil
}

func (s *oledState) hear(w, r []byte) {
	const oneByte, data, displayOff = 0x80, 0x40, 0x40
	for len(w) > 1 {
		control, run := w[0], w[1:]
		if control&oneByte != 0 {
			run = run[:1]
		}
		for _, b := range run {
			if control&data != 0 {
				s.store(b)
			} else if s.command = append(s.command, b); len(s.command) > oledArguments[s.command[0]] {
				s.obey(s.command[0], s.command[1:])
				s.command = nil
			}
		}
		w = w[1+len(run):]
	}
	for i := range r {
		if r[i] = 0; !s.on {
			r[i] = displayOff
		}
	}
}

func (s *oledState) obey(command byte, with []byte) {
	odd, paged := command&1 == 1, s.mode == pageMode
	switch {
	case command < 0x10 && paged:
		s.column = s.column&0x70 | command
	case command&0xF8 == 0x10 && paged:
		s.column = s.column&0x0F | command<<4
	case command&0xF8 == 0xB0 && paged:
		s.page = command & 7
	case command == 0x20:
		s.mode = with[0] & 3
	case command == 0x21 && !paged:
		s.columns, s.column = [2]byte{with[0] & 127, with[1] & 127}, with[0]&127
	case command == 0x22 && !paged:
		s.pages, s.page = [2]byte{with[0] & 7, with[1] & 7}, with[0]&7
	case command&0xC0 == 0x40:
		s.startLine = command & 63
	case command == 0x8D:
		s.pumped = with[0]&4 != 0
	case command&0xFE == 0xA0:
		s.remapped = odd
	case command&0xFE == 0xA4:
		s.allOn = odd
	case command&0xFE == 0xA6:
		s.inverse = odd
	case command == 0xA8:
		s.lastRow = with[0] & 63
	case command&0xFE == 0xAE:
		s.on = odd
	case command&0xF0 == 0xC0:
		s.upward = command&8 != 0
	case command == 0xD3:
		s.offset = with[0] & 63
	case command == 0xDA:
		s.interleaved = with[0]&0x10 != 0
	}
}

func (s *oledState) store(b byte) {
	s.ram[s.page][s.column] = b
	step := func(at *byte, span [2]byte, mask byte) (wrapped bool) {
		if wrapped = *at == span[1]; wrapped {
			*at = span[0]
		} else {
			*at = (*at + 1) & mask
		}
		return wrapped
	}
	switch s.mode {
	case horizontalMode:
		if step(&s.column, s.columns, 127) {
			step(&s.page, s.pages, 7)
		}
	case verticalMode:
		if step(&s.page, s.pages, 7) {
			step(&s.column, s.columns, 127)
		}
	default:
		s.column = (s.column + 1) & 127
	}
}

// Picture is what the glass shows.
func (s *SSD1306) Picture() *image.RGBA {
	s.mu.Lock()
	defer s.mu.Unlock()
	glass := image.NewRGBA(image.Rect(0, 0, 128, 64))
	for y := range 64 {
		row := y
		if !s.upward {
			row = 63 - y
		}
		if !s.interleaved { // the glass has the odd rows on one side of the chip
			row = row/2 + row%2*32
		}
		driven := s.on && s.pumped && row <= int(s.lastRow)
		row = (row + int(s.startLine+s.offset)) % 64
		for x := range 128 {
			column := x
			if !s.remapped {
				column = 127 - x
			}
			shade := color.RGBA{A: 0xFF}
			if set := s.ram[row/8][column]>>(row%8)&1 == 1; driven && (s.allOn || set != s.inverse) {
				shade = color.RGBA{0xFF, 0xFF, 0xFF, 0xFF}
			}
			glass.SetRGBA(x, y, shade)
		}
	}
	return glass
}
