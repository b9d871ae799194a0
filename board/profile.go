package board

import (
	"cmp"
	"embed"
	"fmt"
	"path"
	"slices"
	"strings"
)

// Profile names a unit's sound card and says what is wired where. It is
// decoded from TOML, and Check says whether it makes sense.
type Profile struct {
	Name    string `toml:"name"`
	Virtual bool   `toml:"virtual"` // simulate the pins and the ADC, and play without a card

	// Zero values leave the choice to the sound card's defaults.
	Audio struct {
		Device     string `toml:"device"`
		Input      int    `toml:"input"`
		VoiceInput int    `toml:"voice_input"`
		Rate       int    `toml:"rate"`
		Buffer     int    `toml:"buffer"`
		Mixer      []struct {
			Control string `toml:"control"`
			Value   string `toml:"value"`
		} `toml:"mixer"`
	} `toml:"audio"`
	// These keys of [audio] stand apart, since Audio's type is spelled out in other programs.
	Periods  int `toml:"audio.periods"`  // buffers in the card's ring
	Channels int `toml:"audio.channels"` // 2 for stereo out

	MIDI struct {
		UART string `toml:"uart"` // the serial port with a DIN socket
		Baud int    `toml:"baud"`
	} `toml:"midi"`

	Footswitches []footswitch `toml:"footswitch"`
	LEDs         []led        `toml:"led"`
	Relay        *relay       `toml:"relay"`
	ADC          *adc         `toml:"adc"`
	Pots         []wiper      `toml:"pot"`
	Jacks        []wiper      `toml:"expression"`
	Screen       *screen      `toml:"screen"`
	Encoder      *encoder     `toml:"encoder"`
}

type footswitch struct {
	Name           string `toml:"name"`
	Pin            pin    `toml:"pin"`
	Press          word   `toml:"press"`
	Hold           word   `toml:"hold"`
	Latching       bool   `toml:"latching"`
	NormallyClosed bool   `toml:"normally_closed"`
}

type led struct {
	Name      string `toml:"name"`
	Pin       pin    `toml:"pin"`
	Shows     word   `toml:"shows"`
	ActiveLow bool   `toml:"active_low"`
}

// relay has either Pin, or Set and Reset.
type relay struct {
	Pin       pin  `toml:"pin"`
	Set       pin  `toml:"set"`
	Reset     pin  `toml:"reset"`
	PulseMS   *int `toml:"pulse_ms"`
	ActiveLow bool `toml:"active_low"`
}

type adc struct {
	Chip     word    `toml:"chip"`
	Port     spiPort `toml:"port"`
	ClockKHz *int    `toml:"clock_khz"`
}

// wiper is a pot or an expression jack.
type wiper struct {
	Name    string `toml:"name"`
	Channel *int   `toml:"channel"`
	Target  word   `toml:"target"`
	Reverse bool   `toml:"reverse"`
}

// A part with no name is known by where it is wired.
func (f footswitch) name() string { return cmp.Or(f.Name, string(f.Pin)) }
func (l led) name() string        { return cmp.Or(l.Name, string(l.Pin)) }
func (w wiper) name() string      { return cmp.Or(w.Name, fmt.Sprint("channel ", *w.Channel)) }

func orDefault(given *int, otherwise int) int {
	if given == nil {
		return otherwise
	}
	return *given
}

// UsesGPIO reports whether anything is wired to a real pin.
func (p *Profile) UsesGPIO() bool {
	return !p.Virtual && (len(p.Footswitches) > 0 || len(p.LEDs) > 0 || p.Relay != nil)
}

// UsesSPI reports whether a real ADC has to be read.
func (p *Profile) UsesSPI() bool { return !p.Virtual && p.readsADC() }

func (p *Profile) readsADC() bool { return p.ADC != nil && len(p.Pots)+len(p.Jacks) > 0 }

// UsesUART reports whether MIDI comes in on the header's serial port. A USB
// serial adapter does not count.
func (p *Profile) UsesUART() bool {
	return slices.Contains([]string{"/dev/serial0", "/dev/ttyAMA0", "/dev/ttyS0"}, p.MIDI.UART)
}

//go:embed profiles/*.toml
var profiles embed.FS

// Builtin returns the text of a built-in profile, named in any letter case.
func Builtin(name string) (toml []byte, ok bool) {
	toml, err := profiles.ReadFile("profiles/" + strings.ToLower(name) + ".toml")
	return toml, err == nil
}

// Builtins lists the names of the built-in profiles.
func Builtins() (names []string) {
	entries, _ := profiles.ReadDir("profiles") // embedded, so it cannot fail
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), path.Ext(entry.Name())))
	}
	return names
}
