// Package config is a unit's own settings, as against a preset's: the card, the
// controller map, MIDI out and the screen. A flag beats a stored setting, which beats the
// board profile.
package config

import (
	"treadle/board"
	"treadle/board/audio"
)

// Values has a field for every key. Zero leaves the choice to the next in line.
type Values struct {
	Audio         audio.Config
	Controls      string
	MIDIOut, Keys string
	Clock, Thru   bool
	Screen        board.ScreenChoice
}

// key is one setting. The command, its help, the socket and the editor all
// derive from its row.
type key struct {
	name, flag, standard, help string
	field                      func(*Values) field
	// offer lists what can be chosen here and now. Other values may be typed.
	offer func() []string
}

// Keys that other packages single out.
const (
	Controls   = "controls"
	input      = "audio.input"
	voiceInput = "audio.voice_input"
	screen     = "screen"
	encoder    = "encoder"
)

var keys = []key{
	{"audio.device", "audio", "auto", "Part of the sound card's name; auto is any USB card",
		func(v *Values) field { return text{&v.Audio.Device, "auto"} }, audio.CardNames},
	{input, "input", "1", "The guitar's input, from 1; 1,2 for stereo",
		func(v *Values) field { return inputs{&v.Audio.Inputs} }, always("1", "2", "1,2")},
	{voiceInput, "voice-input", "0", "The microphone's input, from 1; 0 for none",
		func(v *Values) field { return number{&v.Audio.VoiceInput, 0, 64} }, always("0", "1", "2")},
	{"audio.rate", "rate", "48000", "The sample rate, in Hz",
		func(v *Values) field { return number{&v.Audio.Rate, 8000, 192000} }, always("44100", "48000", "96000")},
	{"audio.buffer", "buffer", "64", "The frames in a buffer; more is safer, and later",
		func(v *Values) field { return number{&v.Audio.Buffer, 16, 8192} }, always("32", "48", "64", "96", "128", "256", "512")},
	{"audio.periods", "periods", "3", "The buffers that the card holds; more is safer, and later",
		func(v *Values) field { return number{&v.Audio.Periods, 2, 16} }, always("2", "3", "4")},
	{"audio.channels", "channels", "1", "2 for stereo out of a mono guitar",
		func(v *Values) field { return number{&v.Audio.Channels, 1, 2} }, always("1", "2")},
	{Controls, "controls", "default", "The map of MIDI controls",
		func(v *Values) field { return text{&v.Controls, ""} }, always()},
	{"midi_out", "midi-out", "none", "Where MIDI is sent: part of a port's name, a path, or din",
		func(v *Values) field { return text{&v.MIDIOut, "none"} }, plugged("midi-out")},
	{"midi_clock", "", "false", "Send the tempo to midi_out as MIDI clock",
		func(v *Values) field { return toggle{&v.Clock} }, always()},
	{"midi_thru", "", "false", "Pass incoming MIDI on to midi_out",
		func(v *Values) field { return toggle{&v.Thru} }, always()},
	{"keys", "keys", "none", "A pedal that types keys, if its name does not say that it is a pedal",
		func(v *Values) field { return text{&v.Keys, "none"} }, plugged("keys")},
	{screen, "", "none", "The screen's chip: ssd1306 on I2C, or ili9341 on SPI",
		func(v *Values) field { return choice{text{&v.Screen.Chip, "none"}, board.ScreenChips()} }, board.ScreenChips},
	{"screen_flip", "", "false", "The screen is mounted upside down",
		func(v *Values) field { return toggle{&v.Screen.Flip} }, always()},
	{encoder, "", "none", "The GPIO numbers of the screen's encoder: A,B,switch",
		func(v *Values) field { return text{&v.Screen.Encoder, "none"} }, always("20,21,12")},
}

// wired is what a board profile says.
func wired(p *board.Profile) Values {
	c := audio.Config{
		Virtual: p.Virtual, Device: p.Audio.Device, VoiceInput: p.Audio.VoiceInput,
		Rate: p.Audio.Rate, Buffer: p.Audio.Buffer, Periods: p.Periods, Channels: p.Channels,
	}
	if p.Audio.Input != 0 {
		c.Inputs = []int{p.Audio.Input}
	}
	for _, level := range p.Audio.Mixer {
		c.Mixer = append(c.Mixer, audio.Level(level))
	}
	return Values{Audio: c, Screen: p.ScreenChoice()}
}

func always(choices ...string) func() []string { return func() []string { return choices } }

func plugged(kind string) func() []string {
	return func() (names []string) {
		for _, d := range board.Devices() {
			if d.Kind == kind {
				names = append(names, d.Name)
			}
		}
		return names
	}
}
