package alsa

import (
	"context"
	"errors"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Mixer runs amixer with the arguments as they are: no shell sees them.
type Mixer func(ctx context.Context, args ...string) (printed string, err error)

// ErrNoAmixer means that alsa-utils is not installed.
var ErrNoAmixer = errors.New("amixer is missing (sudo apt install alsa-utils)")

// Amixer is the real Mixer.
func Amixer(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "amixer", args...)
	cmd.WaitDelay = time.Second
	said, err := cmd.CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) {
		return "", ErrNoAmixer
	}
	if line, _, _ := strings.Cut(strings.TrimSpace(string(said)), "\n"); err != nil && line != "" {
		return "", errors.New(strings.TrimPrefix(line, "amixer: "))
	}
	return string(said), err
}

// Control is a strip of a card's mixer, as alsamixer shows it.
type Control struct {
	Name              string
	Index             int
	Playback, Capture Fader
	// Shared is set when one volume serves both directions. It is in Playback.
	Shared bool
	Choice string
}

// Fader is one direction of a Control. Of several channels, it is the quietest.
type Fader struct {
	HasVolume, HasDB, HasSwitch bool
	Percent                     int
	DB                          float64
	Off                         bool
}

var (
	// "Simple mixer control 'PCM',0"
	stripHead = regexp.MustCompile(`^Simple mixer control '(.*)',(\d+)$`)
	// "  Mono: Playback 0 [0%] [-6.00dB] [off] Capture 35 [100%] [23.00dB] [on]"
	stripWord = regexp.MustCompile(`\b(Playback|Capture)\b|\[(\d+)%\]|\[(-?[\d.]+)dB\]|\[(on|off)\]`)
)

// Controls reads a card's mixer.
func (run Mixer) Controls(ctx context.Context, card int) (controls []Control, err error) {
	printed, err := run(ctx, "-c", strconv.Itoa(card), "scontents")
	for line := range strings.SplitSeq(printed, "\n") {
		if m := stripHead.FindStringSubmatch(line); m != nil {
			controls = append(controls, Control{Name: m[1], Index: number(m[2])})
		} else if key, value, ok := strings.Cut(strings.TrimSpace(line), ": "); ok && len(controls) > 0 {
			controls[len(controls)-1].read(key, value)
		}
	}
	return controls, err
}

func (c *Control) read(key, value string) {
	switch key {
	case "Capabilities":
		c.Shared = slices.Contains(strings.Fields(value), "volume")
	case "Item0":
		c.Choice = strings.Trim(value, "'")
	}
	f := &c.Playback
	for _, m := range stripWord.FindAllStringSubmatch(value, -1) {
		switch {
		case m[1] == "Playback":
			f = &c.Playback
		case m[1] == "Capture":
			f = &c.Capture
		case m[2] != "" && (!f.HasVolume || number(m[2]) < f.Percent):
			f.HasVolume, f.Percent = true, number(m[2])
		case m[3] != "":
			if db, _ := strconv.ParseFloat(m[3], 64); !f.HasDB || db < f.DB {
				f.HasDB, f.DB = true, db
			}
		case m[4] != "":
			f.HasSwitch, f.Off = true, f.Off || m[4] == "off"
		}
	}
}
