package gpio

import (
	"testing"

	"periph.io/x/conn/v3/conntest"
	"periph.io/x/conn/v3/physic"
	"periph.io/x/conn/v3/spi/spitest"
)

// The frames are those of section 6.1 in each of Microchip's datasheets.
func TestADCFrames(t *testing.T) {
	const refused = -1
	for _, c := range []struct {
		story       string
		chip        Chip
		channel     int
		ask, answer []byte
		want        float64
	}{
		{"ground", MCP3008, 0, []byte{0x01, 0x80, 0}, []byte{0, 0, 0}, 0},
		{"the middle, after bits that float high", MCP3008, 5, []byte{0x01, 0xD0, 0}, []byte{0xFF, 0xFA, 0}, 512.0 / 1023},
		{"the reference", MCP3008, 7, []byte{0x01, 0xF0, 0}, []byte{0, 0x03, 0xFF}, 1},
		{"one count of 12 bits", MCP3208, 0, []byte{0x06, 0x00, 0}, []byte{0xFF, 0xE0, 1}, 1.0 / 4095},
		{"the channel's low bits", MCP3208, 3, []byte{0x06, 0xC0, 0}, []byte{0, 0x08, 0}, 2048.0 / 4095},
		{"the channel's high bit", MCP3208, 5, []byte{0x07, 0x40, 0}, []byte{0, 0x0F, 0xFF}, 1},
		{"an empty socket has no null bit", MCP3008, 0, []byte{0x01, 0x80, 0}, []byte{0xFF, 0xFF, 0xFF}, refused},
		{"the transfer fails", MCP3008, 0, nil, nil, refused},
		{"there is no ninth channel", MCP3008, 8, nil, nil, refused},
	} {
		port := &spitest.Playback{Playback: conntest.Playback{DontPanic: true}}
		if c.ask != nil {
			port.Ops = []conntest.IO{{W: c.ask, R: c.answer}}
		}
		adc, err := NewADC(port, c.chip, 500*physic.KiloHertz)
		if err != nil {
			t.Fatal(err)
		}
		got, err := adc.Read(c.channel)
		if err != nil {
			got = refused
		}
		if got != c.want {
			t.Errorf("%s: read %v (%v), want %v", c.story, got, err, c.want)
		}
		if err := port.Close(); err != nil {
			t.Errorf("%s: %v", c.story, err)
		}
	}
}
