package board

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"treadle/firmware/settings"
)

func among(names ...string) func(string) error {
	return func(name string) error {
		if !slices.Contains(names, name) {
			return errors.New("nothing is called " + name)
		}
		return nil
	}
}

func decode(text string) (*Profile, error) {
	p := new(Profile)
	return p, settings.Decode("my.toml", []byte(text), p, func() error {
		return p.Check(
			among("mode", "bypass", "preset.next", "preset.previous", "tap", "tuner", "save"),
			among("position", "wah.q", "wah.mix", "output.level_db"))
	})
}

// profile takes a built-in profile's name, a fixture's path or TOML.
func profile(t testing.TB, source string) *Profile {
	t.Helper()
	if text, ok := Builtin(source); ok {
		source = string(text)
	} else if text, err := os.ReadFile(source); err == nil {
		source = string(text)
	}
	p, err := decode(source)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBuiltinProfiles(t *testing.T) {
	var got []string
	for _, name := range Builtins() {
		p := profile(t, strings.ToUpper(name))
		got = append(got, fmt.Sprint(p.Name, " ", p.Virtual, p.UsesGPIO(), p.UsesSPI(), p.UsesUART()))
	}
	want := []string{
		"desktop false false false false",
		"pi-stomp-v2 false true true true",
		"reference false true true true",
		"virtual true false false false",
	}
	if !slices.Equal(got, want) {
		t.Errorf("name, virtual, GPIO, SPI, UART: got %q, want %q", got, want)
	}
	if _, ok := Builtin("../profiles/desktop"); ok {
		t.Error("a path was taken for a built-in name")
	}
}

func TestTheVirtualBoardIsWiredAsTheReference(t *testing.T) {
	reference, virtual := profile(t, "reference"), profile(t, "virtual")
	virtual.Name, virtual.Virtual, virtual.MIDI = reference.Name, false, reference.MIDI
	virtual.Screen, virtual.Encoder = nil, nil // which a reference board may add
	if !reflect.DeepEqual(virtual, reference) {
		t.Errorf("virtual is %+v, reference is %+v", virtual, reference)
	}
}

func TestFormatOneStillOpens(t *testing.T) {
	want := &Profile{
		Name: "Wah shell",
		Footswitches: []footswitch{
			{Name: "toe", Pin: "GPIO4", Press: "mode", Latching: true},
			{Name: "side", Pin: "GPIO27", Press: "bypass", Hold: "tuner", NormallyClosed: true},
		},
		LEDs:  []led{{Name: "red", Pin: "GPIO0", Shows: "alert", ActiveLow: true}},
		Relay: &relay{Set: "GPIO12", Reset: "GPIO16", PulseMS: new(25), ActiveLow: true},
		ADC:   &adc{Chip: "mcp3208", Port: "SPI1.0", ClockKHz: new(240)},
		Pots:  []wiper{{Name: "mix", Channel: new(0), Target: "wah.mix", Reverse: true}},
		Jacks: []wiper{{Name: "treadle", Channel: new(7), Target: "position"}},
	}
	want.MIDI.UART, want.MIDI.Baud = "/dev/serial0", 38400
	got := profile(t, "testdata/format-1.toml")
	if audio := fmt.Sprint(got.Audio); audio != "{Scarlett 2 1 44100 32 [{Mic 50%}]}" {
		t.Errorf("the audio is %s", audio)
	}
	if got.Audio = want.Audio; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSpellingsMeanTheSame(t *testing.T) {
	const form = "[[footswitch]]\npin = %s\npress = %q\n[adc]\nchip = %q\nport = %s\n"
	want := profile(t, fmt.Sprintf(form, "17", "preset.next", "mcp3008", `"SPI0.1"`))
	for _, c := range [][]any{
		{`"GPIO17"`, "Preset.Next", "MCP3008", `"spi0.1"`},
		{`"gpio17"`, " PRESET.NEXT ", "Mcp3008", `"/dev/spidev0.1"`},
		{`"17"`, "preset.next", "mcp3008", `0.1`},
		{`"GPIO 17"`, "preset.next", "mcp3008", `"spidev0.1"`},
		{`"BCM17"`, "preset.next", "mcp3008", `"0.1"`},
	} {
		if got := profile(t, fmt.Sprintf(form, c...)); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v, want %+v", c, got, want)
		}
	}
}

func TestMistakesNameTheirLineAndCause(t *testing.T) {
	const (
		toe = "[[footswitch]]|name='toe'|press='mode'|"
		adc = "[adc]|chip='MCP3008'|"
		pot = "[[pot]]|target='wah.q'|"
	)
	for _, c := range []struct {
		lines string
		line  int
		cause string
	}{
		{toe + "pin=17|[[led]]|shows='mode'|pin='gpio17'", 7, `GPIO17 is used by both footswitch "toe" and an unnamed LED`},
		{toe + "pin=8|" + adc + pot + "channel=0", 4, "GPIO8 is used by both the ADC's SPI port and"},
		{toe + "pin=17|" + adc + "port='SPI1.1'|" + pot + "channel=0", 4, "GPIO17 is used by both the ADC's SPI port and"},
		{toe + "pin=15|[midi]|uart='/dev/ttyAMA0'", 4, "GPIO15 is used by both the MIDI UART and"},
		{"[relay]|set=12|reset=12", 3, "GPIO12 is used by both the relay's set coil and"},
		{toe + "pin=40", 4, "not its place on the header"},
		{toe + "pin=-1", 4, "is not a pin"},
		{toe + "pin=1.7", 4, "is not a pin"},
		{toe + "pin='P1-11'", 4, "is not a pin"},
		{toe, 1, "has no pin"},
		{toe + "pin=4|[[footswitch]]|name='Toe'|pin=5|press='tap'", 6, `another footswitch is named "Toe"`},
		{"[[footswitch]]|pin=4", 1, "does nothing"},
		{toe + "pin=4|hold='boost'", 5, "nothing is called boost"},
		{toe + "pin=4|hold='save'|latching=on", 5, "cannot tell a hold from a press"},
		{"[[led]]|pin=4", 1, "shows nothing"},
		{"[[led]]|pin=4|shows='tempo'", 3, "choose mode, bypass"},
		{"[relay]|set=12", 1, "both set and reset"},
		{"[relay]|pin=4|set=12|reset=16", 1, "either pin"},
		{"[relay]|pin=4|pulse_ms=40", 3, "only a latching relay"},
		{"[relay]|set=12|reset=16|pulse_ms=0", 4, "from 1 to 200"},
		{adc + pot + "channel=8", 5, "the MCP3008 has no channel 8"},
		{adc + pot + "channel=-1", 5, "no channel -1"},
		{adc + pot, 3, "has no channel"},
		{adc + "[[pot]]|channel=0", 3, "moves nothing"},
		{adc + pot + "channel=1|[[expression]]|channel=1", 7, "ADC channel 1 is used by both"},
		{adc + "[[expression]]|channel=1|target='wah.z'", 5, "nothing is called wah.z"},
		{pot + "channel=0", 1, "needs an ADC"},
		{"[adc]", 1, "has no chip"},
		{"[adc]|chip='ADS1115'", 2, "MCP3008 or MCP3208"},
		{adc + "port='SPI0'", 3, "is not an SPI port"},
		{adc + "clock_khz=500000", 3, "from 10 to 2000"},
		{"[audio]|rate=48", 2, "from 8000 to 192000"},
		{"[audio]|periods=1", 2, "from 2 to 16"},
		{"[audio]|rate=48000|channels=6", 3, "from 1 to 2"},
		{"[audio]|voice_input=1", 2, "both on input 1"},
		{"[[audio.mixer]]|control='Mic'", 1, `value = "50%"`},
		{"[midi]|uart='ttyAMA0'", 2, "whole path"},
		{"[midi]|baud=9600", 2, "31250"},
	} {
		_, err := decode(strings.ReplaceAll(c.lines, "|", "\n"))
		if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("my.toml, line %d: ", c.line)) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v, want line %d and %q", c.lines, err, c.line, c.cause)
		}
	}
}

