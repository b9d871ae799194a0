package board

import (
	"fmt"
	"slices"
	"strings"

	"treadle/gpio"
)

var chips = map[word]gpio.Chip{"mcp3008": gpio.MCP3008, "mcp3208": gpio.MCP3208}

const adcPort = "the ADC's SPI port"

// keyError is a mistake at one key of a profile, such as "footswitch.2.pin".
type keyError struct {
	key string
	error
}

func (e keyError) Key() string   { return e.key }
func (e keyError) Unwrap() error { return e.error }

// inspection keeps the first mistake in a profile, and who has what so far.
type inspection struct {
	mistake error
	owners  map[string]string // by pin, ADC channel or name
}

// Check returns the first mistake in the profile, with a method Key that says
// where it is. action vets what a footswitch does, and target what a pot or
// an expression jack moves; nil accepts anything.
func (p *Profile) Check(action, target func(string) error) error {
	in := &inspection{owners: map[string]string{}}
	in.audio(p)
	in.buses(p)
	for i, f := range p.Footswitches {
		in.footswitch(fmt.Sprint("footswitch.", i), f, action)
	}
	for i, l := range p.LEDs {
		in.led(fmt.Sprint("led.", i), l)
	}
	if p.Relay != nil {
		in.relay(p.Relay)
	}
	for i, w := range p.Pots {
		key := fmt.Sprint("pot.", i)
		in.require(w.Target != "", key, `this pot moves nothing; add a target, such as target = "wah.q"`)
		in.wiper(key, "pot", w, p.ADC, target)
	}
	for i, w := range p.Jacks {
		in.wiper(fmt.Sprint("expression.", i), "expression jack", w, p.ADC, target)
	}
	if p.Screen != nil {
		in.screen(p)
	}
	if p.Encoder != nil {
		in.encoder(p.Encoder)
	}
	return in.mistake
}

func (in *inspection) require(ok bool, key, format string, args ...any) {
	if !ok && in.mistake == nil {
		in.mistake = keyError{key, fmt.Errorf(format, args...)}
	}
}

func (in *inspection) within(key string, value, low, high int) {
	in.require(low <= value && value <= high, key, "%s is %d; it must be from %d to %d", key, value, low, high)
}

func (in *inspection) vet(key string, value word, vet func(string) error) {
	if value != "" && vet != nil {
		err := vet(string(value))
		in.require(err == nil, key, "%w", err)
	}
}

// claim gives a pin or a channel to its owner.
func (in *inspection) claim(key, thing, owner string) {
	other, taken := in.owners[thing]
	in.require(!taken, key, "%s is used by both %s and %s; move one of them", thing, other, owner)
	in.owners[thing] = owner
}

func (in *inspection) claimPin(key, kind, name string, p pin) {
	in.require(p != "", key, "this %s has no pin; add one, such as pin = 17", kind)
	in.claim(key+".pin", string(p), describe(kind, name))
}

func (in *inspection) claimName(key, kind, name string) {
	thing := kind + " " + strings.ToLower(name)
	_, taken := in.owners[thing]
	in.require(!taken, key+".name", "another %s is named %q too; rename one of them", kind, name)
	in.owners[thing] = name
}

func describe(kind, name string) string {
	if name == "" {
		return "an unnamed " + kind
	}
	return fmt.Sprintf("%s %q", kind, name)
}

func (in *inspection) audio(p *Profile) {
	a := p.Audio
	for _, setting := range []struct {
		key              string
		value, low, high int
	}{
		{"audio.input", a.Input, 1, 64},
		{"audio.voice_input", a.VoiceInput, 1, 64},
		{"audio.rate", a.Rate, 8000, 192000},
		{"audio.buffer", a.Buffer, 16, 8192},
		{"audio.periods", p.Periods, 2, 16},
		{"audio.channels", p.Channels, 1, 2},
	} {
		if setting.value != 0 {
			in.within(setting.key, setting.value, setting.low, setting.high)
		}
	}
	in.require(a.VoiceInput != max(a.Input, 1), "audio.voice_input",
		"the voice and the guitar are both on input %d; give each its own", a.VoiceInput)
	for i, level := range a.Mixer {
		in.require(level.Control != "" && level.Value != "", fmt.Sprint("audio.mixer.", i),
			`a mixer level needs both a control and a value, such as control = "Mic" and value = "50%%"`)
	}
}

// buses checks the UART and the ADC, and takes their pins.
func (in *inspection) buses(p *Profile) {
	in.require(p.MIDI.UART == "" || strings.HasPrefix(p.MIDI.UART, "/"), "midi.uart",
		`%q is not a serial port; write its whole path, such as "/dev/ttyAMA0"`, p.MIDI.UART)
	in.require(slices.Contains([]int{0, 31250, 38400}, p.MIDI.Baud), "midi.baud",
		"baud is %d; it must be 31250, or 38400 with the midi-uart0 overlay", p.MIDI.Baud)
	if p.UsesUART() {
		in.claim("midi.uart", string(gpioPin(14)), "the MIDI UART")
		in.claim("midi.uart", string(gpioPin(15)), "the MIDI UART")
	}
	if p.ADC == nil {
		return
	}
	in.require(p.ADC.Chip != "", "adc", `the ADC has no chip; add chip = "MCP3008" or "MCP3208"`)
	in.require(chips[p.ADC.Chip] != 0, "adc.chip", "there is no driver for %q; the chip must be MCP3008 or MCP3208", p.ADC.Chip)
	in.within("adc.clock_khz", orDefault(p.ADC.ClockKHz, defaultClockKHz), 10, 2000)
	if p.readsADC() {
		for _, number := range p.ADC.Port.pins() {
			in.claim("adc.port", string(gpioPin(number)), adcPort)
		}
	}
}

