package header

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheHeaderIsFoundByItsLabel(t *testing.T) {
	const link, locked = "a link to gpiochip0", "locked"
	for _, c := range []struct {
		story string
		chips map[string]string // labels by number
		want  string            // the header's device, or a part of the warning
	}{
		{"a Pi 4", map[string]string{"0": "pinctrl-bcm2711", "1": "raspberrypi-exp-gpio", "4": link}, "gpiochip0"},
		{"a Pi 5 on an early kernel", map[string]string{"0": "gpio-brcmstb@107d508500", "4": "pinctrl-rp1"}, "gpiochip4"},
		{"a Pi 5 with another pin controller first", map[string]string{"10": "pinctrl-other", "11": locked, "15": "pinctrl-rp1"}, "gpiochip15"},
		{"a simulated chip", map[string]string{"0": "9030000.pl061", "1": "pinctrl-sim"}, "gpiochip1"},
		{"a laptop", map[string]string{"0": "INT34BB:00"}, "no Raspberry Pi GPIO chip"},
		{"no chip at all", nil, "no Raspberry Pi GPIO chip"},
		{"a user outside the group", map[string]string{"0": locked}, "join the gpio group"},
	} {
		dev := t.TempDir()
		devices := 0
		for number, label := range c.chips {
			path := filepath.Join(dev, "gpiochip"+number)
			var err error
			if label == link {
				err = os.Symlink("gpiochip0", path)
			} else {
				devices++
				err = os.WriteFile(path, []byte(label), 0o600)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		chips := chipsIn(dev, func(path string) (string, error) {
			label, err := os.ReadFile(path)
			if string(label) == locked {
				return "", fs.ErrPermission
			}
			return string(label), err
		})
		got := ""
		for _, chip := range chips {
			if chip.Header {
				got += filepath.Base(chip.Path)
			}
		}
		if _, err := headerLabel(chips, gpioLoss); err != nil && strings.Contains(err.Error(), c.want) {
			got += c.want
		}
		if got != c.want || len(chips) != devices {
			t.Errorf("%s: got %q from %+v, want %q", c.story, got, chips, c.want)
		}
	}
}

func TestLinesAreFoundByNameAndOnAPiByNumber(t *testing.T) {
	// The first names of the kernel's device tree for a Pi 4.
	pi := []string{"ID_SDA", "ID_SCL", "SDA1", "SCL1", "GPIO_GCLK", "GPIO5"}
	for _, c := range []struct {
		label     string
		names     []string
		pin, want int
	}{
		{"pinctrl-bcm2711", pi, 5, 5},
		{"pinctrl-bcm2711", pi, 0, 0},
		{"pinctrl-bcm2711", pi, 4, 4},
		{"pinctrl-bcm2711", pi, 17, -1},
		{"pinctrl-sim", []string{"GPIO27", "GPIO17"}, 17, 1},
		{"pinctrl-other", []string{"FAN_POWER"}, 0, -1},
	} {
		if got := lineOffset(c.label, c.names, c.pin); got != c.want {
			t.Errorf("GPIO%d of %s: offset %d, want %d", c.pin, c.label, got, c.want)
		}
	}
}