func TestABusThatIsNotUsedLeavesItsPins(t *testing.T) {
	p := profile(t, "[midi]\nuart='/dev/ttyUSB0'\n[adc]\nchip='MCP3008'\n[[led]]\npin=14\nshows='mode'\n[[led]]\npin=8\nshows='clip'")
	if p.UsesSPI() || p.UsesUART() {
		t.Errorf("SPI %v, UART %v", p.UsesSPI(), p.UsesUART())
	}
}

func TestTheManualAgreesWithTheProfiles(t *testing.T) {
	page := func(name string) string {
		text, err := os.ReadFile("../docs/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	_, example, _ := strings.Cut(page("boards.md"), "```toml\n")
	example, _, _ = strings.Cut(example, "```")
	if p := profile(t, example); !p.UsesGPIO() || !p.UsesSPI() {
		t.Errorf("the example reads as %+v", p)
	}

	// Where each GPIO number is on the 40-pin header.
	places := [...]int{27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13}
	p, guide, drawing := profile(t, "reference"), page("building.md"), page("images/wiring.svg")
	pins := map[string]pin{"Relay": p.Relay.Pin}
	for _, f := range p.Footswitches {
		pins["Footswitch `"+f.Name+"`"] = f.Pin
	}
	for _, l := range p.LEDs {
		pins["LED `"+l.Name+"`"] = l.Pin
	}
	for part, pin := range pins {
		row := fmt.Sprintf("| %s | %d | %d |", part, pin.number(), places[pin.number()])
		label := fmt.Sprintf("%s (pin %d)", pin, places[pin.number()])
		if !strings.Contains(guide, row) || !strings.Contains(drawing, label) {
			t.Errorf("the guide needs %q, and the drawing %q", row, label)
		}
	}
	for _, w := range slices.Concat(p.Pots, p.Jacks) {
		if row := fmt.Sprintf("`%s` | %d | `%s` |", w.Name, *w.Channel, w.Target); !strings.Contains(guide, row) {
			t.Errorf("the guide needs %q", row)
		}
	}
}
