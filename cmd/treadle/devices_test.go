package main

import (
	"errors"
	"strings"
	"testing"

	"treadle/board"
	"treadle/board/audio"
)

func TestDevicesListing(t *testing.T) {
	for _, c := range []struct {
		story  string
		cards  []audio.Device
		err    error
		others []board.Device
		want   string
	}{
		{"a pedal", []audio.Device{
			{Name: "Solo (hw:1,0)", System: "ALSA", USB: true, Inputs: 2, Outputs: 2, Rate: 48000},
			{Name: "Codec (hw:2,0)", System: "ALSA", Busy: "pipewire"},
		}, nil, []board.Device{
			{Kind: "midi", Name: "FBV\x1b[2J", Path: "/dev/snd/midiC3D0"},
			{Kind: "gpio", Name: "pinctrl-rp1", Path: "/dev/gpiochip0", Header: true},
			{Kind: "spi", Name: "SPI0.0", Path: "/dev/spidev0.0", Problem: "join the spi group"},
		}, `Audio (--audio NAME)
  Solo (hw:1,0)   ALSA, USB, 2 in, 2 out, 48000 Hz
  Codec (hw:2,0)  ALSA, held by pipewire
MIDI (--midi NAME)
  FBV?[2J  /dev/snd/midiC3D0
Serial ports, for DIN MIDI (--midi PATH)
  none
GPIO
  pinctrl-rp1  /dev/gpiochip0, the header's pins
SPI
  SPI0.0  /dev/spidev0.0: join the spi group
`},
		{"no sound system", nil, errors.New("built without PortAudio"), nil,
			"Audio (--audio NAME)\n  none: built without PortAudio\nMIDI (--midi NAME)\n  none; plug in"},
	} {
		var got strings.Builder
		if err := devicesPrint(&got, c.cards, c.err, c.others); err != nil || !strings.HasPrefix(got.String(), c.want) {
			t.Errorf("%s: got %v and\n%s\nwant\n%s", c.story, err, &got, c.want)
		}
	}
}
