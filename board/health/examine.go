package health

import (
	"io/fs"
	"os"
	"slices"

	"treadle/board"
	"treadle/board/audio"
	"treadle/board/internal/alsa"
	"treadle/board/internal/realtime"
)

// Verdict is how much a Finding matters.
type Verdict string

// The verdicts.
const (
	Good     Verdict = "ok"
	Doubtful Verdict = "warn" // the pedal plays, but may drop out or lacks a controller
	Broken   Verdict = "fail" // the sound, or a part in the profile, cannot work
)

// Finding is the result of one check.
type Finding struct {
	Topic   string  `json:"topic"`
	Verdict Verdict `json:"verdict"`
	Says    string  `json:"says"`
	Mend    string  `json:"mend,omitempty"`
}

func good(topic, says string) Finding { return Finding{Topic: topic, Verdict: Good, Says: says} }

// unit is a machine as the checks see it.
type unit struct {
	profile  *board.Profile
	root     fs.FS
	sound    func() ([]audio.Device, error)
	devices  []board.Device
	uid      int
	gids     []int
	canRaise bool
	canLock  bool
	probeADC func() error
	mixer    alsa.Mixer

	probeScreen func() error
}

// Examine checks this machine against a board profile. It is safe beside a
// running pedal, and takes nothing from it.
func Examine(p *board.Profile) []Finding {
	gids, _ := os.Getgroups()
	return unit{
		profile: p, root: os.DirFS("/"), sound: audio.Devices, devices: board.Devices(),
		uid: os.Geteuid(), gids: append(gids, os.Getegid()),
		canRaise: realtime.CanRaise(), canLock: realtime.CanLock(), mixer: alsa.Amixer, probeADC: p.ProbeADC,
		probeScreen: p.ScreenWiring().Probe,
	}.examine()
}

func (u unit) examine() []Finding {
	return slices.Concat(u.card(), u.usb(), u.midi(), []Finding{u.gpio(), u.spi()}, u.adc(), u.screen(), []Finding{u.groups()}, u.limits(), vitals(u.root))
}
