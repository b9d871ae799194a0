// Package keys finds and reads Linux input devices, as which page turners and
// many USB footswitches appear.
package keys

import (
	"math/big"
	"math/bits"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"treadle/midi/internal/folder"
)

// Device is an input device that has keys or buttons.
type Device struct {
	Name, Path string
	Address    string // of a Bluetooth device
	Types      bool   // it has some of a keyboard's keys
	BuiltIn    bool   // it is neither USB, Bluetooth nor made by a program
}

var pedalName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)foot|pedal|page.?(turn|flip)|airturn|blueturn`)
})

// Pedal reports whether the device says that it is for a foot. A racing game's
// pedals say so too, but type nothing.
func (d Device) Pedal() bool { return d.Types && !d.BuiltIn && pedalName().MatchString(d.Name) }

// Finder lists devices from sysfs, without opening any.
type Finder struct {
	Dev, Sys string
	listing  folder.Listing[Device]
}

// System finds this machine's devices.
func System() *Finder { return &Finder{Dev: "/dev/input", Sys: "/sys/class/input"} }

// Devices lists those that are plugged in.
func (f *Finder) Devices() []Device { return f.listing.Of(f.Dev, f.read) }

func (f *Finder) read() (found []Device) {
	entries, _ := os.ReadDir(f.Dev) // a folder that has just gone holds no devices
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), "event") {
			continue
		}
		about := func(name string) string {
			text, _ := os.ReadFile(filepath.Join(f.Sys, entry.Name(), "device", name))
			return strings.TrimSpace(string(text))
		}
		keys := bitmap(about("capabilities/key"))
		if keys.Sign() == 0 {
			continue
		}
		d := Device{Name: about("name"), Path: filepath.Join(f.Dev, entry.Name()), Types: types(keys)}
		switch about("id/bustype") {
		case "0005":
			d.Address = about("uniq")
		case "0003", "0006": // USB and virtual
		default:
			d.BuiltIn = true
		}
		found = append(found, d)
	}
	return found
}

// bitmap reads words in hex, the highest first. Each is as wide as the reading program's long.
func bitmap(text string) *big.Int {
	all := new(big.Int)
	for word := range strings.FieldsSeq(text) {
		if n, ok := new(big.Int).SetString(word, 16); ok {
			all.Lsh(all, bits.UintSize).Or(all, n)
		}
	}
	return all
}

func types(keys *big.Int) bool {
	const power, sleep, wake, firstButton = 116, 142, 143, 0x100
	for code := 1; code < firstButton; code++ {
		if keys.Bit(code) == 1 && code != power && code != sleep && code != wake {
			return true
		}
	}
	return false
}
