package deploy

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// bootConfig holds the values in config.txt that decide whether the buses are on,
// by name: "spi", "enable_uart", "core_freq", "dtoverlay=miniuart-bt".
type bootConfig map[string]string

// readBootConfig takes a setting as on only where it applies to every model, and
// as off wherever it is turned off. A doubt thus costs one more line at the end.
func readBootConfig(text string) bootConfig {
	c, everyModel := bootConfig{}, true
	set := func(name, value string) {
		if everyModel || !isOn(value) {
			c[name] = value
		}
	}
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch key, value, _ := strings.Cut(line, "="); {
		case strings.HasPrefix(line, "["):
			everyModel = strings.HasPrefix(line, "[all]")
		case key == "enable_uart", key == "core_freq" && everyModel:
			set(key, value)
		case key == "dtoverlay":
			name, _, _ := strings.Cut(value, ",")
			set("dtoverlay="+name, "on")
		case key == "dtparam":
			for param := range strings.SplitSeq(value, ",") {
				name, state, _ := strings.Cut(param, "=")
				set(name, cmp.Or(state, "on"))
			}
		}
	}
	return c
}

func isOn(value string) bool { return slices.Contains([]string{"on", "1", "true", "yes"}, value) }

func (c bootConfig) on(name string) bool { return isOn(c[name]) }

// lacks returns the lines that must be added to turn the buses on.
func (c bootConfig) lacks(need Buses, model int) []string {
	var lines []string
	if need.SPI && !c.on("spi") {
		lines = append(lines, "dtparam=spi=on")
	}
	if need.I2C && !c.on("i2c_arm") && !c.on("i2c") {
		lines = append(lines, "dtparam=i2c_arm=on")
	}
	if !need.UART {
		return lines
	}
	switch overlay := uartOverlay("uart", model, need.Port); {
	case need.Port == 0 && model < 5:
		lines = append(lines, c.freeFirstUART(model)...)
	case !c.on(overlay) && (need.Port != 0 || !c.on("uart0")):
		lines = append(lines, overlay)
	}
	if skew := uartOverlay("midi-uart", model, need.Port); need.Skewed && !c.on(skew) {
		lines = append(lines, skew)
	}
	return lines
}

// freeFirstUART returns the lines that put /dev/ttyAMA0 on GPIO14 and GPIO15. Before
// the Pi 5 it belongs to Bluetooth, which then gets the mini UART. That one's rate
// follows the core clock, so the clock is held still.
func (c bootConfig) freeFirstUART(model int) (lines []string) {
	if !c.on("enable_uart") {
		lines = append(lines, "enable_uart=1")
	}
	if c.on("dtoverlay=disable-bt") || c.on("dtoverlay=miniuart-bt") {
		return lines
	}
	mhz := cmp.Or(c["core_freq"], map[int]string{3: "250", 4: "500"}[model])
	return append(lines, "dtoverlay=miniuart-bt", "core_freq="+mhz, "core_freq_min="+mhz)
}

// uartOverlay names a port's overlay of a kind: "uart" turns the port on, and
// "midi-uart" bends its clock so that 38400 baud means 31250.
func uartOverlay(kind string, model, port int) string {
	if model == 5 {
		return fmt.Sprintf("dtoverlay=%s%d-pi5", kind, port)
	}
	return fmt.Sprintf("dtoverlay=%s%d", kind, port)
}

func appendBootConfig(text string, lines []string) string {
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	return text + "\n# Added by treadle flash\n[all]\n" + strings.Join(lines, "\n") + "\n"
}

var serialConsole = regexp.MustCompile(`^console=(serial0|ttyAMA0|ttyS0)(,|$)`)

// withoutSerialConsole takes the login prompt off the UART, where it would eat
// MIDI bytes. It reports whether cmdline.txt had one.
func withoutSerialConsole(cmdline string) (string, bool) {
	first, rest, _ := strings.Cut(cmdline, "\n")
	words := strings.Split(strings.TrimSuffix(first, "\r"), " ")
	kept := slices.DeleteFunc(slices.Clone(words), serialConsole.MatchString)
	return strings.Join(kept, " ") + "\n" + rest, len(kept) < len(words)
}
