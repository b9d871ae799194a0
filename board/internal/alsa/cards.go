// Package alsa reads what the kernel says about sound cards in /proc/asound.
// That costs next to nothing, opens no card, and shows the busy ones, which
// PortAudio leaves out of its list.
package alsa

import (
	"fmt"
	"io/fs"
	"regexp"
	"strconv"
	"strings"
)

// Card is one sound card.
type Card struct {
	Number             int // changes with the order in which cards appear
	ID, Name, LongName string
	USB                bool
	PCMs               []PCM
}

// PCM is one of a card's devices.
type PCM struct {
	Number            int
	Name              string
	Playback, Capture bool
}

var (
	// " 1 [USB            ]: USB-Audio - Scarlett 2i2 USB", then the long name.
	cardEntry = regexp.MustCompile(`(?m)^ *(\d+) \[(.*?) *\]: (.*?) - (.*)\n *(.*)`)
	// "01-00: USB Audio : USB Audio : playback 1 : capture 1"
	pcmEntry = regexp.MustCompile(`(?m)^(\d+)-(\d+): .*? : (.*?)( : playback \d+)?( : capture \d+)?$`)
)

// Cards lists the cards under root, which is the machine's "/".
func Cards(root fs.FS) []Card {
	var cards []Card
	pcms := pcmEntry.FindAllStringSubmatch(read(root, "proc/asound/pcm"), -1)
	for _, m := range cardEntry.FindAllStringSubmatch(read(root, "proc/asound/cards"), -1) {
		// The long name ends with where the card is plugged in.
		long, place, _ := strings.Cut(m[5], " at ")
		card := Card{Number: number(m[1]), ID: m[2], Name: m[4], LongName: long}
		card.USB = m[3] == "USB-Audio" || strings.HasPrefix(place, "usb-") || strings.HasPrefix(place, "USB ")
		for _, p := range pcms {
			if number(p[1]) == card.Number {
				card.PCMs = append(card.PCMs, PCM{Number: number(p[2]), Name: p[3], Playback: p[4] != "", Capture: p[5] != ""})
			}
		}
		cards = append(cards, card)
	}
	return cards
}

// Model is the name of the Raspberry Pi whose cards these are; "" for any other machine.
func Model(root fs.FS) string {
	model := strings.TrimRight(read(root, "sys/firmware/devicetree/base/model"), "\x00\n")
	if !strings.HasPrefix(model, "Raspberry Pi") {
		return ""
	}
	return model
}

// Holder is a process that has a card open.
type Holder struct {
	PID     int
	Program string // empty if it is hidden from us
}

func (h Holder) String() string {
	if h.Program == "" {
		return "another program"
	}
	return fmt.Sprintf("%s (process %d)", h.Program, h.PID)
}

// Mend says how to get the card from this holder.
func (h Holder) Mend() string {
	switch {
	case h.Program == "treadle":
		return "stop the other pedal (sudo systemctl stop treadle)"
	case strings.HasPrefix(h.Program, "jackd"):
		return "stop JACK, or play through it with: treadle config set audio.device=system"
	case strings.HasPrefix(h.Program, "pipewire"), h.Program == "wireplumber":
		return "stop it (systemctl --user stop pipewire.socket pipewire wireplumber)"
	case h.Program == "pulseaudio":
		return "stop it (systemctl --user stop pulseaudio.socket pulseaudio)"
	}
	return "close that program"
}

// holder finds who has a stream such as "card1/pcm0c", if none of its
// subdevices is free.
func holder(root fs.FS, stream string) (h Holder, busy bool) {
	files, _ := fs.Glob(root, "proc/asound/"+stream+"/sub*/status")
	for _, file := range files {
		status := read(root, file)
		if !strings.HasPrefix(status, "state") {
			return Holder{}, false
		}
		h.PID = number(field(status, "owner_pid"))
	}
	// The owner is a thread, and its name may not be the program's.
	if group := number(field(read(root, fmt.Sprintf("proc/%d/status", h.PID)), "Tgid")); group > 0 {
		h.PID = group
	}
	h.Program = strings.TrimSpace(read(root, fmt.Sprintf("proc/%d/comm", h.PID)))
	return h, len(files) > 0
}

// field finds the value in a line of the form "key : value".
func field(text, key string) string {
	for line := range strings.Lines(text) {
		if k, value, ok := strings.Cut(line, ":"); ok && strings.TrimSpace(k) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// read takes a missing file as empty: cards come and go at any moment.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
