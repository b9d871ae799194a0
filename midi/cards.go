package midi

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"treadle/midi/internal/folder"
)

// virtualRaw begins the names of snd-virmidi's devices. Each is a bridge with a
// different stream on either side, and all its subdevices carry the same one.
const virtualRaw = "Virtual Raw MIDI"

// rawDevice is one of ALSA's raw MIDI devices.
type rawDevice struct {
	Device
	card            int
	inputs, outputs int // subdevices: one for each cable
}

// cards finds the raw devices.
type cards struct {
	dev, proc string
	listing   folder.Listing[rawDevice]
}

func systemCards() *cards { return &cards{dev: "/dev/snd", proc: "/proc/asound"} }

func (c *cards) devices() []rawDevice { return c.listing.Of(c.dev, c.read) }

func (c *cards) read() (found []rawDevice) {
	entries, _ := os.ReadDir(c.dev) // a folder that has just gone holds no devices
	for _, entry := range entries {
		var card, number int
		if n, _ := fmt.Sscanf(entry.Name(), "midiC%dD%d", &card, &number); n != 2 {
			continue
		}
		// The name is the first line; an "Input 0" or "Output 0" section follows for each cable.
		about, _ := os.ReadFile(filepath.Join(c.proc, fmt.Sprintf("card%d", card), fmt.Sprintf("midi%d", number)))
		name, cables, _ := strings.Cut(string(about), "\n")
		d := rawDevice{
			Device: Device{Name: strings.TrimSpace(name), Path: filepath.Join(c.dev, entry.Name())},
			card:   card, inputs: strings.Count(cables, "\nInput "), outputs: strings.Count(cables, "\nOutput "),
		}
		if d.inputs+d.outputs == 0 || strings.HasPrefix(name, virtualRaw) {
			d.inputs, d.outputs = 1, 1
		}
		found = append(found, d)
	}
	return found
}
