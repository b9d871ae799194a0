package header

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Chip is one of the machine's GPIO controllers.
type Chip struct {
	Path   string
	Label  string // "" if it cannot be opened
	Header bool   // it has the 40-pin header's lines
	err    error
}

// Chips lists the GPIO controllers. The header's is known by its label, since
// its number has been 0, 4 and more, by model and by kernel.
func Chips() []Chip { return chipsIn("/dev", readLabel) }

func chipsIn(dev string, readLabel func(path string) (string, error)) (chips []Chip) {
	entries, _ := os.ReadDir(dev) // no folder, no chips
	for _, entry := range entries {
		// Raspberry Pi OS links gpiochip4 to gpiochip0 for old programs.
		if strings.HasPrefix(entry.Name(), "gpiochip") && entry.Type()&fs.ModeSymlink == 0 {
			chip := Chip{Path: filepath.Join(dev, entry.Name())}
			chip.Label, chip.err = readLabel(chip.Path)
			chips = append(chips, chip)
		}
	}
	header := slices.IndexFunc(chips, func(c Chip) bool { return isPi(c.Label) })
	if header < 0 {
		header = slices.IndexFunc(chips, func(c Chip) bool { return strings.HasPrefix(c.Label, "pinctrl-") })
	}
	if header >= 0 {
		chips[header].Header = true
	}
	return chips
}

func isPi(label string) bool {
	return slices.Contains([]string{"pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"}, label)
}

// lineOffset finds a pin among a chip's line names, or returns -1.
//
// Device trees name some of a Pi's lines for their usual job: GPIO0 is ID_SDA,
// and GPIO2 may be SDA1. On a Pi's own chips the offset is the BCM number.
func lineOffset(label string, names []string, number int) int {
	offset := slices.Index(names, "GPIO"+strconv.Itoa(number))
	if offset < 0 && isPi(label) && number < len(names) {
		return number
	}
	return offset
}
