package health

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"treadle/board"
)

func (u unit) midi() []Finding {
	const topic = "MIDI"
	var findings []Finding
	for _, d := range u.devices {
		if d.Kind == "midi" {
			findings = append(findings, usable(topic, d))
		}
	}
	if u.profile.MIDI.UART != "" && !u.profile.Virtual {
		findings = append(findings, u.din())
	}
	switch {
	case len(findings) > 0:
		return findings
	case u.profile.Virtual || len(u.profile.Jacks) > 0:
		return []Finding{good(topic, "no controller is plugged in; this board has a treadle of its own")}
	}
	return []Finding{{topic, Doubtful, "no controller is plugged in", "plug in a USB MIDI pedal or interface; the pedal finds it at any time"}}
}

func (u unit) din() Finding {
	const topic = "MIDI"
	port := u.profile.MIDI.UART
	if _, err := fs.Stat(u.root, strings.TrimPrefix(path.Clean(port), "/")); err != nil {
		mend := "plug the adapter in, or 'treadle flash' again with a --board that names its port"
		if u.profile.UsesUART() {
			mend = "'treadle flash' with this --board turns the UART on; then reboot"
		}
		return Finding{topic, Broken, "the DIN socket's port " + port + " is missing", mend}
	}
	// The Pi's firmware turns console=serial0 into the name of the port that it links to.
	name := path.Base(port)
	at := slices.IndexFunc(u.devices, func(d board.Device) bool { return d.Path == port })
	if at >= 0 {
		name = u.devices[at].Name
	}
	for _, word := range strings.Fields(read(u.root, "proc/cmdline")) {
		console, _, _ := strings.Cut(word, ",")
		if console == "console="+name {
			return Finding{topic, Broken, "the kernel's console is on " + port + " and takes its MIDI",
				"'treadle flash' with this --board takes it out of cmdline.txt; then reboot"}
		}
	}
	if at >= 0 {
		return usable(topic, u.devices[at])
	}
	return good(topic, port)
}

func (u unit) gpio() Finding {
	if !u.profile.UsesGPIO() && !u.profile.ScreenWiring().UsesGPIO() {
		return good("GPIO", "this board uses none")
	}
	if at := slices.IndexFunc(u.devices, func(d board.Device) bool { return d.Header }); at >= 0 {
		return usable("GPIO", u.devices[at])
	}
	// A chip that cannot be opened does not tell its label.
	if at := slices.IndexFunc(u.devices, func(d board.Device) bool { return d.Kind == "gpio" && d.Problem != "" }); at >= 0 {
		return usable("GPIO", u.devices[at])
	}
	return Finding{"GPIO", Broken, "no chip has a Raspberry Pi's header pins, so switches, LEDs and the relay cannot work",
		"run this board on a Pi, or give --board desktop to 'treadle flash' or 'treadle run'"}
}

func (u unit) spi() Finding {
	if !u.profile.UsesSPI() && u.profile.ScreenWiring().UsesSPI() {
		return good("SPI", "only the screen uses it")
	}
	if !u.profile.UsesSPI() {
		return good("SPI", "this board uses none")
	}
	port := cmp.Or(string(u.profile.ADC.Port), "SPI0.0")
	if at := slices.IndexFunc(u.devices, func(d board.Device) bool { return d.Kind == "spi" && d.Name == port }); at >= 0 {
		return usable("SPI", u.devices[at])
	}
	return Finding{"SPI", Broken, port + " is missing, so the pots and the expression jack cannot be read",
		"'treadle flash' with this --board adds dtparam=spi=on to config.txt; then reboot"}
}

// adc asks the chip itself, once its port is known to be there.
func (u unit) adc() []Finding {
	if !u.profile.UsesSPI() || u.spi().Verdict != Good {
		return nil
	}
	if err := u.probeADC(); err != nil {
		cause, mend, _ := strings.Cut(err.Error(), "; ")
		return []Finding{{"ADC", Broken, cause, mend}}
	}
	return []Finding{good("ADC", "it answers")}
}

func usable(topic string, d board.Device) Finding {
	name := strings.TrimSpace(fmt.Sprintf("%s (%s)", d.Name, d.Path))
	if d.Problem == "" {
		return good(topic, name)
	}
	cause, mend, _ := strings.Cut(d.Problem, "; ")
	return Finding{topic, Broken, name + ": " + cause, mend}
}
