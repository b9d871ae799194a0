package audio

import (
	"fmt"
	"io/fs"
	"os"
	"slices"

	"treadle/board/internal/alsa"
)

// Device is something that Config.Device can name.
type Device struct {
	Name string
	// System is the sound system that offers it, such as ALSA or JACK.
	System string
	// Inputs, Outputs and Rate, its preferred one, are 0 where a busy card hides them.
	Inputs, Outputs, Rate int
	USB                   bool
	// Busy names the program that has it, if one does.
	Busy string
}

// Devices lists the sound devices, busy cards included. It must not be called
// while a Card of this process is running.
func Devices() ([]Device, error) {
	h, err := systemHost()
	if err != nil {
		return nil, err
	}
	return listDevices(h, os.DirFS("/"))
}

// CardNames lists the cards that have both an input and an output. It opens
// nothing, and is safe while a Card is running.
func CardNames() (names []string) {
	for _, card := range alsa.Cards(os.DirFS("/")) {
		routes := alsa.Match([]alsa.Card{card}, card.Name)
		if len(routes) > 0 && routes[0].In >= 0 && !slices.Contains(names, card.Name) {
			names = append(names, card.Name)
		}
	}
	return names
}

func listDevices(h host, root fs.FS) ([]Device, error) {
	found, err := h.scan(false)
	h.release()
	if err != nil {
		return nil, fmt.Errorf("the sound system does not start: %w", err)
	}
	var list []Device
	for _, d := range found {
		list = append(list, Device{Name: d.name, System: d.system, Inputs: d.inputs, Outputs: d.outputs, Rate: d.rate})
	}
	for _, card := range alsa.Cards(root) {
		for _, pcm := range card.PCMs {
			holder, busy := alsa.Route{Card: card, In: pcm.Number, Out: pcm.Number}.Holder(root)
			at := slices.IndexFunc(list, func(d Device) bool {
				_, c, p := alsa.Address(d.Name)
				return c == card.Number && p == pcm.Number
			})
			if at < 0 && !busy {
				continue
			}
			if at < 0 {
				at = len(list)
				list = append(list, Device{Name: fmt.Sprintf("%s: %s (hw:%d,%d)", card.Name, pcm.Name, card.Number, pcm.Number), System: "ALSA"})
			}
			if list[at].USB = card.USB; busy {
				list[at].Busy = holder.String()
			}
		}
	}
	return list, nil
}
