package board

import (
	"errors"
	"strings"
)

// The chips of screens.
const (
	oled word = "ssd1306"
	lcd  word = "ili9341"
)

// screen is an SSD1306 on the header's I2C bus, or an ILI9341 on SPI.
type screen struct {
	Chip     word    `toml:"chip" json:"chip"`
	Flip     bool    `toml:"flip" json:"flip,omitzero"` // it is mounted upside down
	Port     spiPort `toml:"port" json:"port,omitzero"`
	DC       pin     `toml:"dc" json:"dc,omitzero"`
	Reset    pin     `toml:"reset" json:"reset,omitzero"`
	ClockKHz int     `toml:"clock_khz" json:"clock_khz,omitzero"`
}

type encoder struct {
	A        pin  `toml:"a" json:"a"` // the contact that leads, clockwise
	B        pin  `toml:"b" json:"b"`
	Push     pin  `toml:"push" json:"push"`
	HalfStep bool `toml:"half_step" json:"half_step,omitzero"`
}

// ScreenWiring is all that it takes to open a board's screen. It can be compared, and sent as JSON.
type ScreenWiring struct {
	Virtual bool    `json:"virtual,omitzero"`
	Screen  screen  `json:"screen,omitzero"`
	Encoder encoder `json:"encoder,omitzero"`
}

// ScreenWiring is zero for a board with no screen, whether or not it has an encoder.
func (p *Profile) ScreenWiring() (w ScreenWiring) {
	if p.Screen == nil {
		return w
	}
	if p.Encoder != nil {
		w.Encoder = *p.Encoder
	}
	w.Virtual, w.Screen = p.Virtual, *p.Screen
	return w
}

// None reports whether there is no screen.
func (w ScreenWiring) None() bool { return w.Screen.Chip == "" }

// HasEncoder reports whether there is an encoder beside the screen.
func (w ScreenWiring) HasEncoder() bool { return w.Encoder.A != "" }

// UsesI2C reports whether a real screen is on I2C.
func (w ScreenWiring) UsesI2C() bool { return !w.Virtual && w.Screen.Chip == oled }

// UsesSPI reports whether a real screen is on SPI.
func (w ScreenWiring) UsesSPI() bool { return !w.Virtual && w.Screen.Chip == lcd }

// UsesGPIO reports whether the screen or the encoder has a real pin of its own.
func (w ScreenWiring) UsesGPIO() bool { return w.UsesSPI() || !w.Virtual && w.HasEncoder() }

// ScreenChips names the screens that have a driver.
func ScreenChips() []string { return []string{string(oled), string(lcd)} }

// ScreenChoice is a screen and an encoder in the few words of a unit's settings.
type ScreenChoice struct {
	Chip    string // or "" for none
	Flip    bool
	Encoder string // its pins as "A,B,PUSH", or "" for none
}

// ScreenChoice is what the profile itself says.
func (p *Profile) ScreenChoice() (c ScreenChoice) {
	if s := p.Screen; s != nil {
		c.Chip, c.Flip = string(s.Chip), s.Flip
	}
	if e := p.Encoder; e != nil {
		c.Encoder = strings.ReplaceAll(string(e.A+","+e.B+","+e.Push), "GPIO", "")
	}
	return c
}

// WithScreen returns a copy of the profile that has another screen and encoder, or why
// they do not fit. An ILI9341 that the profile lacks goes on the first chip select of
// SPI0 that the ADC leaves, with D/C on GPIO25.
func (p *Profile) WithScreen(c ScreenChoice) (*Profile, error) {
	if c == p.ScreenChoice() {
		return p, nil
	}
	with := *p
	with.Screen, with.Encoder = nil, nil
	if chip := word(fold([]byte(c.Chip))); chip != "" {
		s := screen{Chip: chip}
		if p.Screen != nil && p.Screen.Chip == chip {
			s = *p.Screen
		} else if chip == lcd {
			if s.DC = gpioPin(25); p.ADC != nil && p.ADC.Port.name() == s.Port.name() {
				s.Port = "SPI0.1"
			}
		}
		s.Flip, with.Screen = c.Flip, &s
	}
	if c.Encoder != "" {
		pins := strings.Split(c.Encoder, ",")
		if len(pins) != 3 {
			return nil, errors.New("an encoder takes three GPIO numbers, for A, B and its switch, such as 20,21,12")
		}
		e := encoder{HalfStep: p.Encoder != nil && p.Encoder.HalfStep}
		for i, at := range []*pin{&e.A, &e.B, &e.Push} {
			if err := at.UnmarshalText([]byte(pins[i])); err != nil {
				return nil, err
			}
		}
		with.Encoder = &e
	}
	return &with, with.Check(nil, nil)
}
