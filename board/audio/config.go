// Package audio keeps a sound card playing. It finds the card by name, agrees a
// format with it, calls the pedal for every buffer, and waits for the card
// whenever it is missing, busy or pulled out. The virtual card needs no hardware.
package audio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const (
	defaultRate, minRate, maxRate       = 48000, 8000, 192000
	defaultBuffer, minBuffer, maxBuffer = 64, 16, 8192
	// Two periods of 64 frames are too few for a full-speed USB card, which moves
	// sound in 1 ms packets and keeps two of them on their way.
	defaultPeriods, minPeriods, maxPeriods = 3, 2, 16
	maxInput                               = 64
)

// Config says which card to play through, and how.
type Config struct {
	// Device is part of the card's name. Without it the first USB card is taken,
	// never one built into the computer.
	Device string
	// Virtual replaces the inputs with Play or a built-in riff. Without a Device
	// a clock replaces the card too.
	Virtual bool
	// Inputs are counted from 1: one, or two for stereo. Nil is input 1.
	Inputs []int
	// VoiceInput is 0 for none. Rate, in Hz, and Buffer, in frames, are 0 for 48000
	// and 64; a card that cannot do them plays at its own.
	VoiceInput, Rate, Buffer int
	// Periods is how many buffers the card holds, 0 for 3. A card that gives no
	// sound, or keeps dropping out, is given more.
	Periods int
	// Channels is 2 for stereo out of one input. There are never fewer than Inputs.
	Channels int
	// AnyInput lets a card that lacks the chosen inputs play from those it has.
	AnyInput bool
	// Play is a WAV file that is looped in place of the card's inputs.
	Play string
	// Mixer is set every time the card is connected. Outputs that it does not name
	// are turned up to unity.
	Mixer []Level
}

// Level is a control of the card's own mixer, and its value as amixer takes it.
type Level struct{ Control, Value string }

// Stream is what a Callback will be given. Channels counts its outputs.
type Stream struct {
	Rate, Channels int
	Voice          bool
}

// Callback fills out from in, on the audio thread. The slices have any one
// length and never overlap; voice is nil without a voice input. A mono guitar
// in a stereo stream is one slice in and two out.
type Callback func(in, out [][]float32, voice []float32)

// checked returns the settings with at least one input, or what is wrong with them.
func (c Config) checked() (Config, error) {
	c.Device = strings.TrimSpace(c.Device)
	c.Inputs = slices.Clone(c.Inputs)
	if len(c.Inputs) == 0 {
		c.Inputs = []int{1}
	}
	for _, input := range c.Inputs {
		if input < 1 || input > maxInput {
			return c, fmt.Errorf("there is no input %d; inputs count from 1 to %d", input, maxInput)
		}
	}
	switch {
	case len(c.Inputs) > 2:
		return c, fmt.Errorf("%d inputs were chosen; choose one, or two for stereo", len(c.Inputs))
	case c.VoiceInput < 0 || c.VoiceInput > maxInput:
		return c, fmt.Errorf("there is no voice input %d; inputs count from 1 to %d", c.VoiceInput, maxInput)
	case slices.Contains(c.Inputs, c.VoiceInput):
		return c, fmt.Errorf("input %d cannot be both the guitar and the voice; change the input or the voice input", c.VoiceInput)
	case c.rate() < minRate || c.rate() > maxRate:
		return c, fmt.Errorf("a rate of %d Hz is out of range; use %d to %d", c.Rate, minRate, maxRate)
	case c.buffer() < minBuffer || c.buffer() > maxBuffer:
		return c, fmt.Errorf("a buffer of %d frames is out of range; use %d to %d", c.Buffer, minBuffer, maxBuffer)
	case c.periods() < minPeriods || c.periods() > maxPeriods:
		return c, fmt.Errorf("%d periods is out of range; use %d to %d", c.Periods, minPeriods, maxPeriods)
	case c.Channels < 0 || c.Channels > 2:
		return c, fmt.Errorf("%d channels is out of range; use 1, or 2 for stereo", c.Channels)
	}
	return c, nil
}

func (c Config) rate() int    { return cmp.Or(c.Rate, defaultRate) }
func (c Config) buffer() int  { return cmp.Or(c.Buffer, defaultBuffer) }
func (c Config) periods() int { return cmp.Or(c.Periods, defaultPeriods) }

// clocked is true when there is no card at all.
func (c Config) clocked() bool { return c.Virtual && c.Device == "" }

// listens is true when the guitar comes from the card.
func (c Config) listens() bool { return !c.Virtual && c.Play == "" }

// highestInput is how many inputs the card must have.
func (c Config) highestInput() int { return max(slices.Max(c.Inputs), c.VoiceInput) }

// fitted is the nearest that a card with so few inputs can do. The guitar comes first.
func (c Config) fitted(inputs int) Config {
	if slices.Max(c.Inputs) > inputs {
		c.Channels, c.Inputs = max(c.Channels, len(c.Inputs)), []int{1}
	}
	if c.VoiceInput > inputs || slices.Contains(c.Inputs, c.VoiceInput) {
		c.VoiceInput = 0
	}
	return c
}
