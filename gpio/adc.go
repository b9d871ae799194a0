package gpio

import (
	"errors"
	"fmt"

	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi"
)

// Chip is a kind of ADC. Its value is its resolution in bits.
type Chip int

// Microchip's eight-channel converters.
const (
	MCP3008 Chip = 10
	MCP3208 Chip = 12
)

// Channels is how many inputs a Chip has, numbered from 0.
const Channels = 8

var errNoAnswer = errors.New("no converter answers")

// ADC reads voltages over SPI.
type ADC struct {
	conn        spi.Conn
	chip        Chip
	ask, answer [3]byte
}

// NewADC connects to a chip. A clock of 500 kHz suits both at 3.3 V.
func NewADC(port spi.Port, chip Chip, clock physic.Frequency) (*ADC, error) {
	if chip != MCP3008 && chip != MCP3208 {
		return nil, fmt.Errorf("there is no %d-bit converter", chip)
	}
	conn, err := port.Connect(clock, spi.Mode0, 8)
	if err != nil {
		return nil, err
	}
	return &ADC{conn: conn, chip: chip}, nil
}

// Read converts one channel, as a fraction of the reference voltage from 0 to 1.
func (a *ADC) Read(channel int) (float64, error) {
	if channel < 0 || channel >= Channels {
		return 0, fmt.Errorf("there is no channel %d; the converter has 0 to %d", channel, Channels-1)
	}
	// A start bit, the single-ended bit and the channel are placed so that the
	// answer (one clock to sample, a null bit, the result) ends with the frame.
	ask := uint32(0b11000|channel) << (a.chip + 2)
	a.ask = [3]byte{byte(ask >> 16), byte(ask >> 8), 0}
	if err := a.conn.Tx(a.ask[:], a.answer[:]); err != nil {
		return 0, err
	}
	answer, nullBit := int(a.answer[1])<<8|int(a.answer[2]), 1<<a.chip
	if answer&nullBit != 0 {
		return 0, errNoAnswer
	}
	full := nullBit - 1
	return float64(answer&full) / float64(full), nil
}

// Blank reports whether the last frame had no 1 in it. The chip leaves its output
// floating until the null bit, so with a pull-up there no frame is blank. With
// none, a missing chip and a channel at ground both give one.
func (a *ADC) Blank() bool { return a.answer == [3]byte{} }
