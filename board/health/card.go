package health

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"treadle/board/audio"
	"treadle/board/internal/alsa"
)

const cardTopic = "sound card"

// card looks for the card as the pedal would.
func (u unit) card() []Finding {
	name := u.profile.Audio.Device
	if u.profile.Virtual && name == "" {
		return []Finding{good(cardTopic, "the virtual board needs none")}
	}
	routes := alsa.Match(alsa.Cards(u.root), name)
	switch {
	case len(routes) > 0 && (routes[0].In >= 0 || u.profile.Virtual):
		return u.presentCard(routes[0])
	case len(routes) > 0:
		return []Finding{{cardTopic, Broken, routes[0].Card.Name + " has no input for the guitar", "use an interface with an instrument input"}}
	case name == "":
		return []Finding{{cardTopic, Broken, "no USB sound card is plugged in", "plug one in, or name another from 'treadle devices' with: treadle config set audio.device=NAME"}}
	}
	return []Finding{u.listed(fmt.Sprintf("%q", name), func(d audio.Device) bool {
		return d.Outputs > 0 && strings.Contains(strings.ToLower(d.Name), strings.ToLower(name))
	}, "plug it in, or take any USB card with: treadle config set audio.device=auto (an I2S card is there only once its dtoverlay is loaded)")}
}

func (u unit) presentCard(route alsa.Route) []Finding {
	const topic = "sound server"
	name := route.Card.Name
	findings := []Finding{good(cardTopic, name), good(topic, "none holds the card")}
	holder, busy := route.Holder(u.root)
	server := u.soundServer()
	switch {
	case busy && holder.Program == "treadle":
		findings[0].Says = fmt.Sprintf("%s, which the running pedal (process %d) has", name, holder.PID)
	case busy:
		findings[1] = Finding{topic, Broken, fmt.Sprintf("%v holds %s", holder, name), holder.Mend()}
	case u.forbidden(route.Card.ControlFile()):
		findings[0] = Finding{cardTopic, Broken, "this user may not open " + name, "run: sudo adduser $USER audio, and log in again"}
	default:
		findings[0] = u.listed(name, func(d audio.Device) bool {
			_, card, pcm := alsa.Address(d.Name)
			return card == route.Card.Number && (pcm == route.In || route.In < 0)
		}, "replug it, without a hub if you can, and look at 'sudo dmesg'")
	}
	if !busy && server.PID != 0 {
		findings[1] = Finding{topic, Doubtful, fmt.Sprintf("%v is running, and takes the card whenever it plays something", server), server.Mend()}
	}
	if u.forbidden(route.Card.ControlFile()) {
		return findings
	}
	return append(findings, u.levels(route.Card)...)
}

// oldUSB matches the models before the Pi 4. Their USB controller misses packets
// of sound; docs/troubleshooting.md has the source.
var oldUSB = regexp.MustCompile(`^Raspberry Pi (Zero|[23] |Model|Compute Module [13])`)

// usb has nothing to say of a card on the header's I2S pins.
func (u unit) usb() []Finding {
	model := alsa.Model(u.root)
	routes := alsa.Match(alsa.Cards(u.root), u.profile.Audio.Device)
	if !oldUSB.MatchString(model) || len(routes) == 0 || !routes[0].Card.USB {
		return nil
	}
	return []Finding{{"USB", Doubtful, "the USB controller of a " + model + " is known to drop audio",
		"if it clicks, use a Pi 4 or 5, or an I2S card"}}
}

// listed checks that PortAudio offers the device, with the profile's inputs.
func (u unit) listed(name string, is func(audio.Device) bool, mend string) Finding {
	devices, err := u.sound()
	if err != nil {
		cause, mend, _ := strings.Cut(err.Error(), "; ")
		return Finding{cardTopic, Broken, cause, cmp.Or(mend, "check /etc/asound.conf and ~/.asoundrc")}
	}
	at := slices.IndexFunc(devices, is)
	if at < 0 {
		return Finding{cardTopic, Broken, name + " is not among the devices that can be opened", mend}
	}
	d := devices[at]
	if needs := max(1, u.profile.Audio.Input, u.profile.Audio.VoiceInput); needs > d.Inputs && !u.profile.Virtual {
		mend := "run: treadle config set audio.voice_input=0"
		if u.profile.Audio.Input > d.Inputs {
			mend += " audio.input=1"
		}
		return Finding{cardTopic, Broken, fmt.Sprintf("%s has no input %d, only %d", d.Name, needs, d.Inputs), mend}
	}
	return good(cardTopic, fmt.Sprintf("%s, %d in, %d out", d.Name, d.Inputs, d.Outputs))
}

func (u unit) forbidden(name string) bool {
	file, err := u.root.Open(name)
	if err == nil {
		file.Close()
	}
	return errors.Is(err, fs.ErrPermission)
}

// soundServer finds a desktop's sound server; its PID is 0 if there is none.
func (u unit) soundServer() alsa.Holder {
	for _, program := range []string{"pipewire", "pulseaudio"} {
		if pids := u.running(program); len(pids) > 0 {
			return alsa.Holder{PID: pids[0], Program: program}
		}
	}
	return alsa.Holder{}
}