func (in *inspection) footswitch(key string, f footswitch, action func(string) error) {
	in.claimPin(key, "footswitch", f.Name, f.Pin)
	in.claimName(key, "footswitch", f.name())
	in.require(f.Press != "" || f.Hold != "", key, `this footswitch does nothing; add an action, such as press = "bypass"`)
	in.require(!f.Latching || f.Hold == "", key+".hold", "a latching footswitch cannot tell a hold from a press; remove hold")
	in.vet(key+".press", f.Press, action)
	in.vet(key+".hold", f.Hold, action)
}

func (in *inspection) led(key string, l led) {
	in.claimPin(key, "LED", l.Name, l.Pin)
	in.claimName(key, "LED", l.name())
	in.require(l.Shows != "", key, "this LED shows nothing; set shows to %s", meaningsInWords)
	in.require(meanings[l.Shows] != nil || l.showsSwitch(), key+".shows", "an LED cannot show %q; choose %s", l.Shows, meaningsInWords)
}

func (in *inspection) relay(r *relay) {
	plain := r.Pin != "" && r.Set == "" && r.Reset == ""
	latching := r.Pin == "" && r.Set != "" && r.Reset != ""
	in.require(plain || latching, "relay", "a relay needs either pin, or both set and reset if it latches")
	if plain {
		in.require(r.PulseMS == nil, "relay.pulse_ms", "only a latching relay is pulsed; remove pulse_ms, or give set and reset in place of pin")
		in.claim("relay.pin", string(r.Pin), "the relay")
		return
	}
	in.claim("relay.set", string(r.Set), "the relay's set coil")
	in.claim("relay.reset", string(r.Reset), "the relay's reset coil")
	in.within("relay.pulse_ms", orDefault(r.PulseMS, defaultPulseMS), 1, 200)
}

func (in *inspection) wiper(key, kind string, w wiper, converter *adc, target func(string) error) {
	in.require(converter != nil, key, `this %s needs an ADC; add an [adc] table with chip = "MCP3008"`, kind)
	in.require(w.Channel != nil, key, "this %s has no channel; add one from 0 to %d", kind, gpio.Channels-1)
	if in.mistake != nil {
		return
	}
	in.require(0 <= *w.Channel && *w.Channel < gpio.Channels, key+".channel",
		"the %s has no channel %d; its channels are 0 to %d", strings.ToUpper(string(converter.Chip)), *w.Channel, gpio.Channels-1)
	in.claim(key+".channel", fmt.Sprint("ADC channel ", *w.Channel), describe(kind, w.Name))
	in.claimName(key, kind, w.name())
	in.vet(key+".target", w.Target, target)
}

func (in *inspection) screen(p *Profile) {
	s := p.Screen
	in.require(s.Chip != "", "screen", `the screen has no chip; add chip = "SSD1306" or "ILI9341"`)
	in.require(s.Chip == oled || s.Chip == lcd, "screen.chip", "there is no driver for %q; the chip must be SSD1306 or ILI9341", s.Chip)
	if s.Chip == oled {
		in.require(s.Port == "" && s.DC == "" && s.Reset == "" && s.ClockKHz == 0, "screen",
			"an SSD1306 is on I2C, at GPIO2 and GPIO3; remove port, dc, reset and clock_khz")
		in.claim("screen.chip", string(gpioPin(2)), "the screen's I2C bus")
		in.claim("screen.chip", string(gpioPin(3)), "the screen's I2C bus")
		return
	}
	in.require(!p.readsADC() || p.ADC.Port.name() != s.Port.name(), "screen.port",
		"%s is used by both the ADC and the screen; give each a chip select of its own", s.Port.name())
	for _, number := range s.Port.pins() {
		if line := string(gpioPin(number)); in.owners[line] != adcPort {
			in.claim("screen.port", line, "the screen's SPI port")
		}
	}
	in.require(s.DC != "", "screen", "an ILI9341 needs its D/C pin; add one, such as dc = 25")
	in.claim("screen.dc", string(s.DC), "the screen's D/C pin")
	if s.Reset != "" {
		in.claim("screen.reset", string(s.Reset), "the screen's reset pin")
	}
	if s.ClockKHz != 0 {
		in.within("screen.clock_khz", s.ClockKHz, 1000, 64000)
	}
}

func (in *inspection) encoder(e *encoder) {
	in.require(e.A != "" && e.B != "" && e.Push != "", "encoder", "an encoder needs three pins, such as a = 20, b = 21 and push = 12")
	in.claim("encoder.a", string(e.A), "the encoder's A")
	in.claim("encoder.b", string(e.B), "the encoder's B")
	in.claim("encoder.push", string(e.Push), "the encoder's switch")
}
