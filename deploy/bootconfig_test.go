package deploy

import (
	"strings"
	"testing"
)

func TestOnlyWhatConfigTxtLacksIsAdded(t *testing.T) {
	const pi4, pi5 = "Raspberry Pi 4 Model B Rev 1.4", "Raspberry Pi 5 Model B Rev 1.0"
	spi, uart := Buses{SPI: true}, Buses{UART: true}
	for _, c := range []struct {
		name, config, model string
		need                Buses
		want                string
	}{
		{"commented out", "#dtparam=spi=on\n", pi4, spi, "dtparam=spi=on"},
		{"on already", "dtparam=spi=on\r\n", pi4, spi, ""},
		{"on among others", "dtparam=i2c_arm=on,spi\n", pi4, spi, ""},
		{"turned off later", "dtparam=spi=on\n[pi4]\ndtparam=spi=off", pi4, spi, "dtparam=spi=on"},
		{"on for another model", "[cm4]\ndtparam=spi=on\n", pi4, spi, "dtparam=spi=on"},
		{"on after a filter has ended", "[cm4]\notg_mode=1\n[all]\ndtparam=spi=on\n", pi4, spi, ""},
		{"MIDI on a Zero 2 W", "", "Raspberry Pi Zero 2 W Rev 1.0", uart, "enable_uart=1 dtoverlay=disable-bt"},
		{"Bluetooth was moved aside", "enable_uart=1\ndtoverlay=miniuart-bt,krnbt=on\n", pi4, uart, ""},
		{"MIDI on a Pi 5", "enable_uart=1\n", pi5, uart, "dtoverlay=uart0-pi5"},
		{"raspi-config did it on a Pi 5", "dtparam=uart0=on\n", pi5, uart, ""},
		{"nothing is wired", "", pi4, Buses{}, ""},
	} {
		lines := readBootConfig(c.config).lacks(c.need, c.model)
		if got := strings.Join(lines, " "); got != c.want {
			t.Errorf("%s: adds %q, want %q", c.name, got, c.want)
		}
		after := appendBootConfig(c.config, lines)
		if again := readBootConfig(after).lacks(c.need, c.model); again != nil || !strings.HasPrefix(after, c.config) {
			t.Errorf("%s: %q still lacks %q, or lost something", c.name, after, again)
		}
	}
}

func TestOnlyTheHeadersConsoleLeavesCmdlineTxt(t *testing.T) {
	for _, c := range []struct{ before, want string }{
		{"console=serial0,115200 console=tty1 root=PARTUUID=1-02", "console=tty1 root=PARTUUID=1-02\n"},
		{"dyndbg=\"a  b\" console=ttyAMA0 console=ttyS0,9600\r\n", "dyndbg=\"a  b\"\n"},
		{"console=ttyAMA10,115200 rootwait\n", "console=ttyAMA10,115200 rootwait\n"},
	} {
		if got, had := withoutSerialConsole(c.before); got != c.want || had != (c.before != c.want) {
			t.Errorf("%q became %q, %v; want %q", c.before, got, had, c.want)
		}
	}
}

func TestTheProfilesRateMustAgreeWithTheOverlay(t *testing.T) {
	const overlay = "dtoverlay=midi-uart0\n"
	for _, c := range []struct {
		config string
		skewed bool
		want   string
	}{
		{"", false, ""},
		{overlay, true, ""},
		{overlay, false, "Remove the midi-uart0 overlay"},
		{"", true, "remove the baud line"},
	} {
		p := plan{pi: facts{"config.txt": c.config}, files: map[string][]byte{}}
		err := p.buses(Buses{UART: true, Skewed: c.skewed})
		if said := strings.Join(p.notes, "\n"); err != nil || !strings.Contains(said, c.want) || (said == "") != (c.want == "") {
			t.Errorf("%q with 38400 baud %v: said %q, %v; want %q", c.config, c.skewed, said, err, c.want)
		}
	}
}
