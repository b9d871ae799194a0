package midi

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"syscall"
)

var errNotAPort = errors.New("is not a MIDI device, serial port or named pipe; see 'treadle devices'")

// link is an open connection to a jack.
type link interface {
	gone() bool
	close()
}

type plug[L link] struct {
	jack
	link L
}

// rack keeps jacks open as they come and go. It belongs to the goroutine that looks for them.
type rack[L link] struct {
	noun  string // what a warning calls one
	open  func(jack) (L, error)
	plugs []plug[L]
}

// keep closes what has gone or is not wanted, and then opens the rest: a device that
// passes from its raw path to the sequencer can be open in only one of them.
func (r *rack[L]) keep(wanted []jack) (warnings []string) {
	var present []jack
	for _, j := range wanted {
		var err error
		if j.port == nil {
			j.info, err = os.Stat(j.Path)
		}
		if err != nil {
			warnings = append(warnings, r.warning(j, explain(err, j)))
		} else if !slices.ContainsFunc(present, j.is) {
			present = append(present, j)
		}
	}
	r.plugs = slices.DeleteFunc(r.plugs, func(p plug[L]) bool {
		gone := p.link.gone() || !slices.ContainsFunc(present, p.is)
		if gone {
			p.link.close()
		}
		return gone
	})
	for _, j := range present {
		if slices.ContainsFunc(r.plugs, func(p plug[L]) bool { return p.is(j) }) {
			continue
		}
		if link, err := r.open(j); err == nil {
			r.plugs = append(r.plugs, plug[L]{j, link})
		} else if j.cable == 0 || !errors.Is(err, syscall.ENODEV) { // a MIDI 2.0 device lists cables that it does not use
			warnings = append(warnings, r.warning(j, explain(err, j)))
		}
	}
	return slices.Compact(warnings)
}

func (r *rack[L]) warning(j jack, reason string) string {
	if j.keys {
		return fmt.Sprintf("key pedal %s %s", j.Device, reason)
	}
	return fmt.Sprintf("%s %s %s", r.noun, j.Device, reason)
}

func (r *rack[L]) names() (names []string) {
	for _, p := range r.plugs {
		names = append(names, p.String())
	}
	return names
}

// explain words an error to follow the jack's name.
func explain(err error, j jack) string {
	switch {
	case errors.Is(err, errNotAPort), errors.Is(err, errAFile), errors.Is(err, errLoop):
		return err.Error()
	case errors.Is(err, fs.ErrNotExist):
		return "is missing; it will be used as soon as it appears"
	case errors.Is(err, fs.ErrPermission) && j.keys:
		return "may not be read by this user; join the input group"
	case errors.Is(err, fs.ErrPermission):
		return "may not be opened by this user; join the audio group, or dialout for a serial port"
	case errors.Is(err, syscall.EBUSY), errors.Is(err, syscall.EAGAIN):
		return "is busy; stop the other program that is using it"
	}
	return fmt.Sprintf("cannot be opened: %v; check the device and its cable", cause(err))
}
