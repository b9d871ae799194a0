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
		{"MIDI on a Zero 2 W", "", "Raspberry Pi Zero 2 W Rev 1.0", uart, "enable_uart=1 dtoverlay=miniuart-bt core_freq=250 core_freq_min=250"},
		{"MIDI on a Pi 400", "", "Raspberry Pi 400 Rev 1.0", uart, "enable_uart=1 dtoverlay=miniuart-bt core_freq=500 core_freq_min=500"},
		{"the player chose a core clock", "enable_uart=1\ncore_freq=550\n", pi4, uart, "dtoverlay=miniuart-bt core_freq=550 core_freq_min=550"},
		{"Bluetooth was turned off", "enable_uart=1\ndtoverlay=disable-bt\n", pi4, uart, ""},
		{"another UART on a Pi 4", "", pi4, Buses{UART: true, Port: 3}, "dtoverlay=uart3"},
		{"another UART on a Compute Module 5", "dtparam=uart0\n", "Raspberry Pi Compute Module 5 Rev 1.0", Buses{UART: true, Port: 2}, "dtoverlay=uart2-pi5"},
		{"a pi-Stomp's socket", "enable_uart=1\ndtoverlay=miniuart-bt\n", pi4, Buses{UART: true, Skewed: true}, "dtoverlay=midi-uart0"},
		{"the same on a Pi 5", "", pi5, Buses{UART: true, Skewed: true}, "dtoverlay=uart0-pi5 dtoverlay=midi-uart0-pi5"},
		{"a screen", "#dtparam=i2c_arm=on\n", pi4, Buses{I2C: true}, "dtparam=i2c_arm=on"},
		{"Bluetooth was moved aside", "enable_uart=1\ndtoverlay=miniuart-bt,krnbt=on\n", pi4, uart, ""},
		{"MIDI on a Pi 5", "enable_uart=1\n", pi5, uart, "dtoverlay=uart0-pi5"},
		{"raspi-config did it on a Pi 5", "dtparam=uart0=on\n", pi5, uart, ""},
		{"nothing is wired", "", pi4, Buses{}, ""},
	} {
		lines := readBootConfig(c.config).lacks(c.need, generation(c.model))
		if got := strings.Join(lines, " "); got != c.want {
			t.Errorf("%s: adds %q, want %q", c.name, got, c.want)
		}
		after := appendBootConfig(c.config, lines)
		if again := readBootConfig(after).lacks(c.need, generation(c.model)); again != nil || !strings.HasPrefix(after, c.config) {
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

func TestFlashNamesWhatOnlyThePlayerCanMendInConfigTxt(t *testing.T) {
	for _, c := range []struct {
		config string
		need   Buses
		want   string
	}{
		{"", Buses{UART: true}, ""},
		{"dtoverlay=midi-uart0\n", Buses{UART: true, Skewed: true}, ""},
		{"dtoverlay=midi-uart0\n", Buses{UART: true}, "Remove dtoverlay=midi-uart0"},
		{"dtoverlay=disable-bt\n", Buses{UART: true}, "remove dtoverlay=disable-bt"},
		{"", Buses{UART: true, Port: 3}, "has no /dev/ttyAMA3"},
	} {
		p := plan{pi: facts{"config.txt": c.config, "model": "Raspberry Pi 3 Model B"}, files: map[string][]byte{}}
		err := p.buses(c.need)
		if said := strings.Join(p.notes, "\n"); err != nil || !strings.Contains(said, c.want) || (said == "") != (c.want == "") {
			t.Errorf("%q for %+v: said %q, %v; want %q", c.config, c.need, said, err, c.want)
		}
	}
}
