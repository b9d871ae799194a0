package midi

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"treadle/midi/internal/keys"
)

const wireBaud = 31250

// Choice says which ports to listen to.
type Choice struct {
	// Ports are parts of device names, or paths of raw MIDI devices, serial
	// ports and named pipes. None means every device, and the UART.
	Ports []string
	UART  string // the serial port with a DIN socket, if there is one
	Baud  int    // the UART's speed, where it is not MIDI's 31250
}

// wishes is what can be chosen while the ports are open.
type wishes struct{ outs, keys, paired []string }

// needsSequencer is false while everything is chosen by its path.
func (c Choice) needsSequencer(w wishes) bool {
	named := func(name string) bool { return !filepath.IsAbs(name) }
	return len(c.Ports) == 0 || slices.ContainsFunc(c.Ports, named) || slices.ContainsFunc(w.outs, named)
}

// inputs lists the jacks that should be heard, and the names that match none.
func (c Choice) inputs(sources []jack) (jacks []jack, warnings []string) {
	if len(c.Ports) == 0 {
		// What comes out of Midi Through went in from a port that is heard already.
		jacks = slices.DeleteFunc(sources, func(j jack) bool { return j.port != nil && j.port.Through() })
		if c.UART != "" {
			jacks = append(jacks, c.file(c.UART))
		}
		return jacks, nil
	}
	for _, name := range c.Ports {
		found := c.named(name, sources)
		if found == nil {
			warnings = append(warnings, fmt.Sprintf("no MIDI port is named %q; plug it in, or take a name from 'treadle devices'", name))
		}
		jacks = append(jacks, found...)
	}
	return jacks, warnings
}

// outputs lists one jack for each name: a device's ports are often one socket under several names.
func (c Choice) outputs(names []string, sinks []jack) (jacks []jack, warnings []string) {
	for _, name := range names {
		found := c.named(name, sinks)
		if strings.EqualFold(name, "din") && c.UART != "" {
			found = []jack{c.file(c.UART)}
		}
		if found == nil {
			warnings = append(warnings, fmt.Sprintf("no MIDI output is named %q; plug it in, or take a name from 'treadle devices'", name))
			continue
		}
		exact := slices.IndexFunc(found, func(j jack) bool { return strings.EqualFold(j.Name, name) })
		jacks = append(jacks, found[max(exact, 0)])
	}
	return jacks, warnings
}

func (c Choice) named(name string, jacks []jack) (found []jack) {
	for _, j := range jacks {
		if j.answersTo(name) {
			found = append(found, j)
		}
	}
	if found == nil && isPath(name) {
		return []jack{c.file(name)}
	}
	return found
}

func (c Choice) file(path string) jack {
	j := jack{Device: Device{Path: path}, baud: wireBaud}
	if sameFile(path, c.UART) {
		j.baud = cmp.Or(c.Baud, wireBaud)
	}
	return j
}

func isPath(name string) bool {
	if strings.ContainsAny(name, `/\`) {
		return true
	}
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

// keyPedals lists the input devices that should be read: pedals, and what was asked for.
// Only pedals are grabbed, so that a keyboard can always stop the program.
func (w wishes) keyPedals(devices []keys.Device) (jacks []jack, warnings []string) {
	for _, d := range devices {
		pedal := d.Pedal() || slices.ContainsFunc(w.paired, func(address string) bool { return strings.EqualFold(address, d.Address) })
		if pedal || slices.ContainsFunc(w.keys, func(name string) bool { return asksFor(name, d) }) {
			jacks = append(jacks, jack{Device: Device{Name: d.Name, Path: d.Path}, keys: true, grab: pedal})
		}
	}
	for _, name := range w.keys {
		if !slices.ContainsFunc(devices, func(d keys.Device) bool { return asksFor(name, d) }) {
			warnings = append(warnings, fmt.Sprintf("no key pedal is named %q; plug it in, or take a whole name from 'treadle devices'", name))
		}
	}
	return jacks, warnings
}

// asksFor needs the whole name of a built-in keyboard, which a part such as "key" would catch by chance.
func asksFor(name string, d keys.Device) bool {
	return strings.EqualFold(d.Name, name) || !d.BuiltIn && contains(d.Name, name) || sameFile(name, d.Path)
}
