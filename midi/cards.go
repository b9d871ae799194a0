package midi

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// Device is a MIDI input of the sound system.
type Device struct {
	Name string // as its maker wrote it; it stays the same when the path changes
	Path string
}

// String gives the name and the path.
func (d Device) String() string {
	if d.Name == "" {
		return d.Path
	}
	return d.Name + " (" + d.Path + ")"
}

// Devices lists the raw ALSA MIDI inputs that are plugged in.
func Devices() []Device { return systemCards().devices() }

// cards finds ALSA's raw MIDI devices. It is asked several times a second
// inside the audio process, so it reads the folder only after a change.
type cards struct {
	dev, proc string
	found     []Device
	modified  time.Time // the folder's, when it was last read
	watchful  time.Time // until then it is read anyway: times are coarse, and names come late
}

func systemCards() *cards { return &cards{dev: "/dev/snd", proc: "/proc/asound"} }

func (c *cards) devices() []Device {
	folder, err := os.Stat(c.dev)
	if err != nil {
		c.modified = time.Time{}
		return nil
	}
	if !folder.ModTime().Equal(c.modified) {
		c.modified, c.watchful = folder.ModTime(), time.Now().Add(2*time.Second)
	}
	if time.Now().Before(c.watchful) {
		c.found = c.read()
	}
	return c.found
}

func (c *cards) read() (found []Device) {
	entries, _ := os.ReadDir(c.dev) // a folder that has just gone holds no devices
	for _, entry := range entries {
		var card, number int
		if n, _ := fmt.Sscanf(entry.Name(), "midiC%dD%d", &card, &number); n != 2 {
			continue
		}
		// The name is the first line; an "Input 0" or "Output 0" section follows for each cable.
		about, _ := os.ReadFile(filepath.Join(c.proc, fmt.Sprintf("card%d", card), fmt.Sprintf("midi%d", number)))
		name, cables, _ := strings.Cut(string(about), "\n")
		if strings.Contains(cables, "Output ") && !strings.Contains(cables, "Input ") {
			continue
		}
		found = append(found, Device{Name: strings.TrimSpace(name), Path: filepath.Join(c.dev, entry.Name())})
	}
	return found
}

// named lists the devices with this path, or with this text in their name in any letter case.
func (c *cards) named(text string) (found []Device) {
	for _, d := range c.devices() {
		if text == d.Path || strings.Contains(strings.ToLower(d.Name), strings.ToLower(text)) {
			found = append(found, d)
		}
	}
	return found
}
