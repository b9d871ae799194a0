package alsa

import (
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
)

// Route is the devices of one card that a stream would use.
type Route struct {
	Card    Card
	In, Out int // PCM numbers; -1 for none
}

// address ends PortAudio's name for a card's device: "(hw:1,0)".
var address = regexp.MustCompile(`\(?\b(?:plug)?hw:(\d+)(?:,(\d+))?\)?$`)

// Address takes the card and device numbers off the end of a name. Those that
// it lacks are -1.
func Address(name string) (rest string, card, pcm int) {
	m := address.FindStringSubmatch(name)
	if m == nil {
		return name, -1, -1
	}
	pcm = -1
	if m[2] != "" {
		pcm = number(m[2])
	}
	return strings.TrimSpace(strings.TrimSuffix(name, m[0])), number(m[1]), pcm
}

// Match finds the cards that can play and that name is part of the name of; with
// no name, the USB cards. Those that can also record come first. A card number
// in the name counts only if there is nothing else to go by.
func Match(cards []Card, name string) []Route {
	want, cardNumber, pcmNumber := Address(strings.ToLower(strings.TrimSpace(name)))
	var duplex, outputOnly []Route
	for _, card := range cards {
		if want == "" && cardNumber != card.Number && (cardNumber >= 0 || !card.USB) {
			continue
		}
		pcms := slices.DeleteFunc(slices.Clone(card.PCMs), func(p PCM) bool {
			return pcmNumber >= 0 && p.Number != pcmNumber || !answersTo(card, p, want)
		})
		switch route := routeThrough(card, pcms); {
		case route.Out < 0:
		case route.In < 0:
			outputOnly = append(outputOnly, route)
		default:
			duplex = append(duplex, route)
		}
	}
	return append(duplex, outputOnly...)
}

func answersTo(card Card, pcm PCM, want string) bool {
	has := func(name, part string) bool { return strings.Contains(strings.ToLower(name), part) }
	if has(card.ID, want) || has(card.LongName, want) || has(card.Name+": "+pcm.Name, want) {
		return true
	}
	// Raspberry Pi bought IQaudIO, and sells the same codec under its own name.
	if (want == "iqaudio" || want == "iqaudiocodec") && has(card.Name, "rpi codec zero") {
		return true
	}
	// PortAudio drops from the device's name whatever repeats the card's, and
	// writes "-" if nothing is left.
	first, second, ok := strings.Cut(want, ": ")
	return ok && has(card.Name, first) && (second == "-" || has(pcm.Name, second))
}

// routeThrough prefers one device for both directions, as they then share a clock.
func routeThrough(card Card, pcms []PCM) Route {
	route := Route{Card: card, In: -1, Out: -1}
	for _, pcm := range pcms {
		if pcm.Playback && pcm.Capture {
			return Route{Card: card, In: pcm.Number, Out: pcm.Number}
		}
		if pcm.Playback && route.Out < 0 {
			route.Out = pcm.Number
		}
		if pcm.Capture && route.In < 0 {
			route.In = pcm.Number
		}
	}
	return route
}

// Holder reports who keeps the route from being opened.
func (r Route) Holder(root fs.FS) (h Holder, busy bool) {
	h, busy = holder(root, fmt.Sprintf("card%d/pcm%dp", r.Card.Number, r.Out))
	if busy || r.In < 0 {
		return h, busy
	}
	return holder(root, fmt.Sprintf("card%d/pcm%dc", r.Card.Number, r.In))
}

// Settled is the rate, the frames between interrupts and the number of such
// periods that the hardware took when the route was opened. All are 0 if that
// cannot be told.
func (r Route) Settled(root fs.FS) (rate, period, periods int) {
	files, _ := fs.Glob(root, fmt.Sprintf("proc/asound/card%d/pcm%dp/sub*/hw_params", r.Card.Number, r.Out))
	files = slices.DeleteFunc(files, func(file string) bool { return field(read(root, file), "rate") == "" })
	if len(files) != 1 {
		return 0, 0, 0 // of several open subdevices, ours is not known
	}
	params := read(root, files[0])
	hz, _, _ := strings.Cut(field(params, "rate"), " ") // "44100 (44100/1)"
	period = number(field(params, "period_size"))
	return number(hz), period, number(field(params, "buffer_size")) / max(period, 1)
}

// ControlFile is the card's mixer, under root. Opening it disturbs nobody, so
// it serves to test this user's right to the card.
func (c Card) ControlFile() string { return fmt.Sprintf("dev/snd/controlC%d", c.Number) }
