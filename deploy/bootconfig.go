package deploy

import (
	"regexp"
	"slices"
	"strings"
)

// bootConfig holds the settings in config.txt that decide whether SPI and the
// UART are on, by name: "spi", "enable_uart", "dtoverlay=disable-bt".
type bootConfig map[string]bool

// readBootConfig takes a setting as on only where it applies to every model, and
// as off wherever it is turned off. A doubt thus costs one more line at the end.
func readBootConfig(text string) bootConfig {
	c, everyModel := bootConfig{}, true
	set := func(name string, on bool) {
		if everyModel || !on {
			c[name] = on
		}
	}
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch key, value, _ := strings.Cut(line, "="); {
		case strings.HasPrefix(line, "["):
			everyModel = strings.HasPrefix(line, "[all]")
		case key == "enable_uart":
			set(key, value == "1")
		case key == "dtoverlay":
			name, _, _ := strings.Cut(value, ",")
			set("dtoverlay="+name, true)
		case key == "dtparam":
			for param := range strings.SplitSeq(value, ",") {
				name, state, _ := strings.Cut(param, "=")
				set(name, slices.Contains([]string{"", "on", "1", "true", "yes"}, state))
			}
		}
	}
	return c
}

// lacks returns the lines that must be added to turn the buses on. The UART is
// the PL011, /dev/ttyAMA0, on GPIO14 and GPIO15. Before the Pi 5 it belongs to
// Bluetooth, and the header has only the mini UART, whose rate follows the core clock.
func (c bootConfig) lacks(need Buses, model string) []string {
	var lines []string
	if need.SPI && !c["spi"] {
		lines = append(lines, "dtparam=spi=on")
	}
	switch {
	case !need.UART:
	case strings.HasPrefix(model, "Raspberry Pi 5") || strings.Contains(model, "Compute Module 5"):
		if !c["uart0"] && !c["dtoverlay=uart0-pi5"] {
			lines = append(lines, "dtoverlay=uart0-pi5")
		}
	default:
		if !c["enable_uart"] {
			lines = append(lines, "enable_uart=1")
		}
		if !c["dtoverlay=disable-bt"] && !c["dtoverlay=miniuart-bt"] {
			lines = append(lines, "dtoverlay=disable-bt")
		}
	}
	return lines
}

// skewsUART reports an overlay that bends the UART's clock so that 38400 baud
// means 31250, which spoils a port that is set to 31250 directly.
func (c bootConfig) skewsUART() bool {
	return c["dtoverlay=midi-uart0"] || c["dtoverlay=midi-uart0-pi5"]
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
