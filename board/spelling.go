package board

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// lastPin is the highest BCM number on the 40-pin header.
const lastPin = 27

// word is a value whose letter case does not matter.
type word string

func fold(text []byte) string { return strings.ToLower(strings.TrimSpace(string(text))) }

func (w *word) UnmarshalText(text []byte) error {
	*w = word(fold(text))
	return nil
}

// pin is a header pin in the form "GPIO17", or "" for none.
type pin string

func gpioPin(number int) pin { return pin("GPIO" + strconv.Itoa(number)) }

func (p *pin) UnmarshalText(text []byte) error {
	digits := fold(text)
	for _, prefix := range []string{"gpio", "bcm"} {
		if rest, ok := strings.CutPrefix(digits, prefix); ok {
			digits = strings.TrimLeft(rest, " _")
			break
		}
	}
	number, err := strconv.ParseUint(digits, 10, 8)
	if err != nil || number > lastPin {
		return fmt.Errorf("%q is not a pin; write its GPIO number from 0 to %d, such as 17 or \"GPIO17\", and not its place on the header", text, lastPin)
	}
	*p = gpioPin(int(number))
	return nil
}

func (p pin) number() int {
	number, _ := strconv.Atoi(strings.TrimPrefix(string(p), "GPIO"))
	return number
}

// spiPort is a bus and a chip select in the form "SPI0.1", or "" for SPI0.0.
type spiPort string

func (s *spiPort) UnmarshalText(text []byte) error {
	digits := strings.TrimPrefix(fold(text), "/dev/")
	digits = strings.TrimPrefix(strings.TrimPrefix(digits, "spidev"), "spi")
	before, after, _ := strings.Cut(digits, ".")
	bus, busErr := strconv.ParseUint(before, 10, 8)
	chip, chipErr := strconv.ParseUint(after, 10, 8)
	if busErr != nil || chipErr != nil {
		return fmt.Errorf("%q is not an SPI port; write the bus and the chip select, such as \"SPI0.0\"", text)
	}
	*s = spiPort(fmt.Sprintf("SPI%d.%d", bus, chip))
	return nil
}

func (s spiPort) name() string { return cmp.Or(string(s), "SPI0.0") }

func (s spiPort) numbers() (bus, chip int) {
	_, _ = fmt.Sscanf(string(s), "SPI%d.%d", &bus, &chip) // "" leaves both 0
	return bus, chip
}

// pins lists what the kernel takes from the header to provide the port.
func (s spiPort) pins() []int {
	switch bus, chip := s.numbers(); bus {
	case 0: // both chip selects, whichever is used
		return []int{7, 8, 9, 10, 11}
	case 1: // the chip selects up to this one
		return []int{19, 20, 21, 18, 17, 16}[:4+min(chip, 2)]
	}
	return nil
}
