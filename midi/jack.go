package midi

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"treadle/midi/internal/seq"
)

// jack is a place that could be plugged into: a sequencer port, or a file.
type jack struct {
	Device
	alias string    // the names of its card's raw devices, which choose it too
	port  *seq.Port // nil for a file

	info  fs.FileInfo // of the file, once it has been looked for
	cable int         // each opening of a raw device takes its next subdevice
	baud  int         // if it turns out to be a serial port
	keys  bool        // it is an input device
	grab  bool        // whose keys are for the pedal alone
}

// is reports whether two jacks are one, under whatever paths.
func (j jack) is(other jack) bool {
	if j.port != nil || other.port != nil {
		return j.Device == other.Device
	}
	return j.cable == other.cable && os.SameFile(j.info, other.info)
}

// answersTo takes a path, or part of a name in any letter case.
func (j jack) answersTo(text string) bool {
	return text == j.Path || contains(j.Name, text) || contains(j.alias, text)
}

func contains(name, part string) bool {
	return strings.Contains(strings.ToLower(name), strings.ToLower(part))
}

// offered lists every source or every sink once. A card is reached through the
// sequencer where it can be, unless one of names is the path of its raw device.
func offered(role seq.Role, ports []seq.Port, raws []rawDevice, names []string) (jacks []jack) {
	ports = slices.DeleteFunc(slices.Clone(ports), func(p seq.Port) bool {
		return strings.HasPrefix(p.Name, virtualRaw) || slices.ContainsFunc(raws, func(d rawDevice) bool {
			return d.card == p.Card && slices.ContainsFunc(names, func(name string) bool { return sameFile(name, d.Path) })
		})
	})
	for i, p := range ports {
		if !p.Is(role) {
			continue
		}
		j := jack{Device: Device{Name: p.Name, Path: p.String()}, port: &ports[i]}
		for _, d := range raws {
			if d.card == p.Card {
				j.alias += d.Name + "\n"
			}
		}
		jacks = append(jacks, j)
	}
	for _, d := range raws {
		if slices.ContainsFunc(ports, func(p seq.Port) bool { return p.Card == d.card }) {
			continue
		}
		cables := d.inputs
		if role == seq.Sink {
			cables = min(d.outputs, 1)
		}
		for cable := range cables {
			j := jack{Device: d.Device, cable: cable}
			if cable > 0 {
				j.Name = fmt.Sprintf("%s, port %d", d.Name, cable+1)
			}
			jacks = append(jacks, j)
		}
	}
	return jacks
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
