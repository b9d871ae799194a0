package audio

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"treadle/board/internal/alsa"
)

// search decides which card is the player's.
type search struct {
	Config
	root   fs.FS
	roster roster
	ladder ladder
}

// sighting is the outcome of a look that opens nothing.
type sighting struct {
	route *alsa.Route // nil if no card fits; a named device may yet be JACK's or a plug-in
	// obstacle, if set, makes it pointless to ask the host.
	obstacle error
	// scene changes when it is worth asking the host again.
	scene string
}

func (s *search) look() sighting {
	if s.clocked() {
		return sighting{}
	}
	cards := alsa.Cards(s.root)
	seen := sighting{scene: fmt.Sprint(cards)}
	routes := s.routesOf(cards)
	if seen.route = s.roster.pick(routes, time.Now()); seen.route != nil {
		seen.scene += fmt.Sprint(seatOf(*seen.route))
	}
	switch {
	case seen.route != nil:
		seen.obstacle = s.obstacle(*seen.route)
	case s.Device != "":
		seen.scene += fmt.Sprint(holders(s.root, cards), jackClients(s.root))
	case len(routes) > 0:
		seen.obstacle = errors.New("the USB sound card was pulled out; plug it back in, or plug in another")
	default:
		seen.obstacle = errors.New("no USB sound card is plugged in; plug one in, or name another from 'treadle devices' with: treadle config set audio.device=NAME")
	}
	return seen
}

func (s *search) routes() []alsa.Route { return s.routesOf(alsa.Cards(s.root)) }

// routesOf lists the ways through the cards that fit the settings. A named card
// with no input is kept if there is no other, so that its fault can be told.
func (s *search) routesOf(cards []alsa.Card) (routes []alsa.Route) {
	for _, route := range alsa.Match(cards, s.Device) {
		if !s.listens() {
			route.In = -1
		}
		if route.In >= 0 || !s.listens() || s.Device != "" && len(routes) == 0 {
			routes = append(routes, route)
		}
	}
	return routes
}

// present is false once a card has been pulled out. Other devices cannot be told.
func (s *search) present(route *alsa.Route) bool {
	return route == nil || slices.ContainsFunc(s.routes(), func(r alsa.Route) bool { return seatOf(r) == seatOf(*route) })
}

func (s *search) obstacle(route alsa.Route) error {
	name := route.Card.Name
	if s.listens() && route.In < 0 {
		return fmt.Errorf("%s has no input for the guitar; name another from 'treadle devices' with: treadle config set audio.device=NAME", name)
	}
	if holder, busy := route.Holder(s.root); busy {
		return fmt.Errorf("%s is busy: %v has it; %s", name, holder, holder.Mend())
	}
	control, err := s.root.Open(route.Card.ControlFile())
	if err == nil {
		control.Close()
	} else if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("this user may not open %s; join the audio group (sudo adduser $USER audio) and log in again", name)
	}
	return nil
}

// holders shows which cards are taken, as a plug-in such as "default" is listed
// only while the card behind it is free.
func holders(root fs.FS, cards []alsa.Card) (taken []int) {
	for _, card := range cards {
		if _, busy := (alsa.Route{Card: card}).Holder(root); busy {
			taken = append(taken, card.Number)
		}
	}
	return taken
}

// jackClients shows JACK's server and clients coming and going, by the ages of
// their files. Ours are left out, or every attempt would prompt another.
func jackClients(root fs.FS) (made []int64) {
	server := "_" + cmp.Or(os.Getenv("JACK_DEFAULT_SERVER"), "default") + "_"
	entries, _ := fs.ReadDir(root, "dev/shm")
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, "jack") || !strings.Contains(name, server) || strings.Contains(name, "PortAudio") {
			continue
		}
		if info, err := entry.Info(); err == nil {
			made = append(made, info.ModTime().UnixNano())
		}
	}
	return made
}

// choose finds in the host's list what look saw, or else the named device.
func (s *search) choose(devices []device, route *alsa.Route) (in, out device, err error) {
	usable := func(d device) bool { return d.outputs > 0 && (d.inputs > 0 || !s.listens()) }
	if route != nil {
		for _, d := range devices {
			_, card, pcm := alsa.Address(d.name)
			if card == route.Card.Number && pcm == route.In {
				in = d
			}
			if card == route.Card.Number && pcm == route.Out {
				out = d
			}
		}
		if out.outputs == 0 || s.listens() && in.inputs == 0 {
			return in, out, fmt.Errorf("%s is plugged in but is busy or not ready; 'treadle doctor' looks for the cause", route.Card.Name)
		}
		return in, out, nil
	}
	// Taken for a plug-in, a card would get neither its mixer levels nor its least delay.
	if late := s.look().route; late != nil {
		return in, out, fmt.Errorf("%s has just been plugged in", late.Card.Name)
	}
	want, _, _ := alsa.Address(strings.ToLower(s.Device))
	found := false
	for _, d := range devices {
		name, _, _ := alsa.Address(strings.ToLower(d.name))
		fits := s.clocked() || want != "" && strings.Contains(name, want)
		// "default" is also part of "sysdefault".
		if fits && usable(d) && !slices.Contains(s.roster.bystanders, strings.Split(d.name, ": ")[0]) && (!found || name == want) {
			out, found = d, true
		}
	}
	if !found {
		return in, out, fmt.Errorf("no sound card named %q is there to play through; plug it in, or take any USB card with: treadle config set audio.device=auto", s.Device)
	}
	return out, out, nil
}
