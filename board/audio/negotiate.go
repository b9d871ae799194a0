package audio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"treadle/board/internal/alsa"
)

const tryOthers = "try: treadle config set audio.rate=44100 audio.buffer=256"

// link is an open stream and what was agreed for it.
type link struct {
	stream
	request
	route   *alsa.Route // nil unless it is a card of the kernel's
	granted room        // by the kernel, where it says, and else as asked
}

// roomy is false where asking for more room would change nothing.
func (l link) roomy() bool { return !l.served() && l.out.name != clockName }

// served is true when the buffer is a server's to choose.
func (l link) served() bool { return l.out.system == "JACK" }

// negotiate opens the card directly if it can, and through ALSA's converter if
// it must.
func (s *search) negotiate(h host, route *alsa.Route, each process) (l link, err error) {
	for _, convert := range []bool{false, true} {
		devices, scanErr := h.scan(convert)
		if scanErr != nil {
			return l, fmt.Errorf("the sound system does not start: %w; 'treadle doctor' looks for the cause", scanErr)
		}
		r, wrong := s.request(devices, route)
		if wrong != nil {
			return l, wrong
		}
		l, err = s.offer(h, r, each)
		if err == nil {
			return s.matchHardware(h, l, route, each)
		}
		if errors.Is(err, errBusy) {
			return l, fmt.Errorf("%s is busy: another program has it; close that program", r.out.name)
		}
		err = fmt.Errorf("%s does not open: %w; "+tryOthers, r.out.name, err)
		if route == nil {
			break
		}
	}
	return l, err
}

// request is the first thing to ask for.
func (s *search) request(devices []device, route *alsa.Route) (request, error) {
	in, out, err := s.choose(devices, route)
	r := request{in: in, out: out, outputs: min(out.outputs, 2), exact: route != nil}
	if err != nil {
		return r, err
	}
	name, _, _ := strings.Cut(out.name, ": ") // the card, without its device and its number
	if r.room = s.ladder.stand(name); !s.listens() {
		return r, nil
	}
	if err := s.lacks(in); err != nil && !s.AnyInput {
		return r, err
	}
	// Spare inputs are opened to spot a guitar in the wrong one. Software devices
	// claim dozens, which are not sockets.
	if r.inputs = in.inputs; in.inputs > 8 {
		r.inputs = max(s.fitted(in.inputs).highestInput(), 2)
	}
	return r, nil
}

// lacks says which of the chosen inputs a device does not have.
func (s *search) lacks(in device) error {
	if !s.listens() || s.highestInput() <= in.inputs {
		return nil
	}
	mend := "audio.input=1"
	if slices.Max(s.Inputs) <= in.inputs {
		mend = "audio.voice_input=0"
	}
	return fmt.Errorf("%s has no input %d, only %d; use: treadle config set %s", in.name, s.highestInput(), in.inputs, mend)
}

// offer tries rates and channel counts in order of preference.
func (s *search) offer(h host, r request, each process) (link, error) {
	layouts := [][2]int{{r.inputs, r.outputs}}
	if s.listens() {
		layouts = append(layouts, [2]int{s.fitted(r.in.inputs).highestInput(), r.outputs}, [2]int{r.in.inputs, r.out.outputs})
	}
	rates := []int{s.rate(), defaultRate, r.out.rate, 44100, 96000, 88200, 32000, 192000, 16000}
	var first error
	for i, rate := range rates {
		if rate < minRate || rate > maxRate || slices.Index(rates, rate) < i {
			continue
		}
		for _, layout := range slices.Compact(slices.Clone(layouts)) {
			r.rate, r.inputs, r.outputs = rate, layout[0], layout[1]
			opened, err := h.open(r, each)
			if err == nil || errors.Is(err, errBusy) || errors.Is(err, errFormat) {
				return link{stream: opened, request: r}, err
			}
			if first == nil || errors.Is(first, errRate) {
				first = err
			}
			if errors.Is(err, errRate) {
				break
			}
		}
	}
	return link{}, first
}

// matchHardware reopens a card that insisted on a rate or a period of its own
// with just those. ALSA's converter would bridge the one with a crude resampler,
// and PortAudio the other with a delay.
func (s *search) matchHardware(h host, l link, route *alsa.Route, each process) (link, error) {
	l.route, l.granted = route, l.room
	for tries := 0; route != nil; tries++ {
		rate, period, periods := route.Settled(s.root)
		if period > 0 {
			l.granted = room{period, cmp.Or(periods, l.periods)}
		}
		switch {
		case tries == 2:
			return l, nil
		case rate != l.rate && rate >= minRate && rate <= maxRate:
			l.rate = rate // the period may differ at that rate, so it waits its turn
		case rate == l.rate && period != l.buffer && period > 0:
			l.buffer = period
		default:
			return l, nil
		}
		l.close()
		var err error
		if l.stream, err = h.open(l.request, each); err != nil {
			return l, fmt.Errorf("%s does not open: %w; "+tryOthers, l.out.name, err)
		}
	}
	return l, nil
}
